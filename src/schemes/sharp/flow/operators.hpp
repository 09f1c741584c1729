#pragma once

#include "schemes/sharp/surface/surface.hpp"

namespace isph::sharp {

/// Of a pressure that has these values on the free surface, and those of the reservoirs on their openings. If
/// they are null it is zero on both.
extern VectorStage<void(Vectors& result, const Neighbors& neighbors, const Surface& surface,
                        const Scalars& field, const Scalars* on_surface)>
    find_gradient;

}  // namespace isph::sharp
