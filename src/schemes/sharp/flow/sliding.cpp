#include "schemes/sharp/flow/sliding.hpp"

#include <Eigen/Eigenvalues>

namespace isph::sharp {
namespace {

/// Directions and angles that differ by less than the root of this are the same, to single precision.
constexpr double rounding_spread = 1e-9;
/// The line's friction is known to better than this share, within which the fits' own force is left alone.
constexpr double friction_uncertainty = 0.5;

Eigen::Matrix<double, 6, 1> screw_of(const Vec3& force, const Vec3& point) {
  return (Eigen::Matrix<double, 6, 1>() << force, point.cross(force)).finished();
}

}  // namespace

Sliding::Sliding(Particles& particles, const Model& model) : FieldOwner(particles) {
  // An inlet or a gradient of tension may drive any motion.
  if (!model.walls.empty() && model.inlets.empty() && !model.varying_tension) acceleration.vary();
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

Sliding::Screw Sliding::Totals::correction() const {
  const double spread_of_angles = angles[2] * angles[0] - angles[1] * angles[1];
  if (by_walls == 0 || spread_of_angles > rounding_spread * angles[0] * angles[0]) return Screw::Zero();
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
  const double error = (free.transpose() * (push - line_friction)).norm();
  const double allowed = friction_uncertainty * (free.transpose() * line_friction).norm();
  if (error <= allowed) return Screw::Zero();
  return (allowed / error - 1) * free * (free.transpose() * (push - line_friction));
}

Sliding::Totals Sliding::share_of(const Geometry& geometry, int a) {
  const Vec3 point = geometry.particles.position[a];
  const Eigen::Vector4d extended = point.homogeneous();
  Totals own{.moments = extended * extended.transpose()};
  const Domain& domain = geometry.domain();
  for (int axis = 0; axis < 3; ++axis) {
    if (point[axis] > domain.min[axis] + support) continue;
    if (domain.mirror[axis]) own.resist(Vec3::Unit(axis), point);
    // What runs on into its periodic image cannot turn.
    if (domain.periodic[axis]) own.resistance.bottomRightCorner<3, 3>() += Mat3::Identity();
  }
  if (geometry.walls.nearest[a] < 0) return own;
  own.by_walls = 1;
  own.resist(geometry.walls.normal[a], point);

  const Contacts& contacts = geometry.surface.contacts;
  if (contacts.wall[a] < 0) return own;
  const Wall& wall = geometry.solids[contacts.wall[a]];
  own.angles = {1, wall.contact_angle, wall.contact_angle * wall.contact_angle};
  // A pattern or hysteresis can pull any way.
  if (wall.wetting) own.resistance += Matrix6::Identity();
  if (contacts.curvature[a] != 0) {
    // No particle need be beyond an edge that holds the line.
    const Vec3 over_line = point + geometry.surface.markers.offset[a] + contacts.foot[a] + contacts.normal[a];
    own.resist(geometry.solids.normal(contacts.wall[a], over_line), over_line);
  }
  return own;
}

void Sliding::balance(const Geometry& geometry, const Properties& properties,
                      const Vectors& pressure_gradient) {
  if (acceleration.field() == nullptr) return;
  geometry.bodies.sum(totals_, Totals{}, [&](int a) {
    Totals own = share_of(geometry, a);
    own.push = screw_of(-pressure_gradient[a], particles_.position[a]);
    own.line_friction = screw_of(properties.line_friction[a], particles_.position[a]);
    return own;
  });
  corrections_.resize(totals_.size());
  parallel_for(static_cast<int>(totals_.size()),
               [&](int body) { corrections_[body] = totals_[body].correction(); });
  Vectors& field = acceleration.vary();
  parallel_for(particles_.liquid_count(), [&](int a) {
    const Screw& motion = corrections_[geometry.bodies[a]];
    field.set(a, motion.head<3>() + motion.tail<3>().cross(particles_.position[a]));
  });
}

}  // namespace isph::sharp
