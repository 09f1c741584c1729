// With the liquid's share C of the space outside the walls, and minus its gradient o, a particle's exposure
// is
//   s(o is more than disorder) s(C is less than in a mere gap) s(nothing covers the point one spacing along
//   o),
// where each s is a smooth step.

/// Neighbours within this distance of the point one spacing out cover a particle, fully at this total.
constexpr double cover_radius = 1.25;
constexpr double full_cover = 0.7;
/// A wall begins to cover that point from this distance, and does so fully after this much more. So a gap of
/// less than a spacing is not gas.
constexpr double wall_cover_distance = 0.7;
constexpr double wall_cover_fade = 0.6;
/// It does so fully if the cosine at which the particle faces it is one over this.
constexpr double wall_facing_gain = 3;
/// The gradient of the liquid's share is 0.4 on a surface; below this it is disorder.
constexpr double least_outward = 0.04;
/// That share is 0.73 on a flat surface. Above this, a particle lies by a gap in the packing and not by gas.
constexpr double most_surface_share = 0.93;
/// The Shepard sum of a sheet one particle thick, which cannot hold a marker for each of its faces.
constexpr double sheet_shepard = 0.47;
/// The width over which these two limits fade in.
constexpr double shepard_fade = 0.08;
/// A sheet on a wall has one free face, and so it and its rim are resolved. The wall's mass counts toward
/// that, up to what it is beside the first layer, and with a margin.
constexpr double most_backing_mass = 0.25;
constexpr double backing_gain = 1.1;
/// A marker is lost once the cosine between its normal and the particles' own is under this.
constexpr double least_marker_alignment = 0.5;
/// Keeps the liquid's share finite deep in a corner.
constexpr double least_open_share = 0.1;

/// The share of the space outside the walls that is liquid.
HWY_INLINE Real liquid_share(Real shepard, Real wall_mass) {
  return shepard / max(1 - wall_mass, least_open_share);
}

/// 1 if no particle or wall covers the point one spacing out along `normal`, and smoothly 0 if one does.
HWY_INLINE Real is_uncovered(const Lanes& a, const WallFields& walls, const Markers& markers,
                             const Real3& normal) {
  const Real facing_wall = -dot(normal, a[walls.normal]);
  Real cover = smoothstep((wall_cover_distance - a[walls.distance] + facing_wall) / wall_cover_fade) *
               smoothstep(wall_facing_gain * facing_wall);
  cover = cover * (1 - a[markers.clearance]);
  a.for_each_liquid([&](const Pair& b) {
    const Real3 offset = b.r - normal;
    cover += where(b.f > 0,
                   b.volume * square(max(1 - dot(offset, offset) * (1 / (cover_radius * cover_radius)), 0)));
  });
  return smoothstep(1 - cover / full_cover);
}

HWY_INLINE void renew_markers(const Lanes& a, Markers& markers, Real exposure, const Real3& rough_normal) {
  const Mask lost = (exposure > 0) & (dot(a[markers.normal], rough_normal) < least_marker_alignment);
  const Real3 normal = select(lost, rough_normal, a[markers.normal]);
  const Real deepest = lerp(support, 2 * layer_depth, smoothstep(2 * exposure));
  const Real depth = select(lost, layer_depth, clamp(a[markers.depth], least_depth, deepest));
  a.store(markers.normal, normal);
  a.store(markers.depth, depth);
  a.store(markers.offset, depth * normal);
}

void measure_support(Support& sums, Markers& markers, const Neighbors& neighbors, const WallFields& walls) {
  const KernelIntegrals& integrals = KernelIntegrals::instance();
  const double full_sum =
      neighbors.halo().domain().is_section() ? integrals.section_sum() : integrals.lattice_sum();
  for_liquid(neighbors, [&](const Lanes& a) {
    Real shepard, slope_sum, viscous_moment;
    Real3 first;
    a.for_each_liquid([&](const Pair& b) {
      shepard += where(b.linked(), b.w());
      slope_sum += b.f;
      viscous_moment += b.f * square(b.squared_distance());
      first += b.f * b.r;
    });
    const Symmetric3 second = a.sum_over_liquid([&](const Pair& b) { return outer(b.weight, b.offset); });
    first = a.unfolded(first);
    shepard = shepard / full_sum;
    a.store(sums.shepard, shepard);
    a.store(sums.slope_sum, slope_sum);
    a.store(sums.viscous_moment, integrals.viscous_scale() / 3 * viscous_moment);
    a.store(sums.first_moment, first);
    a.store(sums.second_moment_diagonal, second.diagonal());
    a.store(sums.second_moment_off_diagonal, second.off_diagonal());

    const Real share = liquid_share(shepard, a[walls.mass]);
    const Real3 outward = share * a[walls.flux] - first;
    const Real3 rough_normal = normalized(outward);
    const Real clarity = smoothstep(norm(outward) / least_outward - 1) *
                         smoothstep((most_surface_share - share) / shepard_fade);
    Real exposure;
    if (a.any(clarity > 0)) exposure = clarity * is_uncovered(a, walls, markers, rough_normal);
    a.store(sums.exposure, exposure);
    const Real backing = backing_gain * min(a[walls.mass], most_backing_mass);
    a.store(sums.resolved, smoothstep((shepard + backing - sheet_shepard) / shepard_fade));
    renew_markers(a, markers, exposure, rough_normal);
  });
}
