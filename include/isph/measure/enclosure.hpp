#pragma once

#include <vector>

#include "isph/measure/free_surface.hpp"

namespace isph {

/// The region between the free surface and the walls, in solver units, without mirror images.
struct Enclosure {
  double volume = 0;
  double free_area = 0;
  /// The tension times the free area, less that times the cosine of the resting angle over the wetted areas.
  double surface_energy = 0;
  /// For each wall.
  std::vector<double> wetted_areas;
};

/// Integrates over a grid of one spacing, so the result does not depend on how many particles lie inside.
/// Covers the resolved bodies, and is accurate where they are at least three spacings thick. Collective.
Enclosure measure_enclosure(const Particles& particles, const Bodies& bodies, const FreeSurface& surface,
                            const Model& model, double time);

}  // namespace isph
