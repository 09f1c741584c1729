#include "schemes/sharp/effects/free_bodies/rigid_body.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>

#include "isph/geometry/moments.hpp"

namespace isph::sharp {
namespace {

/// Between a body's points: in spacings, or as a share of its size if that is more.
constexpr double point_pitch = 1.5;
constexpr double least_pitch_share = 1.0 / 32;
/// A motion is idle if the mean square of its speed across the faces is under this share of that along them.
constexpr double idle_share = 1e-5;

Mat3 null_space_of(const Mat3& moment, double scale) {
  const Eigen::SelfAdjointEigenSolver<Mat3> modes(moment);
  const auto idle = modes.eigenvectors().leftCols((modes.eigenvalues().array() < idle_share * scale).count());
  return idle * idle.transpose();
}

}  // namespace

RigidBody::RigidBody(int index, const Motion& motion, const FreeBody& body, const Solids& solids,
                     const Domain& domain)
    : wall(index), free(body), solids_(solids), domain_(domain) {
  start << motion.velocity(0), motion.angular_velocity(0);
  find_points(motion.center);
  if (!solids[wall].wetting) find_idle_motions(motion.center);
}

void RigidBody::find_points(const Vec3& center) {
  const Shape& shape = *solids_[wall].shape;
  Bounds box = shape.bounds();
  if (domain_.is_section()) box.min().y() = box.max().y() = 0;
  const double pitch = std::max(point_pitch, least_pitch_share * box.sizes().minCoeff());
  const Domain flat = within_section(domain_);
  for (int axis = 0; axis < 3; ++axis) {
    if (box.sizes()[axis] == 0) continue;
    box.min()[axis] -= pitch;
    box.max()[axis] += pitch;
    if (flat.mirror[axis])
      box.min()[axis] =
          std::max(box.min()[axis], flat.min[axis] - (free.is_cut[axis] || free.locked[axis] ? 0 : pitch));
    if (!flat.periodic[axis] || !free.is_cut[axis]) continue;
    box.min()[axis] = flat.min[axis];
    box.max()[axis] = flat.max[axis];
  }
  for (const Vec3& point : points_on(shape, box, pitch)) {
    points.emplace_back(point - center);
    radius = std::max(radius, points.back().norm());
  }
}

void RigidBody::find_idle_motions(const Vec3& center) {
  Mat3 shifts = Mat3::Zero();
  Mat3 turns = Mat3::Zero();
  for (const Vec3& arm : points) {
    const Vec3 normal = solids_[wall].shape->normal(center + arm);
    shifts += normal * normal.transpose();
    turns += arm.cross(normal) * arm.cross(normal).transpose();
  }
  const auto count = static_cast<double>(points.size());
  idle_shifts_ = null_space_of(shifts, count);
  idle_turns_ = null_space_of(turns, count * radius * radius);
}

Matrix6 RigidBody::mass() const {
  const Mat3 turn = solids_.pose(wall).linear();
  Matrix6 mass = free.mass * Matrix6::Identity();
  mass.bottomRightCorner<3, 3>() = turn * free.inertia * turn.transpose();
  return mass;
}

Matrix6 RigidBody::mobility(Matrix6 mass) const {
  if (has_left()) return Matrix6::Zero();
  const Screw is_free = Screw::NullaryExpr([&](Eigen::Index i) { return free.locked[i] ? 0.0 : 1.0; });
  mass = is_free.asDiagonal() * mass * is_free.asDiagonal();
  mass.diagonal() += Screw::Ones() - is_free;
  return mass.ldlt().solve(Matrix6(is_free.asDiagonal()));
}

Screw RigidBody::outer_load(const Screw& velocity, const Vec3& gravity, double time) const {
  const Vec3 spin = velocity.tail<3>();
  Screw load;
  load << free.mass * gravity + free.force(time) + free.stiffness * (free.anchor - solids_.center(wall)),
      -spin.cross(mass().bottomRightCorner<3, 3>() * spin);
  return load;
}

Screw RigidBody::idle_part(const Screw& load) const {
  const Mat3 turn = solids_.pose(wall).linear();
  Screw part;
  part << turn * idle_shifts_ * turn.transpose() * load.head<3>(),
      turn * idle_turns_ * turn.transpose() * load.tail<3>();
  return part;
}

bool RigidBody::has_left() const {
  const Vec3& center = solids_.center(wall);
  for (int axis = 0; axis < 3; ++axis) {
    const double beyond = std::max(domain_.min[axis] - center[axis], center[axis] - domain_.max[axis]);
    if (!domain_.periodic[axis] && beyond > radius + support) return true;
  }
  return false;
}

}  // namespace isph::sharp
