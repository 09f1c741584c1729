#pragma once

#include "schemes/sharp/surface/contact_angle.hpp"
#include "schemes/sharp/surface/hysteresis.hpp"

namespace isph::sharp {

/// The largest sum of principal curvatures: that of a ball of 20 particles.
inline constexpr double most_curvature = 1.2;

/// The surface that is fitted round each exposed particle.
struct Fit : FieldOwner {
  using FieldOwner::FieldOwner;

  Declared<Vectors> normal = derived("fit_normal");
  /// The sum of the principal curvatures.
  Declared<Scalars> total_curvature = derived("fit_curvature");
  /// How far the marker stands above the fit.
  Declared<Scalars> protrusion = derived("protrusion");
};

/// `pins` is null without hysteresis. The contact angle acts only with `obeys_walls`.
extern VectorStage<void(Fit& fit, Pins* pins, const Neighbors& neighbors, const WallFields& walls,
                        const Scalars& exposure, const Markers& markers, const Contacts& contacts,
                        bool obeys_walls)>
    fit_surface;

}  // namespace isph::sharp
