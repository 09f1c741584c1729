#include "schemes/sharp/seal.hpp"

#include <algorithm>

namespace isph::sharp {
namespace {

/// With no wall ahead the gas is real, as where a gate has opened.
bool faces_wall(const Workspace& work, int a) {
  for (int stride = 1; stride * layer_depth <= support; ++stride) {
    const Vec3 ahead = work.particles.position[a] + stride * layer_depth * work.marker_normal[a];
    if (work.solids.nearest(ahead, layer_depth).distance < least_wall_distance) return true;
  }
  return false;
}

}  // namespace

void seal_gaps(Workspace& work, std::span<const Disc> discs, bool is_fresh_lattice) {
  if (!work.moving) return;
  const Scalars& sealed = work.moving->sealed;
  Particles& particles = work.particles;
  parallel_for(particles.liquid_count(), [&](int a) {
    if ((particles.surface[a] == 0 && work.resolved[a] == 1) || work.nearest_wall[a] < 0) return;
    const bool is_over_disc = std::ranges::any_of(
        discs, [&](const Disc& disc) { return disc.flux_at(disc.place_of(particles.position[a])) > 0; });
    if (is_fresh_lattice) {
      // The lattice leaves such gaps in the corner of a bore.
      if (!is_over_disc || !faces_wall(work, a)) return;
    } else {
      // A particle from an inlet has the mean of those round it. The hole that a pump leaves faces any way.
      if (sealed[a] < 0.5F || (!is_over_disc && !faces_wall(work, a))) return;
    }
    particles.surface[a] = 0;
    work.resolved[a] = 1;
    work.marker_normal.set(a, Vec3::Zero());
    work.marker_offset.set(a, Vec3::Zero());
  });
}

}  // namespace isph::sharp
