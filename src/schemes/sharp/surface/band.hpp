#pragma once

#include "schemes/sharp/surface/imbalance.hpp"

namespace isph::sharp {

/// The surface above each particle within a support of it.
struct Band : FieldOwner {
  using FieldOwner::FieldOwner;

  /// 1 near the surface, and smoothly 0 at the depth of a support.
  Declared<Scalars> nearness = derived("band");
  Scalars& depth = particles_.depth;
  Vectors& normal = particles_.normal;
  /// Half the sum of the principal curvatures.
  Scalars& mean_curvature = particles_.curvature;
  /// How far a marker stands out: the part of its excess of head that the neighbours do not share.
  Declared<Scalars> wrinkle = derived("wrinkle");

  [[nodiscard]] Vec3 surface_point(int a) const { return particles_.position[a] + depth[a] * normal[a]; }
};

extern VectorStage<void(Band& band, const Neighbors& neighbors, const WallFields& walls, const Support& sums,
                        const Markers& markers, const Fit& fit, const Imbalance& imbalance)>
    extend_to_band;

}  // namespace isph::sharp
