// Surface tension. It is no force here, but the value of the pressure on the fitted surface, by Young and
// Laplace:
//   p = tension x (sum of the principal curvatures).
// So a uniform curvature drives no flow.

#pragma once

#include <algorithm>
#include <cmath>

#include "isph/core/parallel.hpp"
#include "isph/core/particles.hpp"

namespace isph::sharp {

struct SurfaceTension : FieldOwner {
  using FieldOwner::FieldOwner;

  /// On the surface above each particle.
  Declared<Scalars> pressure = derived("surface_pressure");

  void find_pressure(const Property<Scalars>& tension, const Scalars& mean_curvature) {
    parallel_for(particles_.liquid_count(), [&](int a) { pressure[a] = tension[a] * 2 * mean_curvature[a]; });
  }

  /// The curvature is that at the start of a step, so the step must resolve the shortest capillary wave.
  static double longest_step(double tension, double viscosity) {
    const double inviscid = capillary_step / std::sqrt(tension);
    return std::min(inviscid + (tension > 0 ? viscosity / tension : 0), most_viscous_stretch * inviscid);
  }
  /// The tension whose longest step is `dt`.
  static double greatest_for(double dt, double viscosity) {
    const double root =
        (capillary_step + std::sqrt(capillary_step * capillary_step + 4 * viscosity * dt)) / 2;
    return std::pow(std::min(root, most_viscous_stretch * capillary_step) / dt, 2);
  }

 private:
  /// In units of sqrt(density spacing^3 / tension). Drops of water on walls are still stable at 1.2.
  static constexpr double capillary_step = 1.1;
  /// Viscosity lengthens that step by viscosity spacing / tension, up to this many times. Beyond it the
  /// pressure, which gets one iteration in a step, would lag the flow.
  static constexpr double most_viscous_stretch = 3;
};

}  // namespace isph::sharp
