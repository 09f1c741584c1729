#pragma once

#include "schemes/sharp/surface/surface.hpp"

namespace isph::sharp {

/// Of a field that has these values on the free surface, or zero if that is null.
extern VectorStage<void(Vectors& result, const Neighbors& neighbors, const Surface& surface,
                        const Scalars& field, const Scalars* on_surface)>
    find_gradient;

}  // namespace isph::sharp
