// Gas reaches a wall only by way of a contact line. So a gap that opens between a pump or piston and liquid
// that is far from any surface is a flaw of the packing, which the shifts close, and not a new surface at the
// pressure of the gas.
#include "schemes/sharp/workspace.hpp"

namespace isph::sharp {

void seal_gaps(Workspace& work) {
  if (!work.moving) return;
  const Scalars& sealed = work.moving->sealed;
  Particles& particles = work.particles;
  parallel_for(particles.liquid_count(), [&](int a) {
    // A particle from an inlet has the mean of those round it.
    if (sealed[a] < 0.5F || particles.surface[a] == 0 || work.nearest_wall[a] < 0) return;
    // With no wall ahead the gas is real, as where a gate has opened.
    for (int stride = 1; stride * layer_depth <= support; ++stride) {
      const Vec3 ahead = particles.position[a] + stride * layer_depth * work.marker_normal[a];
      if (work.solids.nearest(ahead, layer_depth).distance >= least_wall_distance) continue;
      particles.surface[a] = 0;
      work.marker_normal.set(a, Vec3::Zero());
      work.marker_offset.set(a, Vec3::Zero());
      return;
    }
  });
}

}  // namespace isph::sharp
