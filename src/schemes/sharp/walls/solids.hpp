#pragma once

#include <optional>
#include <vector>

#include "isph/physics/state.hpp"
#include "schemes/sharp/walls/wall_table.hpp"

namespace isph::sharp {

/// All the solid within a point's support.
struct SolidSample {
  NearestWall nearest;
  /// Of the plane that holds as much of the kernel as the nearest rigid group of walls does.
  double plane_distance = support;
  double mass = 0;
  /// The sum of -f r over the solid, which points into the liquid.
  Vec3 flux = Vec3::Zero();
  /// The same sum times the solid's velocity.
  double inflow = 0;
  /// Of the walls within the support: how many move, and the sum for one of those.
  int moving_count = 0;
  int moving_wall = -1;
  Vec3 moving_flux = Vec3::Zero();
  /// See ThinFace::barrier. Zero if no thin wall is near.
  Vec3 barrier = Vec3::Zero();
};

/// The walls where they are now, and how they move. Walls at rest share one table of the kernel's integrals,
/// and each that moves has its own, in its own frame.
class Solids {
 public:
  /// The state must outlive this.
  Solids(const Model& model, State& state);

  [[nodiscard]] const Wall& operator[](int wall) const { return model_.walls[wall]; }
  [[nodiscard]] std::span<const Wall> all() const { return model_.walls; }
  [[nodiscard]] bool any_moves() const { return groups_.size() > 1; }
  /// Whether it moves beside the mirror plane of an axis.
  [[nodiscard]] bool has_image(int wall, int axis) const {
    const std::optional<Motion>& motion = model_.walls[wall].motion;
    return motion && motion->has_image[axis];
  }
  /// Takes up poses that were changed from outside.
  void place();
  /// Of a wall that moves, about its centre of rotation.
  void set_velocity(int wall, const Vec3& velocity, const Vec3& angular_velocity);
  void advance(double dt);

  /// Exact within `reach`, and a lower bound beyond it.
  [[nodiscard]] double distance(int wall, const Vec3& point, double reach) const;
  /// Likewise. Beyond `reach` it names any wall.
  [[nodiscard]] NearestWall nearest(const Vec3& point, double reach) const;
  [[nodiscard]] Vec3 normal(int wall, const Vec3& point) const;
  /// Of the wall's rigid motion, continued to any point.
  [[nodiscard]] Vec3 velocity(int wall, const Vec3& point) const;
  [[nodiscard]] const Vec3& angular_velocity(int wall) const { return group_of(wall).angular_velocity; }
  [[nodiscard]] const Vec3& center_velocity(int wall) const { return group_of(wall).velocity; }
  [[nodiscard]] const Eigen::Isometry3d& pose(int wall) const { return group_of(wall).pose; }
  /// Of its rotation, where that is now.
  [[nodiscard]] const Vec3& center(int wall) const { return group_of(wall).center; }
  /// Where the wall's point that is here now was at t = 0.
  [[nodiscard]] Vec3 to_own_frame(int wall, const Vec3& point) const;
  /// To the point from the wall's centre of rotation, or the origin if it is at rest; in a periodic box, from
  /// that of the image that the point is by.
  [[nodiscard]] Vec3 arm(int wall, const Vec3& point) const;

  /// Within this reach, no wall is visited twice.
  static constexpr double longest_reach = 2 * support;
  /// Calls `visit(wall)` for all that may be within `reach`.
  template <class Visit>
  void for_each_near(const Vec3& point, double reach, const Visit& visit) const {
    for_each_group_near(point, reach, [&](int index) {
      groups_[index].field.for_each_near(groups_[index].local(point), reach, visit);
    });
  }

  /// Empty if a table has yet to be filled there.
  [[nodiscard]] std::optional<SolidSample> sample(const Vec3& point) const;
  /// Calls `visit(wall, flux, arm)` for each wall that moves within a point's support, where `sample` gave a
  /// value. A wall's mirror image gives those of the point's image.
  void for_each_moving_flux(
      const Vec3& point, const std::function<void(int wall, const Vec3& flux, const Vec3& arm)>& visit) const;
  /// Fills the tables round these points.
  void tabulate(const std::vector<Vec3>& points);

 private:
  struct Group {
    /// The one that moves; negative for the group at rest.
    int wall;
    WallTable field;
    Eigen::Isometry3d pose = Eigen::Isometry3d::Identity();
    Eigen::Isometry3d inverse = Eigen::Isometry3d::Identity();
    Vec3 center = Vec3::Zero();
    Tiling tiling = {};
    Vec3 velocity = Vec3::Zero();
    Vec3 angular_velocity = Vec3::Zero();

    [[nodiscard]] Vec3 local(const Vec3& point) const {
      return wall < 0 ? point : inverse * tiling.fold(point);
    }
    [[nodiscard]] Vec3 turned(const Vec3& vector) const { return wall < 0 ? vector : pose.linear() * vector; }
    [[nodiscard]] Vec3 velocity_at(const Vec3& point) const {
      return velocity + angular_velocity.cross(tiling.fold(point) - center);
    }
  };

  [[nodiscard]] const Group& group_of(int wall) const { return groups_[group_of_wall_[wall]]; }
  /// The group at rest is always among them.
  template <class Visit>
  void for_each_group_near(const Vec3& point, double reach, const Visit& visit) const {
    visit(0);
    moving_boxes_.for_each_near(point, reach, [&](int place) { visit(group_of_box_[place]); });
  }

  /// Calls `visit(index, image, flip)` for the groups in a point's support, and for their mirror images with
  /// the point's image.
  template <class Visit>
  void for_each_group_felt(const Vec3& point, const Visit& visit) const;
  void add_boxes(int index, std::vector<Bounds>& boxes);

  const Model& model_;
  State& state_;
  std::vector<Group> groups_;
  std::vector<int> group_of_wall_;
  /// Round all groups but the first, where they are now.
  BoxTree moving_boxes_;
  std::vector<int> group_of_box_;
  /// Whether any group has an image in the mirror plane of each axis.
  std::array<bool, 3> has_images_{};
};

}  // namespace isph::sharp
