#pragma once

#include "isph/measure/free_surface.hpp"

namespace isph {

/// The outermost particles of the resolved bodies, where they face gas.
std::vector<OuterParticle> find_outer_layer(const Particles& particles, const Bodies& bodies,
                                            const Model& model, SurfaceMarks marks);

}  // namespace isph
