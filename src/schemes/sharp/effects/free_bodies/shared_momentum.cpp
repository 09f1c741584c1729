#include "schemes/sharp/effects/free_bodies/shared_momentum.hpp"

namespace isph::sharp {

Vec3 SharedMomentum::total(const Geometry& geometry, std::span<const RigidBody> bodies,
                           std::span<const Screw> velocities) const {
  Vec3 momentum = geometry.halo().integral(Vec3::Zero().eval(), [&](int a) -> Vec3 {
    return liquids_[geometry.bodies[a]][1] > 0 ? geometry.particles.velocity[a] : Vec3::Zero();
  });
  for (const RigidBody& body : bodies) momentum += body.free.mass * velocities[body.wall].head<3>();
  return momentum;
}

void SharedMomentum::record(const Geometry& geometry, const Property<Scalars>& trapped,
                            std::span<const RigidBody> bodies, std::span<const Screw> velocities) {
  const WallFields& walls = geometry.walls;
  geometry.bodies.sum(liquids_, Eigen::Array3d(0, 0, 0), [&](int a) {
    const bool is_free = walls.nearest[a] >= 0 && geometry.solids[walls.nearest[a]].is_free();
    return Eigen::Array3d(geometry.particles.volume[a], is_free, walls.nearest[a] >= 0 && !is_free);
  });
  is_kept_ = net_of(geometry.domain(), Vec3::Ones());
  if (trapped.field() != nullptr && geometry.halo().max([&](int a) { return trapped[a]; }) > 0)
    is_kept_.setZero();
  volume_ = 0;
  for (const Eigen::Array3d& liquid : liquids_) {
    if (liquid[1] > 0) volume_ += liquid[0];
    if (liquid[1] > 0 && liquid[2] > 0) is_kept_.setZero();
  }
  for (int axis = 0; axis < 3; ++axis) {
    const auto is_held = [&](const RigidBody& body) { return body.free.locked[axis] || body.has_left(); };
    if (volume_ == 0 || geometry.domain().mirror[axis] || std::ranges::any_of(bodies, is_held))
      is_kept_[axis] = 0;
  }
  if (is_kept_.isZero(0)) return;
  is_wet_.assign(velocities.size(), 0);
  for (int a = 0; a < geometry.particles.liquid_count(); ++a) {
    if (walls.nearest[a] >= 0) is_wet_[walls.nearest[a]] = 1;
  }
  ranks::max_each(std::span(is_wet_));
  before_ = total(geometry, bodies, velocities);
}

double SharedMomentum::restore(Particles& particles, const Geometry& geometry,
                               std::span<const RigidBody> bodies, std::span<Screw> velocities,
                               const Vec3& impulse, const Vec3& fall) const {
  if (is_kept_.isZero(0)) return 0;
  double mass = volume_;
  for (const RigidBody& body : bodies) mass += is_wet_[body.wall] * body.free.mass;
  const Vec3 change =
      is_kept_.cwiseProduct(before_ + impulse + volume_ * fall - total(geometry, bodies, velocities)) / mass;
  for (const RigidBody& body : bodies) velocities[body.wall].head<3>() += is_wet_[body.wall] * change;
  parallel_for(particles.liquid_count(), [&](int a) {
    if (liquids_[geometry.bodies[a]][1] > 0) particles.velocity.set(a, particles.velocity[a] + change);
  });
  return change.norm();
}

}  // namespace isph::sharp
