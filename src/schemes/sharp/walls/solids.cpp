#include "schemes/sharp/walls/solids.hpp"

#include <algorithm>

#include "schemes/sharp/walls/kernel_integrals.hpp"

namespace isph::sharp {
namespace {

/// Walls that move through each other are counted twice where they overlap.
constexpr double most_solid_mass = 0.95;

}  // namespace

Solids::Solids(const Model& model, State& state) : model_(model), state_(state) {
  const int count = static_cast<int>(model.walls.size());
  std::vector<int> resting;
  for (int wall = 0; wall < count; ++wall) {
    if (!model.walls[wall].motion) resting.push_back(wall);
  }
  groups_.push_back({-1, WallTable(model.walls, resting)});
  for (int wall = 0; wall < count; ++wall) {
    const bool moves = model.walls[wall].motion.has_value();
    group_of_wall_.push_back(moves ? static_cast<int>(groups_.size()) : 0);
    if (moves) groups_.push_back({wall, WallTable(model.walls, {wall})});
  }
  place();
}

void Solids::place() {
  std::vector<Bounds> boxes;
  for (Group& group : std::span(groups_).subspan(1)) {
    group.pose = state_.wall_poses[group.wall];
    group.inverse = group.pose.inverse();
    group.center = group.pose * model_.walls[group.wall].motion->center;
    group.tiling = model_.walls[group.wall].motion->tiling_at(group.pose);
    boxes.push_back(shape_in_place(model_.walls[group.wall], group.pose)->bounds());
  }
  moving_boxes_ = BoxTree(boxes);
}

void Solids::set_velocity(int wall, const Vec3& velocity, const Vec3& angular_velocity) {
  Group& group = groups_[group_of_wall_[wall]];
  group.velocity = velocity;
  group.angular_velocity = angular_velocity;
}

void Solids::advance(double dt) {
  for (const Group& group : std::span(groups_).subspan(1)) {
    const Eigen::AngleAxisd turn(dt * group.angular_velocity.norm(), group.angular_velocity.normalized());
    state_.wall_poses[group.wall] = Eigen::Translation3d(group.center + dt * group.velocity) * turn *
                                    Eigen::Translation3d(-group.center) * group.pose;
  }
  place();
}

double Solids::distance(int wall, const Vec3& point, double reach) const {
  return model_.walls[wall].shape->distance_within(to_own_frame(wall, point), reach);
}

NearestWall Solids::nearest(const Vec3& point, double reach) const {
  if (model_.walls.empty()) return {};
  NearestWall best{0, reach};
  for_each_group_near(point, reach, [&](int index) {
    best = std::min(best, groups_[index].field.nearest(groups_[index].local(point), reach));
  });
  return best;
}

Vec3 Solids::normal(int wall, const Vec3& point) const {
  return group_of(wall).turned(model_.walls[wall].shape->normal(to_own_frame(wall, point)));
}

Vec3 Solids::velocity(int wall, const Vec3& point) const { return group_of(wall).velocity_at(point); }

Vec3 Solids::to_own_frame(int wall, const Vec3& point) const { return group_of(wall).local(point); }

Vec3 Solids::arm(int wall, const Vec3& point) const {
  return group_of(wall).tiling.fold(point) - group_of(wall).center;
}

std::optional<SolidSample> Solids::sample(const Vec3& point) const {
  const KernelIntegrals& integrals = KernelIntegrals::instance();
  SolidSample sum;
  bool is_tabulated = true;
  for_each_group_near(point, support, [&](int index) {
    const Group& group = groups_[index];
    const Vec3 local = group.local(point);
    const NearestWall nearest = group.field.nearest(local, support);
    if (nearest.distance >= support) return;
    const std::optional<EquivalentPlane> plane = group.field.equivalent_plane(local, nearest);
    is_tabulated = is_tabulated && plane;
    if (!plane) return;
    const BeyondPlane solid = integrals.beyond_plane(plane->distance);
    // In a corner over half of the kernel may be solid, and the equivalent plane then lies behind the point.
    const double behind = std::min(plane->distance, 0.0);
    const Vec3 flux = solid.flux * integrals.continuum_flux(behind) / integrals.continuum_flux(0) *
                      group.turned(plane->direction);
    sum.mass = std::min(sum.mass + solid.mass + integrals.continuum_mass(behind) - 0.5, most_solid_mass);
    sum.flux += flux;
    sum.inflow += flux.dot(group.velocity_at(point));
    if (group.wall >= 0) {
      ++sum.moving_count;
      sum.moving_wall = group.wall;
      sum.moving_flux = flux;
    }
    if (plane->barrier.squaredNorm() > sum.barrier.squaredNorm()) sum.barrier = group.turned(plane->barrier);
    if (nearest.distance < sum.nearest.distance) {
      sum.nearest = nearest;
      sum.plane_distance = plane->distance;
    }
  });
  return is_tabulated ? std::optional(sum) : std::nullopt;
}

void Solids::tabulate(const std::vector<Vec3>& points) {
  std::vector<std::vector<WallTable::Cell>> cells(groups_.size());
  for (const Vec3& point : points) {
    for_each_group_near(point, support, [&](int index) {
      const Group& group = groups_[index];
      const Vec3 local = group.local(point);
      const NearestWall nearest = group.field.nearest(local, support);
      if (nearest.distance < support && !group.field.equivalent_plane(local, nearest))
        cells[index].push_back(WallTable::cell_of(local));
    });
  }
  for (std::size_t index = 0; index < groups_.size(); ++index)
    groups_[index].field.tabulate(std::move(cells[index]));
}

}  // namespace isph::sharp
