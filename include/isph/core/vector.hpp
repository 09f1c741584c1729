#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <numbers>

namespace isph {

using Vec3 = Eigen::Vector3d;
using Mat3 = Eigen::Matrix3d;
/// A force and its torque, or a rigid motion's velocity and its rotation.
using Screw = Eigen::Matrix<double, 6, 1>;
using Matrix6 = Eigen::Matrix<double, 6, 6>;
using Bounds = Eigen::AlignedBox3d;

inline Screw screw_of(const Vec3& force, const Vec3& arm) {
  const Vec3 torque = arm.cross(force);
  return {force.x(), force.y(), force.z(), torque.x(), torque.y(), torque.z()};
}

inline constexpr double pi = std::numbers::pi;

constexpr double to_radians(double degrees) { return degrees * pi / 180; }
constexpr double to_degrees(double radians) { return radians * 180 / pi; }

}  // namespace isph
