#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <numbers>

namespace isph {

using Vec3 = Eigen::Vector3d;
using Mat3 = Eigen::Matrix3d;
using Bounds = Eigen::AlignedBox3d;

inline constexpr double pi = std::numbers::pi;

constexpr double to_radians(double degrees) { return degrees * pi / 180; }
constexpr double to_degrees(double radians) { return radians * 180 / pi; }

}  // namespace isph
