// The kernel's sums, which particles are exposed to the gas, and where their markers are.
#include "schemes/sharp/workspace.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "schemes/sharp/support.cpp"
#include <hwy/foreach_target.h>

#include "isph/neighbors/pair_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::sharp::HWY_NAMESPACE {
using namespace isph::HWY_NAMESPACE;

namespace {

/// 1 if no particle or wall covers the point one spacing out along `normal`, and smoothly 0 if one does.
HWY_INLINE Real find_exposure(const Workspace& work, const Lanes& a, const Real3& normal) {
  // A gap to the wall of less than a spacing is not gas.
  const Real facing_wall = -dot(normal, a[work.wall_normal]);
  Real cover = smoothstep((0.7 - a[work.wall_distance] + facing_wall) / 0.6) * smoothstep(3 * facing_wall);
  const Real own_cover = std::pow(1 - 1 / (cover_radius * cover_radius), 2);
  a.for_each_liquid([&](const Pair& b) {
    const Real3 offset = b.r - normal;
    cover += where(b.linked(), square(max(1 - dot(offset, offset) * (1 / (cover_radius * cover_radius)), 0)));
  });
  return smoothstep(1 - (cover - own_cover) / full_cover);
}

}  // namespace

void measure_support(Workspace& work) {
  for_liquid(work.neighbors, [&](const Lanes& a) {
    Real shepard, slope_sum, viscous_moment;
    Real3 first;
    a.for_each_liquid([&](const Pair& b) {
      shepard += where(b.linked(), b.w());
      slope_sum += b.f;
      viscous_moment += b.f * square(b.squared_distance());
      first += b.f * b.r;
    });
    const Symmetric3 second = a.sum_over_liquid([&](const Pair& b) { return outer(b.weight, b.offset); });
    shepard = shepard / work.integrals.lattice_sum();
    a.store(work.shepard, shepard);
    a.store(work.slope_sum, slope_sum);
    a.store(work.viscous_moment, work.integrals.viscous_scale() / 3 * viscous_moment);
    a.store(work.first_moment, first);
    a.store(work.second_moment.diagonal, second.diagonal());
    a.store(work.second_moment.off_diagonal, second.off_diagonal());

    // The share of the space outside the walls that is liquid, and minus its gradient.
    const Real share = shepard / max(1 - a[work.wall_mass], 0.1);
    const Real3 outward = share * a[work.wall_flux] - first;
    const Real3 rough_normal = normalized(outward);
    const Real clarity = smoothstep(norm(outward) / least_outward - 1) *
                         smoothstep((most_surface_share - share) / shepard_fade);
    Real exposure;
    if (a.any(clarity > 0)) exposure = clarity * find_exposure(work, a, rough_normal);
    a.store(work.particles.surface, exposure);
    // A sheet on a wall has one free face, and so it and its rim are resolved.
    const Real backing = 1.1 * min(a[work.wall_mass], 0.25);
    a.store(work.resolved, smoothstep((shepard + backing - sheet_shepard) / shepard_fade));

    // A marker that has lost touch with the particles starts anew.
    const Mask lost = (exposure > 0) & (dot(a[work.marker_normal], rough_normal) < 0.5);
    const Real3 normal = select(lost, rough_normal, a[work.marker_normal]);
    const Real deepest = lerp(support, 2 * layer_depth, smoothstep(2 * exposure));
    const Real depth = select(lost, layer_depth, clamp(a[work.marker_depth], least_depth, deepest));
    a.store(work.marker_normal, normal);
    a.store(work.marker_depth, depth);
    a.store(work.marker_offset, depth * normal);
  });
}

}  // namespace isph::sharp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isph::sharp {
ISPH_DISPATCH(measure_support, Workspace)
}  // namespace isph::sharp
#endif
