#pragma once

#include "schemes/sharp/effects/evaporation/vapour.hpp"

namespace isph::sharp {

/// This rank's free surface as points, and the particle that each belongs to.
struct Sources {
  std::vector<Source> all;
  std::vector<int> owners;
};

/// The markers, with the tip of each wedge: that holds no particles, and is where a flat drop dries fastest.
Sources find_sources(const Geometry& geometry);

}  // namespace isph::sharp
