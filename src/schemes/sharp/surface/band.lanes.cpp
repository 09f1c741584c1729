// Each particle averages the fits round it, with the weights exposure x W. A lone fit gives waves under three
// spacings long a curvature of the wrong sign, and the mean does not.

/// The curvature added for a marker one spacing above its fit, which is blind to such short waves.
constexpr double protrusion_stiffness = 0.3;
/// The band ends at the first total of the weights, and counts fully from the second.
constexpr double least_band_weight = 1e-7;
constexpr double full_band_weight = 1e-3;
/// Where no surface can be fitted, the curvature rises by this gain as the liquid's share falls below that of
/// a flat surface, which gathers the liquid into drops.
constexpr double gathering_gain = 3;
constexpr double gathering_share = 0.7;

void extend_to_band(Band& band, const Neighbors& neighbors, const WallFields& walls, const Support& sums,
                    const Markers& markers, const Fit& fit) {
  const Scalars& exposure = sums.exposure;
  neighbors.halo().refresh(exposure, markers.offset, fit.normal, fit.total_curvature, fit.protrusion);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Real own_exposure = a[exposure];
    const Mask exposed = own_exposure > 0;
    const Real3 own_normal = where(exposed, a[fit.normal]);
    Real total, protrusion, depth, curvature;
    Real3 normal;
    a.for_each_liquid_with(exposure, [&](const Pair& b) {
      const Real3 fit_normal = b[fit.normal];
      // The far side of a thin body says nothing about this one.
      const Real same_face = clamp(2 * dot(fit_normal, own_normal) + 1, 0, 1);
      const Real weight = where(b.linked(), b[exposure] * b.w() * same_face);
      const Real3 to_marker = b.r + b[markers.offset];
      const Real height = dot(to_marker, fit_normal);
      const Real3 sideways = to_marker - height * fit_normal;
      const Real bend = 0.5 * b[fit.total_curvature];
      total += weight;
      protrusion += weight * b[fit.protrusion];
      curvature += weight * b[fit.total_curvature];
      depth += weight * (height - b[fit.protrusion] - 0.5 * bend * dot(sideways, sideways));
      normal += weight * (fit_normal - bend * sideways);
    });
    const Mask in_band = total > least_band_weight;
    depth = select(in_band, depth / total, support);
    curvature = where(in_band, curvature / total);
    normal = where(in_band, normalized(normal));

    const Real own_depth = a[markers.depth] - a[fit.protrusion];
    depth = clamp(select(exposed, lerp(depth, own_depth, own_exposure), depth), least_depth, support);
    curvature += protrusion_stiffness * own_exposure * a[fit.protrusion];
    normal = select(exposed, normalized(normal + own_exposure * (own_normal - normal)), normal);

    const Real resolved = a[sums.resolved];
    const Real share = liquid_share(a[sums.shepard], a[walls.mass]);
    curvature =
        lerp(clamp(gathering_gain * (gathering_share - share), 0, most_curvature), curvature, resolved);

    a.store(band.wrinkle, where(exposed & in_band, a[fit.protrusion] - protrusion / total));
    a.store(band.nearness, smoothstep(support - depth) * smoothstep(total / full_band_weight));
    a.store(band.depth, depth);
    a.store(band.normal, normal);
    a.store(band.mean_curvature, 0.5 * curvature);
  });
}
