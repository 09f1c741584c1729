#pragma once

#include "schemes/sharp/surface/support.hpp"

namespace isph::sharp {

/// Of the free surface, for each marker. `area` must have room for the liquid.
extern VectorStage<void(Scalars& area, const Neighbors& neighbors, const Scalars& exposure,
                        const Markers& markers)>
    measure_areas;

}  // namespace isph::sharp
