#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>

#include "geometry/mesh/tree_split.hpp"
#include "geometry/mesh/triangles.hpp"

namespace isph {
class NearFaces;
}

namespace isph::mesh {

/// A bounding-volume hierarchy. Queries allocate nothing and are safe from many threads.
class TriangleTree {
 public:
  struct Foot {
    int triangle = 0;
    double distance = std::numeric_limits<double>::infinity();
    Vec3 point = Vec3::Zero();
  };

  /// Reorders the triangles, of which at least one must be more than a sliver.
  explicit TriangleTree(Triangles triangles);

  [[nodiscard]] const Triangles& triangles() const { return triangles_; }
  [[nodiscard]] const Bounds& bounds() const { return nodes_.front().box; }
  /// Zero for slivers and hidden triangles, which only rays meet.
  [[nodiscard]] const Vec3& normal(int triangle) const { return normals_[triangle]; }

  /// Turns the triangles of the marked bodies.
  void turn(const std::vector<bool>& bodies);
  /// Hides the marked triangles, unless that would leave none.
  void hide(const std::vector<char>& hidden);

  /// Beyond `exact_reach` only the distance is set, and it may be understated by up to a half.
  [[nodiscard]] Foot nearest(const Vec3& point,
                             double exact_reach = std::numeric_limits<double>::infinity()) const;
  /// Whether any triangle is nearer than `reach`. If none is, that is quicker to find than the nearest.
  [[nodiscard]] bool comes_within(const Vec3& point, double reach) const;
  /// Offers the planes of the nearest triangles. Those that agree within `flatness` may be offered as one.
  void offer_planes(const Vec3& point, double flatness, NearFaces& near) const;

  /// Calls `visit(triangle, distance, step)` for each triangle that a ray along an axis passes, in no order.
  /// The step is 1 out of a body and -1 into it. A ray through an edge or a corner counts it once.
  template <class Visit>
  void cast(const Vec3& start, int axis, int sign, const Visit& visit) const {
    const int u = (axis + 1) % 3;
    const int v = (axis + 2) % 3;
    std::array<int, deepest> waiting;
    waiting[0] = 0;
    for (int count = 1; count > 0;) {
      const int index = waiting[--count];
      const Node& node = nodes_[index];
      const Vec3& low = node.box.min();
      const Vec3& high = node.box.max();
      if (start[u] < low[u] || start[u] > high[u] || start[v] < low[v] || start[v] > high[v] ||
          (sign > 0 ? start[axis] > high[axis] : start[axis] < low[axis])) {
        continue;
      }
      if (node.second > 0) {
        waiting[count++] = index + 1;
        waiting[count++] = node.second;
        continue;
      }
      for (int t = node.begin; t < node.end; ++t) {
        const Crossing found = crossing(t, start, axis);
        if (found.facing != 0 && sign * found.ahead > 0) visit(t, sign * found.ahead, sign * found.facing);
      }
    }
  }
  /// The same along the shortest way out of the bounds. The steps add up to the number of bodies round the
  /// point.
  template <class Visit>
  void cast_out(const Vec3& start, const Visit& visit) const {
    int down = 0;
    int up = 0;
    const bool downward = (start - bounds().min()).minCoeff(&down) < (bounds().max() - start).minCoeff(&up);
    cast(start, downward ? down : up, downward ? -1 : 1, visit);
  }
  [[nodiscard]] bool encloses(const Vec3& point) const;

 private:
  /// Of these levels, those in the lower half each halve the triangles.
  static constexpr int deepest = 64;

  /// A box alone would let a far query reach thousands of the triangles of a curved or tilted face. A flat
  /// cylinder round them hugs such a face.
  struct Node {
    Bounds box;
    Vec3 center = Vec3::Zero();
    Vec3 axis = Vec3::UnitZ();
    double radius = 0;
    double half_height = 0;
    int begin = 0;
    int end = 0;
    /// The second child, or 0 in a leaf. The first follows its parent.
    int second = 0;
    bool hidden = false;

    /// No triangle that is not hidden is nearer.
    [[nodiscard]] double squared_clearance(const Vec3& point) const;
  };
  struct Crossing {
    /// The sign of the triangle's normal along the line, or 0 if the line misses it.
    int facing;
    double ahead;
  };

  void split(std::span<TriangleBox> boxes, int begin, int depth);
  /// Returns the sum of the triangles' areas, each taken in the direction that adds to it.
  Vec3 enclose(int index);
  [[nodiscard]] Crossing crossing(int triangle, const Vec3& start, int axis) const;
  [[nodiscard]] Vec3 nearest_on(int triangle, const Vec3& point) const;
  /// Looks no farther than `limit`.
  [[nodiscard]] Foot search(const Vec3& point, double exact_reach, double limit) const;
  /// Visits the nodes within `squared_reach()`, the nearer child first, and descends if `visit` returns true.
  template <class Reach, class Visit>
  void walk(const Vec3& point, const Reach& squared_reach, const Visit& visit) const;

  Triangles triangles_;
  std::vector<Vec3> normals_;
  std::vector<Node> nodes_;
  /// No other tree has had it, nor this one before its last change.
  std::uint64_t version_;
};

}  // namespace isph::mesh
