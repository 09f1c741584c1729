#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "isph/core/disjoint_sets.hpp"
#include "isph/core/vector.hpp"

namespace isph::mesh {

struct Triangle {
  /// Anticlockwise, seen from outside.
  std::array<int, 3> corners;
  /// Which connected piece it belongs to, once that is known.
  int body = 0;

  void turn() { std::swap(corners[1], corners[2]); }
};

struct Triangles {
  std::vector<Vec3> points;
  std::vector<Triangle> list;

  [[nodiscard]] int size() const { return static_cast<int>(list.size()); }
  [[nodiscard]] const Vec3& corner(int triangle, int which) const {
    return points[list[triangle].corners[which]];
  }
  [[nodiscard]] Vec3 centroid(int t) const { return (corner(t, 0) + corner(t, 1) + corner(t, 2)) / 3; }
  /// Along the normal, and as long as the area.
  [[nodiscard]] Vec3 area(int t) const {
    return (corner(t, 1) - corner(t, 0)).cross(corner(t, 2) - corner(t, 0)) / 2;
  }
  [[nodiscard]] double longest_edge_squared(int t) const {
    return std::max({(corner(t, 1) - corner(t, 0)).squaredNorm(), (corner(t, 2) - corner(t, 1)).squaredNorm(),
                     (corner(t, 0) - corner(t, 2)).squaredNorm()});
  }
  /// Zero for a sliver, whose corners lie in a line.
  [[nodiscard]] Vec3 normal(int t) const {
    const Vec3 along = area(t);
    const double length = along.norm();
    return length > 1e-7 * longest_edge_squared(t) ? Vec3(along / length) : Vec3::Zero();
  }
  /// Of the points that triangles use.
  [[nodiscard]] Bounds bounds() const {
    Bounds box;
    for (const Triangle& triangle : list) {
      for (const int index : triangle.corners) box.extend(points[index]);
    }
    return box;
  }
};

}  // namespace isph::mesh
