// The vapour round the liquid obeys Laplace's equation, as the potential round a conductor does, and the flux
// is that conductor's charge. Markers are gathered into patches with charges q and areas w, for which
//   sum_j G(e) q_j + (q_i / w_i) sum_j (G(e) - G(2 e)) w_j = 1.
// G(e) is the potential of a charge and its images, blunted over a length e. The second sum gives back what
// the blunting takes from a sheet, which goes with e. Only the areas' ratios matter.

#pragma once

#include <span>

#include "schemes/sharp/geometry.hpp"

namespace isph::sharp {

/// A part of the free surface.
struct Source {
  Vec3 point;
  double area;
  int body;
};

/// The gas round the liquid.
struct OpenSpace {
  Domain domain;
  /// The wall that vapour cannot pass.
  std::optional<HalfSpace> floor;
  /// As in Vapour.
  double distance;
};

/// What leaves each source, for each unit of diffusivity and of the vapour's excess at the surface.
std::vector<double> find_outflows(std::span<const Source> sources, const OpenSpace& space);

}  // namespace isph::sharp
