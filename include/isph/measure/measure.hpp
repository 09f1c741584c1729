#pragma once

#include "isph/core/measurements.hpp"
#include "isph/measure/bodies.hpp"
#include "isph/measure/free_surface.hpp"
#include "isph/physics/state.hpp"

namespace isph {

/// All the measurements of docs/output.md. With no resolved body, those of shape are empty. Collective.
Measurements measure(const State& state, const Bodies& bodies, const Model& model, SurfaceMarks marks);

}  // namespace isph
