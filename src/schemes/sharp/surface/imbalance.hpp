// What keeps the surface from rest. Each marker has the head
//   phi = its fit's curvature + stiffness x its protrusion - gravity . x / tension,
// and liquid rests when that is the same for all markers. It is one condition for each marker's depth, so it
// can be met exactly. The surface's pressure and the markers' smoothing are both made from phi, and then
// drive nothing.

#pragma once

#include "isph/space/body_labels.hpp"
#include "schemes/sharp/surface/fit.hpp"

namespace isph::sharp {

/// A fit is blind to waves under three spacings long, and gives some a curvature of the wrong sign. With the
/// protrusion times this, every wave is opposed.
inline constexpr double protrusion_stiffness = 1;

struct Imbalance : FieldOwner {
  using FieldOwner::FieldOwner;

  /// The gradient of the curvature at rest: gravity over tension, in a body that a wall bears.
  Property<Vectors> resting_slope = derived("resting_slope");
  /// A marker's head less the mean of those round it.
  Declared<Scalars> excess = derived("head_excess");

  /// `sliding` is what the last step added to gravity. Collective.
  void find_resting_slope(const BodyLabels& bodies, const WallFields& walls, const Model& model,
                          const Property<Vectors>& sliding, double time);
};

extern VectorStage<void(Imbalance& imbalance, const Neighbors& neighbors, const Scalars& exposure,
                        const Markers& markers, const Fit& fit)>
    measure_imbalance;

}  // namespace isph::sharp
