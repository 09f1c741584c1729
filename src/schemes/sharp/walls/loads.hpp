#pragma once

#include "isph/schemes/scheme.hpp"
#include "schemes/sharp/flow/flow.hpp"

namespace isph::sharp {

/// The properties, the viscous coefficients and the pressure's gradient must be those of the present.
/// Collective.
std::vector<WallLoad> find_wall_loads(Geometry& geometry, Flow& flow, const Properties& properties);

}  // namespace isph::sharp
