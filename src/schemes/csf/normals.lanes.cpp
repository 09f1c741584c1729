// Smoothed, thresholded normals, turned toward the contact angle near a wall after Breinlinger et al. (2013).
/// A normal nearer than this cosine to the wall's belongs to a film, not to a contact line.
constexpr double film_alignment = 0.995;
/// Ours: no normal is turned toward a wetting wall's by more than 30 degrees. A drop that is further from its
/// angle would throw off a sheet, whose rim has lost the curvature that could draw it back.
constexpr double most_turn_sine = 0.5;
constexpr double most_turn_cosine = std::numbers::sqrt3 / 2;

HWY_INLINE Real sine_of(Real cosine) { return sqrt(max(1 - square(cosine), 0)); }

HWY_INLINE Real3 normal_at_angle(Real cosine, const Real3& tangent, const Real3& wall_normal) {
  return sine_of(cosine) * tangent + cosine * wall_normal;
}

/// Whether the tangent plane meets the wall within the support, so that some solids lie on its gas side.
HWY_INLINE Mask sees_dry_wall(const Lanes& a, const Real3& normal) {
  Real dry;
  a.for_each_solid([&](const Pair& b) { dry += where(dot(b.r, normal) > 0, b.f); });
  return dry > 0;
}

void find_normals(Normals& normals, const Neighbors& neighbors, const Support& sums, const NearWalls& walls,
                  const Smoothing& smoothing) {
  neighbors.halo().refresh(sums.raw_normal);
  for_liquid(neighbors, [&](const Lanes& a) {
    Real3 sum;
    a.for_each_liquid([&](const Pair& b) { sum += b.w() * b[sums.raw_normal]; });
    const Mask kept = norm(sum) >= smoothing.normal_threshold * a[sums.normal_shepard];
    Real3 normal = where(kept, normalized(sum));
    Real3 extended;
    if (a.near_solids() && a.any(kept)) {
      const Real3 up = a[walls.normal];
      const Real alignment = dot(normal, up);
      const Mask on_line = (dot(up, up) > 0) & (alignment <= film_alignment) & sees_dry_wall(a, normal);
      const Real3 tangent = normalized(normal - alignment * up);
      const Mask wets = a[walls.contact_cosine] >= 0;
      const Real most_cosine = select(wets & (alignment < most_turn_cosine),
                                      most_turn_cosine * alignment + most_turn_sine * sine_of(alignment), 1);
      const Real3 wanted = normal_at_angle(min(a[walls.contact_cosine], most_cosine), tangent, up);
      const Real blend = a[walls.blend];
      normal = select(on_line, normalized(blend * normal + (1 - blend) * wanted), normal);
      extended = where(on_line & wets, normal_at_angle(min(a[walls.solid_cosine], most_cosine), tangent, up));
    }
    a.store(normals.has_normal, where(kept, 1));
    a.store(normals.normal, normal);
    a.store(normals.extended_normal, extended);
  });
}
