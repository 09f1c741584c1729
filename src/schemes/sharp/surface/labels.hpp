#pragma once

#include "schemes/sharp/surface/surface.hpp"

namespace isph::sharp {

/// Spreads the labels of markers, which are not zero, to the particles beneath and beside them. Each that is
/// not a labelled marker takes that of the one which counts most in its band, or else zero.
extern VectorStage<void(Scalars& spread, const Scalars& labels, const Neighbors& neighbors,
                        const Surface& surface)>
    spread_labels;

}  // namespace isph::sharp
