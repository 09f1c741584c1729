// The mean of the heads, with the weights exposure x W, which the band shares.

/// The band ends at this total of the weights.
constexpr double least_band_weight = 1e-7;

/// `own_normal` is zero for a particle that is not exposed.
HWY_INLINE Real band_weight(const Pair& b, const Scalars& exposure, const Fit& fit, const Real3& own_normal) {
  // The far side of a thin body says nothing about this one.
  const Real same_face = clamp(2 * dot(b[fit.normal], own_normal) + 1, 0, 1);
  return where(b.linked(), b[exposure] * b.w() * same_face);
}

/// The head of a particle or of its neighbour, without gravity's part.
template <class Particle>
HWY_INLINE Real marker_curvature(const Particle& particle, const Fit& fit) {
  return particle[fit.total_curvature] + protrusion_stiffness * particle[fit.protrusion];
}

void measure_imbalance(Imbalance& imbalance, const Neighbors& neighbors, const Scalars& exposure,
                       const Markers& markers, const Fit& fit) {
  neighbors.halo().refresh(exposure, markers.offset, fit.normal, fit.total_curvature, fit.protrusion);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Mask exposed = a[exposure] > 0;
    Real total, excess;
    if (a.any(exposed)) {
      const Real3 normal = a[fit.normal];
      const Real3 slope = a[imbalance.resting_slope];
      const Real own = marker_curvature(a, fit) - dot(slope, a[markers.offset]);
      a.for_each_liquid_with(exposure, [&](const Pair& b) {
        const Real weight = band_weight(b, exposure, fit, normal);
        total += weight;
        excess += weight * (own - marker_curvature(b, fit) + dot(slope, b.r + b[markers.offset]));
      });
    }
    a.store(imbalance.excess, where(exposed & (total > least_band_weight), excess / total));
  });
}
