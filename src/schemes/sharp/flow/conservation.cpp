#include "schemes/sharp/flow/conservation.hpp"

#include <Eigen/LU>

namespace isph::sharp {

void Conservation::Totals::operator+=(const Totals& other) {
  mass += other.mass;
  position += other.position;
  momentum += other.momentum;
  angular_momentum += other.angular_momentum;
  second_moment += other.second_moment;
  pushed += other.pushed;
  twisted += other.twisted;
  wrapped += other.wrapped;
}

void Conservation::add_up(const Geometry& geometry, std::vector<Totals>& totals) {
  const Domain& domain = geometry.domain();
  geometry.bodies.sum(totals, Totals{}, [&](int a) {
    const Vec3 x = geometry.particles.position[a];
    const Vec3 u = geometry.particles.velocity[a];
    const double by_wall = geometry.walls.distance[a] < support ? 1 : 0;
    const double mass = geometry.particles.volume[a];
    Totals own{
        mass,   mass * x, mass * u, mass * x.cross(u), mass * x * x.transpose(), Vec3::Constant(by_wall),
        by_wall};
    if (domain.is_axisymmetric()) {
      for (Vec3* total : {&own.position, &own.momentum, &own.angular_momentum})
        *total = net_of(domain, *total);
      own.second_moment = (mass * Vec3(x.x() * x.x() / 2, x.x() * x.x() / 2, x.z() * x.z())).asDiagonal();
    }
    for (int axis = 0; axis < 3; ++axis) {
      if (x[axis] > domain.min[axis] + support) continue;
      if (domain.mirror[axis]) own.pushed[axis] = 1;
      if (domain.mirror[axis] || domain.periodic[axis]) own.twisted = 1;
      if (domain.periodic[axis] && !(domain.is_planar() && axis == 1)) own.wrapped = 1;
    }
    return own;
  });
}

void Conservation::record(const Geometry& geometry, const Property<Scalars>& trapped) {
  add_up(geometry, before_);
  if (trapped.field() == nullptr) return;
  // A layer that goes round a period may have other gas on each side.
  std::vector<double> under_pockets;
  geometry.bodies.sum(under_pockets, 0.0, [&](int a) { return trapped[a]; });
  for (std::size_t body = 0; body < before_.size(); ++body)
    before_[body].pushed.array() += under_pockets[body] * before_[body].wrapped;
}

void Conservation::restore(Particles& particles, const Geometry& geometry, const Vec3& gravity, double dt) {
  const auto is_held = [](const Totals& body) { return body.pushed.minCoeff() > 0; };
  if (std::all_of(before_.begin(), before_.end(), is_held)) return;
  add_up(geometry, after_);
  corrections_.resize(after_.size());
  parallel_for(static_cast<int>(after_.size()), [&](int body) {
    const Totals& before = before_[body];
    const Totals& after = after_[body];
    RigidMotion& motion = corrections_[body];
    motion.center = after.position / after.mass;
    const Vec3 missing = (before.momentum - after.momentum) / after.mass + dt * gravity;
    motion.velocity = (before.pushed.array() > 0).select(Vec3::Zero(), missing);
    motion.rotation.setZero();
    if (before.twisted > 0) return;
    const Mat3 spread = after.second_moment - after.position * motion.center.transpose();
    // A particle is a unit cube, whose own inertia keeps that of a straight thread from being singular.
    const Mat3 inertia = (spread.trace() + after.mass / 6) * Mat3::Identity() - spread;
    motion.rotation = inertia.inverse() * (before.spin() - after.spin());
  });
  double greatest = 0;
  for (std::size_t body = 0; body < after_.size(); ++body) {
    const RigidMotion& motion = corrections_[body];
    const double gyration = std::sqrt(
        std::max(after_[body].second_moment.trace() / after_[body].mass - motion.center.squaredNorm(), 0.0));
    greatest = std::max(greatest, motion.velocity.norm() + gyration * motion.rotation.norm());
  }
  correction_ += greatest;
  parallel_for(particles.liquid_count(), [&](int a) {
    const RigidMotion& motion = corrections_[geometry.bodies[a]];
    const Vec3 change = motion.velocity + motion.rotation.cross(particles.position[a] - motion.center);
    particles.velocity.set(a, particles.velocity[a] + change);
    particles.position.set(a, particles.position[a] + dt * change);
  });
}

}  // namespace isph::sharp
