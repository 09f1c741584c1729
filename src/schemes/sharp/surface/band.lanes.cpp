// Each particle averages the fits round it. Its curvature is
//   the mean of (head + sharpening x excess of head) + gravity's part of the head, at the surface above it.

/// For a wavenumber k the mean loses 0.31 k^2 of the curvature, which is thus the excess. The fit loses 0.375
/// k^2, of which the protrusion gives back 0.085 k^2. The flow's operators, solved for a plane wave on layers
/// of particles, lose 0.64 k^2 of the surface's response. They are exact for a translation, so on a ball
/// their k^2 is (l - 1)(l + 2) where the others' is l (l + 1). This cancels the sum for l = 2, a drop's
/// slowest mode, and leaves a plane wave 0.11 k^2 too slow.
constexpr double sharpening = (0.31 + 0.375 - 0.085 + 0.64 * 4 / 6) / 0.31;
/// That holds for long waves. A correction beyond this curvature comes from a rim or crease that is not
/// resolved, and fades out, or it would fling particles off.
constexpr double most_sharpening = 0.05;
/// The band counts fully from this total of the weights.
constexpr double full_band_weight = 1e-3;
/// Where no surface can be fitted, the curvature rises by this gain as the liquid's share falls below that of
/// a flat surface, which gathers the liquid into drops.
constexpr double gathering_gain = 3;
constexpr double gathering_share = 0.7;

void extend_to_band(Band& band, const Neighbors& neighbors, const WallFields& walls, const Support& sums,
                    const Markers& markers, const Fit& fit, const Imbalance& imbalance) {
  const Scalars& exposure = sums.exposure;
  neighbors.halo().refresh(exposure, markers.offset, fit.normal, fit.total_curvature, fit.protrusion,
                           imbalance.excess);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Real own_exposure = a[exposure];
    const Mask exposed = own_exposure > 0;
    const Real3 own_normal = where(exposed, a[fit.normal]);
    const Real3 slope = a[imbalance.resting_slope];
    Real total, excess, depth, head;
    Real3 normal;
    a.for_each_liquid_with(exposure, [&](const Pair& b) {
      const Real3 fit_normal = b[fit.normal];
      const Real weight = band_weight(b, exposure, fit, own_normal);
      const Real3 to_marker = b.r + b[markers.offset];
      const Real height = dot(to_marker, fit_normal);
      const Real3 sideways = to_marker - height * fit_normal;
      const Real bend = 0.5 * b[fit.total_curvature];
      total += weight;
      excess += weight * b[imbalance.excess];
      head += weight * (marker_curvature(b, fit) - dot(slope, to_marker));
      depth += weight * (height - b[fit.protrusion] - 0.5 * bend * dot(sideways, sideways));
      normal += weight * (fit_normal - bend * sideways);
    });
    const Mask in_band = total > least_band_weight;
    depth = select(in_band, depth / total, support);
    normal = where(in_band, normalized(a.unfolded(normal)));

    const Real own_depth = a[markers.depth] - a[fit.protrusion];
    depth = clamp(select(exposed, lerp(depth, own_depth, own_exposure), depth), least_depth, support);
    normal = select(exposed, normalized(normal + own_exposure * (own_normal - normal)), normal);

    const Real correction = sharpening * excess / total;
    Real curvature = where(in_band, head / total + correction / (1 + square(correction / most_sharpening)) +
                                        depth * dot(slope, normal));
    const Real resolved = a[sums.resolved];
    const Real share = liquid_share(a[sums.shepard], a[walls.mass]);
    curvature =
        lerp(clamp(gathering_gain * (gathering_share - share), 0, most_curvature), curvature, resolved);

    a.store(band.wrinkle,
            where(exposed & in_band, (a[imbalance.excess] - excess / total) / protrusion_stiffness));
    a.store(band.nearness, smoothstep(support - depth) * smoothstep(total / full_band_weight));
    a.store(band.depth, depth);
    a.store(band.normal, normal);
    a.store(band.mean_curvature, 0.5 * curvature);
  });
}
