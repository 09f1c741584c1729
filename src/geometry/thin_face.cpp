#include "isph/geometry/thin_face.hpp"

namespace isph {

std::optional<ThinFace> find_thin_face(const Shape& wall, const Vec3& point, double reach, double thickest) {
  const double distance = wall.distance_within(point, reach);
  if (std::abs(distance) >= reach) return std::nullopt;
  const Vec3 normal = wall.normal(point);
  // The near depths come first, since another plate may lie behind this one.
  for (const double share : {0.2, 0.6, 1.0}) {
    const double depth = share * thickest;
    const Vec3 behind = point - (distance + depth) * normal;
    const double clearance = wall.distance(behind);
    if (clearance <= 0) continue;
    if (wall.normal(behind).dot(normal) > -opposite_faces) return std::nullopt;
    return ThinFace{normal, distance, std::max(depth - clearance, 0.0)};
  }
  return std::nullopt;
}

}  // namespace isph
