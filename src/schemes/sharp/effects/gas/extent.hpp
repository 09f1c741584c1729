#pragma once

#include "schemes/sharp/effects/gas/survey.hpp"
#include "schemes/sharp/properties.hpp"

namespace isph::sharp {

/// Of closed gas, without mirror images.
struct GasExtent {
  double volume = 0;
  Vec3 centroid = Vec3::Zero();
  /// Of its free surface.
  double area = 0;
  /// Their pockets and pressures are not set.
  std::vector<DryFace> faces;
};

/// One for each region, from the markers round it. `area` is theirs. Collective.
std::vector<GasExtent> measure_regions(const Geometry& geometry, const BrickGrid& grid, const Survey& survey,
                                       const Scalars& area);

}  // namespace isph::sharp
