#pragma once

#include <cmath>
#include <optional>

#include "isph/geometry/shape.hpp"

namespace isph {

/// Where the line through a point meets the nearest face, to a hundredth of `spacing`. None if that face does
/// not look along the line, to within 70 degrees. From behind a thin wall it finds the face in front.
inline std::optional<Vec3> foot_along(const Shape& wall, Vec3 point, const Vec3& direction, double spacing) {
  constexpr int rounds = 12;
  for (int round = 0; round < rounds; ++round) {
    const double distance = wall.distance(point);
    const double facing = wall.normal(point).dot(direction);
    if (std::abs(facing) < 0.34) break;
    point -= distance / facing * direction;
    if (facing < 0) point += spacing / 4 * direction;
    if (facing > 0 && std::abs(distance) < spacing / 100) return point;
  }
  return std::nullopt;
}

}  // namespace isph
