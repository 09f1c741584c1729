// Smoothed, thresholded normals, turned toward the contact angle near a wall after Breinlinger et al. (2013).
#include "schemes/csf/workspace.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "schemes/csf/normals.cpp"
#include <hwy/foreach_target.h>

#include "isph/neighbors/pair_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::csf::HWY_NAMESPACE {
using namespace isph::HWY_NAMESPACE;

namespace {

/// A normal nearer than this cosine to the wall's belongs to a film, not to a contact line.
constexpr double film_alignment = 0.995;

struct NearWall {
  Real3 normal;  ///< from the solid to the liquid; zero if discarded
  Real blend;    ///< 0 beside the wall, 1 a support away
};

HWY_INLINE NearWall find_wall(const Workspace& work, const Lanes& a) {
  Real3 sum;
  Real shepard;
  a.for_each_solid([&](const Pair& b) {
    sum += b.w() * b[work.solid_normal];
    shepard += b.w();
  });
  const Real3 normal = where(norm(sum) > work.normal_threshold * shepard, normalized(sum));
  const double support = work.kernel.support;
  Real height = support + 1;
  a.for_each_solid([&](const Pair& b) {
    height = select(b.squared_distance() < support * support, min(height, -dot(b.r, normal)), height);
  });
  return {normal, clamp((height - 1) / support, 0, 1)};
}

HWY_INLINE Real3 normal_at_angle(Real cosine, const Real3& tangent, const Real3& wall_normal) {
  return sqrt(max(1 - square(cosine), 0)) * tangent + cosine * wall_normal;
}

}  // namespace

void find_normals(Workspace& work) {
  work.neighbors.halo().refresh(work.raw_normal, work.solid_normal);
  for_liquid(work.neighbors, [&](const Lanes& a) {
    Real3 sum;
    a.for_each_liquid([&](const Pair& b) { sum += b.w() * b[work.raw_normal]; });
    const Mask kept = norm(sum) >= work.normal_threshold * a[work.normal_shepard];
    Real3 normal = where(kept, normalized(sum));
    Real3 extended;
    if (a.near_solids() && a.any(kept)) {
      const NearWall wall = find_wall(work, a);
      const Real alignment = dot(normal, wall.normal);
      const Mask on_line = kept & (dot(wall.normal, wall.normal) > 0) & (alignment <= film_alignment);
      const Real3 tangent = normalized(normal - alignment * wall.normal);
      const Real cosine = a[work.contact_cosine];
      const Real3 wanted = normal_at_angle(cosine, tangent, wall.normal);
      normal = select(on_line, normalized(wall.blend * normal + (1 - wall.blend) * wanted), normal);
      extended = where(on_line & (cosine >= 0), normal_at_angle(a[work.solid_cosine], tangent, wall.normal));
    }
    a.store(work.has_normal, where(kept, 1));
    a.store(work.particles.normal, normal);
    a.store(work.extended_normal, extended);
  });
}

}  // namespace isph::csf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isph::csf {
ISPH_DISPATCH(find_normals, Workspace)
}  // namespace isph::csf
#endif
