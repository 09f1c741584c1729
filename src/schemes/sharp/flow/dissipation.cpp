#include "schemes/sharp/flow/dissipation.hpp"

#include <cmath>

namespace isph::sharp {

void Dissipation::add_step(const Geometry& geometry, const Properties& properties, const Viscosity& viscosity,
                           const Strain& strain, double dt) {
  const WallFields& walls = geometry.walls;
  total_ += dt * geometry.halo().integral(0.0, [&](int a) {
    const double rate = strain.rate[a];
    const double power = 2 * properties.viscosity[a] * rate * rate + properties.line_dissipation[a];
    const double slip_length = walls.nearest[a] < 0 ? 0 : geometry.solids[walls.nearest[a]].slip_length;
    if (slip_length == 0) return power;
    // Of the drag's work, the share above the wall is in the strain already.
    const double below_wall = 1 - walls.distance[a] / (walls.distance[a] + slip_length);
    const Vec3 slide = geometry.particles.velocity[a] - properties.wall_velocity[a];
    return power + below_wall * viscosity.tangential_drag[a] * slide.cross(walls.normal[a]).squaredNorm();
  });
}

void Dissipation::exchange(Archive& archive) {
  if (archive.is_loading()) total_ = NAN;
  archive("viscous_dissipation", total_);
}

}  // namespace isph::sharp
