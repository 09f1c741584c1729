#pragma once

#include <algorithm>
#include <memory>

#include "schemes/sharp/surface/boundaries.hpp"
#include "schemes/sharp/surface/openings.hpp"
#include "schemes/sharp/surface/surface_tension.hpp"

namespace isph::sharp {

/// The free surface, by the stages that find it, in their order.
struct Surface {
  Surface(Particles& particles, const Solids& solids)
      : markers(particles),
        sums(particles),
        contacts(particles),
        fit(particles),
        imbalance(particles),
        band(particles),
        tension(particles),
        boundaries(particles) {
    if (std::ranges::any_of(solids.all(),
                            [](const Wall& wall) { return wall.wetting && wall.wetting->receding; }))
      pins = std::make_unique<Pins>(particles);
  }

  Markers markers;
  Support sums;
  Contacts contacts;
  /// Null without hysteresis.
  std::unique_ptr<Pins> pins;
  Fit fit;
  Imbalance imbalance;
  Band band;
  SurfaceTension tension;
  Boundaries boundaries;
  /// Null without a reservoir.
  std::unique_ptr<Openings> openings;
};

}  // namespace isph::sharp
