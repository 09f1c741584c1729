// Smoothed, thresholded normals, turned toward the contact angle near a wall after Breinlinger et al. (2013).
/// A normal nearer than this cosine to the wall's belongs to a film, not to a contact line.
constexpr double film_alignment = 0.995;

struct NearWall {
  Real3 normal;  ///< from the solid to the liquid; zero if discarded
  Real blend;    ///< 0 beside the wall, 1 a support away
};

HWY_INLINE NearWall find_wall(const Lanes& a, const Vectors& solid_normal, const Smoothing& smoothing) {
  Real3 sum;
  Real shepard;
  a.for_each_solid([&](const Pair& b) {
    sum += b.w() * b[solid_normal];
    shepard += b.w();
  });
  const Real3 normal = where(norm(sum) > smoothing.normal_threshold * shepard, normalized(sum));
  const double support = smoothing.kernel.support;
  Real height = support + 1;
  a.for_each_solid([&](const Pair& b) {
    height = select(b.squared_distance() < support * support, min(height, -dot(b.r, normal)), height);
  });
  return {normal, clamp((height - 1) / support, 0, 1)};
}

HWY_INLINE Real3 normal_at_angle(Real cosine, const Real3& tangent, const Real3& wall_normal) {
  return sqrt(max(1 - square(cosine), 0)) * tangent + cosine * wall_normal;
}

void find_normals(Normals& normals, const Neighbors& neighbors, const Support& sums,
                  const Vectors& solid_normal, const WallAngles& angles, const Smoothing& smoothing) {
  neighbors.halo().refresh(sums.raw_normal, solid_normal);
  for_liquid(neighbors, [&](const Lanes& a) {
    Real3 sum;
    a.for_each_liquid([&](const Pair& b) { sum += b.w() * b[sums.raw_normal]; });
    const Mask kept = norm(sum) >= smoothing.normal_threshold * a[sums.normal_shepard];
    Real3 normal = where(kept, normalized(sum));
    Real3 extended;
    if (a.near_solids() && a.any(kept)) {
      const NearWall wall = find_wall(a, solid_normal, smoothing);
      const Real alignment = dot(normal, wall.normal);
      const Mask on_line = kept & (dot(wall.normal, wall.normal) > 0) & (alignment <= film_alignment);
      const Real3 tangent = normalized(normal - alignment * wall.normal);
      const Real cosine = a[angles.contact_cosine];
      const Real3 wanted = normal_at_angle(cosine, tangent, wall.normal);
      normal = select(on_line, normalized(wall.blend * normal + (1 - wall.blend) * wanted), normal);
      extended =
          where(on_line & (cosine >= 0), normal_at_angle(a[angles.solid_cosine], tangent, wall.normal));
    }
    a.store(normals.has_normal, where(kept, 1));
    a.store(normals.normal, normal);
    a.store(normals.extended_normal, extended);
  });
}
