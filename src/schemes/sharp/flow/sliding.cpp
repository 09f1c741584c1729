#include "schemes/sharp/flow/sliding.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

namespace isph::sharp {
namespace {

/// Directions and angles that differ by less than the root of this are the same, to single precision.
constexpr double rounding_spread = 1e-9;
/// The line's friction is known to better than this share, within which the fits' own force is left alone.
constexpr double friction_uncertainty = 0.5;

}  // namespace

Sliding::Sliding(Particles& particles, const Model& model) : FieldOwner(particles) {
  // An inlet or a gradient of tension may drive any motion.
  if (!model.walls.empty() && model.inlets.empty() && !model.has_marangoni_stress()) acceleration.vary();
}

void Sliding::Totals::operator+=(const Totals& other) {
  moments += other.moments;
  push += other.push;
  line_friction += other.line_friction;
  resistance += other.resistance;
  angles += other.angles;
  by_walls += other.by_walls;
}

void Sliding::Totals::resist(const Vec3& normal, const Vec3& point) {
  const Screw screw = screw_of(normal, point);
  resistance.noalias() += screw * screw.transpose();
}

Matrix6 Sliding::Totals::freedom() const {
  const double spread_of_angles = angles[2] * angles[0] - angles[1] * angles[1];
  if (by_walls == 0 || spread_of_angles > rounding_spread * angles[0] * angles[0]) return Matrix6::Zero();
  const double count = moments(3, 3);
  const Mat3 spread = moments.topLeftCorner<3, 3>();
  Mat3 arm;
  for (int axis = 0; axis < 3; ++axis) arm.col(axis) = moments.col(3).head<3>().cross(Vec3::Unit(axis));
  Matrix6 mass;
  // A particle is a unit cube, whose own inertia keeps that of a straight thread from being singular.
  mass << count * Mat3::Identity(), -arm, arm, (spread.trace() + count / 6) * Mat3::Identity() - spread;

  // The motions have unit mass, and rise in how much the walls resist them.
  const Eigen::GeneralizedSelfAdjointEigenSolver<Matrix6> modes(resistance, mass);
  const auto free = modes.eigenvectors().leftCols(
      (modes.eigenvalues().array() < rounding_spread * by_walls / count).count());
  return free * free.transpose();
}

Screw Sliding::Totals::correction(const Matrix6& freedom) const {
  const Screw error = push - line_friction;
  const double size = error.dot(freedom * error);
  const double allowed =
      friction_uncertainty * friction_uncertainty * std::abs(line_friction.dot(freedom * line_friction));
  return size > allowed ? Screw((std::sqrt(allowed / size) - 1) * freedom * error) : Screw::Zero();
}

void Sliding::Totals::operator+=(const Share& share) {
  const Geometry& geometry = share.geometry;
  const int a = share.a;
  const Vec3 point = geometry.particles.position[a];
  const double volume = geometry.particles.volume[a];
  const Eigen::Vector4d extended(point.x(), point.y(), point.z(), 1);
  moments.noalias() += volume * extended * extended.transpose();
  push += screw_of(volume * share.push, point);
  line_friction += screw_of(volume * share.line_friction, point);
  const Domain& domain = geometry.domain();
  // Trapped gas can push a plug along its tube.
  if (share.is_under_pocket) resistance += Matrix6::Identity();
  // A ring can only move along its axis and turn round it.
  if (domain.is_axisymmetric()) resistance.diagonal() += Screw(1, 1, 0, 1, 1, 0);
  for (int axis = 0; axis < 3; ++axis) {
    if (point[axis] > domain.min[axis] + support) continue;
    if (domain.mirror[axis]) resist(Vec3::Unit(axis), point);
    // What runs on into its periodic image can turn only round that axis.
    if (domain.periodic[axis]) resistance.diagonal().tail<3>() += Vec3::Ones() - Vec3::Unit(axis);
  }
  if (geometry.walls.nearest[a] < 0) return;
  by_walls += 1;
  resist(geometry.walls.normal[a], point);

  const Contacts& contacts = geometry.surface.contacts;
  if (contacts.wall[a] < 0) return;
  const Wall& wall = geometry.solids[contacts.wall[a]];
  angles += Vec3(1, wall.contact_angle, wall.contact_angle * wall.contact_angle);
  // A pattern or hysteresis can pull any way.
  if (wall.wetting) resistance += Matrix6::Identity();
  if (contacts.curvature[a] != 0) {
    // No particle need be beyond an edge that holds the line.
    const Vec3 over_line = point + geometry.surface.markers.offset[a] + contacts.foot[a] + contacts.normal[a];
    resist(geometry.solids.normal(contacts.wall[a], over_line), over_line);
  }
}

void Sliding::balance(const Geometry& geometry, const Properties& properties,
                      const Vectors& pressure_gradient) {
  if (acceleration.field() == nullptr) return;
  geometry.bodies.sum(totals_, Totals{}, [&](int a) {
    return Share{geometry, a, -pressure_gradient[a], properties.line_friction[a], properties.trapped[a] > 0};
  });
  freedoms_.resize(totals_.size());
  corrections_.resize(totals_.size());
  parallel_for(static_cast<int>(totals_.size()), [&](int body) {
    freedoms_[body] = totals_[body].freedom();
    corrections_[body] = totals_[body].correction(freedoms_[body]);
  });
  any_is_free_ = std::ranges::any_of(freedoms_, [](const Matrix6& freedom) { return !freedom.isZero(0); });
  Vectors& field = acceleration.vary();
  parallel_for(particles_.liquid_count(), [&](int a) { field.set(a, correction_at(geometry, a)); });
}

void Sliding::record(const Geometry& geometry) {
  if (any_is_free_) add_up_momenta(geometry, momenta_);
}

void Sliding::restore(const Geometry& geometry) {
  if (!any_is_free_) return;
  add_up_momenta(geometry, corrections_);
  for (std::size_t body = 0; body < corrections_.size(); ++body)
    corrections_[body] = freedoms_[body] * (momenta_[body] - corrections_[body]);
  parallel_for(particles_.liquid_count(), [&](int a) {
    particles_.velocity.set(a, particles_.velocity[a] + correction_at(geometry, a));
  });
}

void Sliding::add_up_momenta(const Geometry& geometry, std::vector<Screw>& momenta) const {
  geometry.bodies.integrate(momenta, Screw::Zero().eval(),
                            [&](int a) { return screw_of(particles_.velocity[a], particles_.position[a]); });
}

Vec3 Sliding::correction_at(const Geometry& geometry, int a) const {
  const Screw& motion = corrections_[geometry.bodies[a]];
  return motion.head<3>() + motion.tail<3>().cross(particles_.position[a]);
}

}  // namespace isph::sharp
