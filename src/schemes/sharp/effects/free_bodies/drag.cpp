#include "schemes/sharp/effects/free_bodies/drag.hpp"

namespace isph::sharp {

BodyDrag::BodyDrag(const Geometry& geometry, const Viscosity& viscosity)
    : geometry_(geometry),
      viscosity_(viscosity),
      links_(parallel_collect<Link>(geometry.particles.liquid_count(), [&](int a, std::vector<Link>& found) {
        const int wall = geometry.walls.nearest[a];
        if (wall >= 0 && geometry.solids[wall].is_free())
          found.push_back({a, wall, geometry.solids.arm(wall, geometry.particles.position[a])});
      })) {}

template <class T, class Term>
std::vector<T> BodyDrag::sum_by_wall(const Term& term) const {
  std::vector<T> sums(geometry_.solids.all().size(), T::Zero());
  for (const Link& link : links_) sums[link.wall] += geometry_.particles.volume[link.particle] * term(link);
  ranks::sum_each(std::span(sums));
  return sums;
}

std::vector<Matrix6> BodyDrag::resistances() const {
  return sum_by_wall<Matrix6>([&](const Link& link) {
    Matrix6 resistance;
    for (int i = 0; i < 6; ++i) {
      const Vec3 drag =
          viscosity_.wall_drag(geometry_.walls, link.particle, velocity_at(Screw::Unit(i), link.arm));
      resistance.col(i) = screw_of(drag, link.arm);
    }
    return resistance;
  });
}

std::vector<Screw> BodyDrag::loads_of(const Vectors& velocity) const {
  return sum_by_wall<Screw>([&](const Link& link) {
    return screw_of(viscosity_.wall_drag(geometry_.walls, link.particle, velocity[link.particle]), link.arm);
  });
}

std::vector<Screw> BodyDrag::inertial_loads() const {
  return sum_by_wall<Screw>([&](const Link& link) {
    return screw_of((viscosity_.inertia[link.particle] - 1) * viscosity_.acceleration[link.particle],
                    link.arm);
  });
}

void BodyDrag::add_product(std::span<const Screw> changes, double dt, Vectors& product) const {
  parallel_for(static_cast<int>(links_.size()), [&](int i) {
    const auto& [a, wall, arm] = links_[i];
    product.set(a,
                product[a] - dt * viscosity_.wall_drag(geometry_.walls, a, velocity_at(changes[wall], arm)));
  });
}

}  // namespace isph::sharp
