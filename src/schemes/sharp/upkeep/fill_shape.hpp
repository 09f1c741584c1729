#pragma once

#include "schemes/sharp/geometry.hpp"

namespace isph::sharp {

/// While packing: makes each marker's wrinkle its height over the shape that the case asked for, so that
/// smoothing takes it there. The shape may move in or out as a whole, to hold the body's volume. A body whose
/// surface is not that shape's keeps its own wrinkles. Collective.
void aim_at_fill(Geometry& geometry, const Model& model);

}  // namespace isph::sharp
