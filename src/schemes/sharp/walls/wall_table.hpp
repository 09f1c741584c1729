#pragma once

#include <array>
#include <limits>
#include <map>
#include <span>
#include <vector>

#include "isph/geometry/box_tree.hpp"
#include "isph/geometry/thin_face.hpp"
#include "isph/physics/model.hpp"
#include "schemes/sharp/constants.hpp"

namespace isph::sharp {

struct NearestWall {
  /// Its place in the model; negative, at an infinite distance, if there are no walls.
  int wall = -1;
  double distance = std::numeric_limits<double>::infinity();

  /// Of two that are equally near, the first in the model counts.
  bool operator<(const NearestWall& other) const {
    return std::pair(distance, wall) < std::pair(other.distance, other.wall);
  }
};

/// The solid within a point's support, as the plane that holds as much of the kernel.
struct EquivalentPlane {
  double distance;
  /// The kernel's gradient integrated over the solid, over that of the plane: the unit normal by a flat
  /// face, shorter in a corner and zero midway between two plates.
  Vec3 direction;
  /// See ThinFace::barrier. Zero if no thin wall is near.
  Vec3 barrier = Vec3::Zero();
};

/// The kernel's integral over some walls that do not move against each other. Beside a lone plane it is
/// known; elsewhere it is tabulated on a sparse grid as liquid comes near. The equivalent distance is linear
/// beside a flat face, so a grid as coarse as the particles' interpolates it exactly. What lies behind a thin
/// wall counts as solid.
class WallTable {
 public:
  using Cell = std::array<int, 3>;

  /// `members` are places in `walls`, in rising order.
  WallTable(std::span<const Wall> walls, const std::vector<int>& members);

  /// Exact within `reach`, and a lower bound beyond it, with any of the walls.
  [[nodiscard]] NearestWall nearest(const Vec3& point, double reach) const;
  /// Calls `visit(wall)` for all that may be within `reach`.
  template <class Visit>
  void for_each_near(const Vec3& point, double reach, const Visit& visit) const {
    boxes_.for_each_near(point, reach, [&](int member) { visit(members_[member].wall); });
  }
  /// Empty if the point's cell has yet to be tabulated.
  [[nodiscard]] std::optional<EquivalentPlane> equivalent_plane(const Vec3& point,
                                                                const NearestWall& nearest) const;
  [[nodiscard]] static Cell cell_of(const Vec3& point);
  /// `cells` may repeat.
  void tabulate(std::vector<Cell> cells);

 private:
  static constexpr int cell_width = 4;
  static constexpr int nodes_across = cell_width + 1;

  struct Member {
    int wall;
    const Shape* shape;
    std::optional<HalfSpace> plane;

    [[nodiscard]] double distance(const Vec3& point, double reach) const {
      return plane ? plane->normal.dot(point - plane->point) : shape->distance_within(point, reach);
    }
  };
  struct Table {
    /// Direction and distance at each node.
    std::array<Eigen::Vector4f, static_cast<std::size_t>(nodes_across) * nodes_across * nodes_across> nodes;
    bool near_thin_wall = false;
  };

  [[nodiscard]] std::optional<ThinFace> nearest_thin_face(const Vec3& point) const;
  void integrate(const Cell& cell, Table& table) const;

  std::span<const Wall> walls_;
  std::vector<Member> members_;
  BoxTree boxes_;
  std::map<Cell, Table> cells_;
};

}  // namespace isph::sharp
