#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "isph/geometry/shape.hpp"

namespace isph {

/// Two faces are the sides of one plate if the cosine between their normals is below minus this.
inline constexpr double opposite_faces = 0.9;

/// A face of a wall so thin that a sum over neighbours would reach through it, as seen from some point.
struct ThinFace {
  Vec3 normal;
  double distance;
  double thickness;

  /// How far the point is from the wall's middle.
  [[nodiscard]] double from_middle() const { return distance + thickness / 2; }
  /// An offset r from the point ends beyond the wall's middle if r . barrier < -1. For lengths in spacings.
  [[nodiscard]] Vec3 barrier() const { return normal / std::max(from_middle(), 0.01); }
};

/// Empty if the nearest face is beyond `reach`, or has no opposite face within `thickest` behind it.
std::optional<ThinFace> find_thin_face(const Shape& wall, const Vec3& point, double reach, double thickest);

/// The normal of the nearest wall within `reach` that has another side, as a plane has not. Zero if there is
/// none.
template <class Walls>
Vec3 side_of_walls(const Walls& walls, const Vec3& point, double reach) {
  const Shape* nearest = nullptr;
  for (const auto& wall : walls) {
    if (wall.shape->half_space()) continue;
    const double distance = wall.shape->distance_within(point, reach);
    if (distance >= reach) continue;
    nearest = wall.shape.get();
    reach = std::max(distance, 0.0);
  }
  return nearest == nullptr ? Vec3::Zero() : nearest->normal(point);
}

/// Whether a wall stands between two points, given the `side_of_walls` of each and the offset of the second.
inline bool are_parted(const Vec3& side, const Vec3& other_side, const Vec3& offset) {
  return side.dot(other_side) < -0.5 && offset.dot(side) < 0 && offset.dot(other_side) > 0;
}

}  // namespace isph
