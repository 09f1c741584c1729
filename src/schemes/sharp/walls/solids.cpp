#include "schemes/sharp/walls/solids.hpp"

#include <algorithm>
#include <utility>

#include "isph/geometry/shapes.hpp"
#include "schemes/sharp/walls/kernel_integrals.hpp"

namespace isph::sharp {
namespace {

/// Walls that move through each other are counted twice where they overlap.
constexpr double most_solid_mass = 0.95;

double flux_of(const EquivalentPlane& plane) {
  const KernelIntegrals& integrals = KernelIntegrals::instance();
  return integrals.beyond_plane(plane.distance).flux *
         integrals.continuum_flux(std::min(plane.distance, 0.0)) / integrals.continuum_flux(0);
}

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
    for (int axis = 0; axis < 3; ++axis) has_images_[axis] |= has_image(wall, axis);
  }
  place();
}

void Solids::place() {
  std::vector<Bounds> boxes;
  group_of_box_.clear();
  for (Group& group : std::span(groups_).subspan(1)) {
    group.pose = state_.wall_poses[group.wall];
    group.inverse = group.pose.inverse();
    group.center = group.pose * model_.walls[group.wall].motion->center;
    group.tiling = model_.walls[group.wall].motion->tiling_at(group.pose);
    add_boxes(static_cast<int>(&group - groups_.data()), boxes);
  }
  moving_boxes_ = BoxTree(boxes);
}

// A wall that is small beside a period has a box for each image by the domain, so that many such cost no more
// than they would without the period.
void Solids::add_boxes(int index, std::vector<Bounds>& boxes) {
  const Group& group = groups_[index];
  const Eigen::AngleAxisd turn(group.pose.rotation());
  const ShapePtr turned = rotated(model_.walls[group.wall].shape, turn.axis(), turn.angle(), Vec3::Zero());
  std::vector<Bounds> own{translated(turned, group.pose.translation())->bounds()};
  for (int axis = 0; axis < 3; ++axis) {
    const double period = group.tiling.period[axis];
    if (period == 0) continue;
    for (Bounds box : std::exchange(own, {})) {
      if (!(box.sizes()[axis] + 2 * longest_reach < period)) {
        box.min()[axis] = -HUGE_VAL;
        box.max()[axis] = HUGE_VAL;
        own.push_back(box);
        continue;
      }
      const Vec3 step = period * Vec3::Unit(axis);
      box.translate(-std::floor((box.center()[axis] - model_.domain.min[axis]) / period) * step);
      own.insert(own.end(), {box.translated(-step), box, box.translated(step)});
    }
  }
  boxes.insert(boxes.end(), own.begin(), own.end());
  group_of_box_.resize(boxes.size(), index);
}

template <class Visit>
void Solids::for_each_group_felt(const Vec3& point, const Visit& visit) const {
  for_each_group_near(point, support, [&](int index) { visit(index, point, Vec3::Ones()); });
  const Vec3 heights = point - model_.domain.min;
  unsigned near = 0;
  for (unsigned axis = 0; axis < 3; ++axis)
    near |= has_images_[axis] && heights[axis] < support ? 1U << axis : 0;
  for (unsigned axes = near; axes != 0; axes = (axes - 1) & near) {
    const Eigen::Array<bool, 3, 1> is_mirrored((axes & 1U) != 0, (axes & 2U) != 0, (axes & 4U) != 0);
    const Vec3 image = is_mirrored.select(point - 2 * heights, point);
    for_each_group_near(image, support, [&](int index) {
      if (index == 0) return;
      for (int axis = 0; axis < 3; ++axis) {
        if (is_mirrored[axis] && !has_image(groups_[index].wall, axis)) return;
      }
      visit(index, image, is_mirrored.select(-Vec3::Ones(), Vec3::Ones()));
    });
  }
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
  for_each_group_felt(point, [&](int index, const Vec3& image, const Vec3& flip) {
    const Group& group = groups_[index];
    const Vec3 local = group.local(image);
    const NearestWall nearest = group.field.nearest(local, support);
    if (nearest.distance >= support) return;
    const std::optional<EquivalentPlane> plane = group.field.equivalent_plane(local, nearest);
    is_tabulated = is_tabulated && plane;
    if (!plane) return;
    const BeyondPlane solid = integrals.beyond_plane(plane->distance);
    // In a corner over half of the kernel may be solid, and the equivalent plane then lies behind the point.
    const double behind = std::min(plane->distance, 0.0);
    const Vec3 flux = flux_of(*plane) * group.turned(plane->direction);
    sum.mass = std::min(sum.mass + solid.mass + integrals.continuum_mass(behind) - 0.5, most_solid_mass);
    sum.flux += flip.cwiseProduct(flux);
    sum.inflow += flux.dot(group.velocity_at(image));
    if (flip.minCoeff() < 0) {
      sum.moving_count += 2;  // so that the image is not left out
      return;
    }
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

void Solids::for_each_moving_flux(
    const Vec3& point, const std::function<void(int wall, const Vec3& flux, const Vec3& arm)>& visit) const {
  for_each_group_felt(point, [&](int index, const Vec3& image, const Vec3& /*flip*/) {
    const Group& group = groups_[index];
    if (group.wall < 0) return;
    const Vec3 local = group.local(image);
    const NearestWall nearest = group.field.nearest(local, support);
    if (nearest.distance >= support) return;
    if (const std::optional<EquivalentPlane> plane = group.field.equivalent_plane(local, nearest))
      visit(group.wall, flux_of(*plane) * group.turned(plane->direction), arm(group.wall, image));
  });
}

void Solids::tabulate(const std::vector<Vec3>& points) {
  std::vector<std::vector<WallTable::Cell>> cells(groups_.size());
  for (const Vec3& point : points) {
    for_each_group_felt(point, [&](int index, const Vec3& image, const Vec3& /*flip*/) {
      const Group& group = groups_[index];
      const Vec3 local = group.local(image);
      const NearestWall nearest = group.field.nearest(local, support);
      if (nearest.distance < support && !group.field.equivalent_plane(local, nearest))
        cells[index].push_back(WallTable::cell_of(local));
    });
  }
  for (std::size_t index = 0; index < groups_.size(); ++index)
    groups_[index].field.tabulate(std::move(cells[index]));
}

}  // namespace isph::sharp
