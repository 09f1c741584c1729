#include "advice/narrow_walls.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "isph/core/ranks.hpp"
#include "isph/geometry/box_tree.hpp"
#include "isph/geometry/thin_face.hpp"

namespace isph {
namespace {

// In spacings.
constexpr double least_resolved_gap = 6;
/// No particle passes nearer to a wall.
constexpr double least_clearance = 0.2;

/// The case's walls, of which only those near a point are asked about it.
class Walls {
 public:
  struct Nearest {
    const Shape* shape;
    double distance;
  };

  explicit Walls(const Case& setup) : setup_(setup) {
    std::vector<Bounds> boxes(setup.walls.size());
    std::ranges::transform(setup.walls, boxes.begin(), [](const Wall& wall) { return wall.shape->bounds(); });
    boxes_ = BoxTree(boxes);
  }

  /// No shape, at the distance `reach`, if none is nearer.
  [[nodiscard]] Nearest nearest(const Vec3& point, double reach) const {
    Nearest best{nullptr, reach};
    boxes_.for_each_near(point, reach, [&](int wall) {
      const Shape& shape = *setup_.walls[wall].shape;
      const double distance = shape.distance_within(point, reach);
      if (distance < best.distance) best = {&shape, distance};
    });
    return best;
  }

 private:
  const Case& setup_;
  BoxTree boxes_;
};

/// How far it is from a point on a wall, along `direction`, to a face that looks the opposite way; infinite
/// if further than `limit`.
double distance_across(const Walls& walls, double spacing, const Vec3& start, const Vec3& direction,
                       bool through_solid, double limit) {
  const Vec3 facing = through_solid ? Vec3(-direction) : direction;
  for (int quarter = 1; quarter < 4 * limit; ++quarter) {
    const Vec3 point = start + quarter * spacing / 4 * direction;
    const auto [shape, distance] = walls.nearest(point, 2 * spacing);
    if ((distance < 0) == through_solid) {
      quarter += std::max(static_cast<int>(4 * std::min(std::abs(distance) / spacing, limit)) - 1, 0);
      continue;
    }
    if (shape == nullptr || shape->normal(point).dot(facing) > -0.95) break;  // a corner or a wedge
    return quarter / 4.0 - std::abs(distance) / spacing;
  }
  return HUGE_VAL;
}

/// The part of a box that liquid can get to from its sites without passing a wall, on a grid.
class Reach {
 public:
  Reach(const Case& setup, const Walls& walls, const Bounds& view, const std::vector<Site>& sites)
      : setup_(setup),
        walls_(walls),
        corner_(view.min()),
        counts_((view.sizes() / std::max(setup.spacing, view.sizes().maxCoeff() / most_cells))
                    .array()
                    .ceil()
                    .max(1)
                    .cast<int>()),
        step_(view.sizes().array() / counts_.cast<double>()),
        reached_(counts_.prod()) {
    for (const Site& site : sites) {
      const Eigen::Array3i cell = cell_of(site.position);
      if (reached_[index_of(cell)] == 0 && is_clear(site.position, center_of(cell)))
        reached_[index_of(cell)] = 1;
    }
    ranks::max_each(std::span(reached_));
    std::vector<Eigen::Array3i> open;
    for (int i = 0; i < counts_.prod(); ++i) {
      if (reached_[i] != 0)
        open.emplace_back(i % counts_.x(), i / counts_.x() % counts_.y(), i / counts_.x() / counts_.y());
    }
    while (!open.empty()) {
      const Eigen::Array3i cell = open.back();
      open.pop_back();
      for (int way = 0; way < 6; ++way) {
        Eigen::Array3i next = cell;
        next[way / 2] += way % 2 == 0 ? 1 : -1;
        if (!holds(next) || reached_[index_of(next)] != 0 || !is_clear(center_of(cell), center_of(next)))
          continue;
        reached_[index_of(next)] = 1;
        open.push_back(next);
      }
    }
  }

  [[nodiscard]] bool includes(const Vec3& point) const {
    if (!Bounds(setup_.domain.min, setup_.domain.max).contains(point)) return false;
    for (int i = 0; i < 27; ++i) {
      const Eigen::Array3i cell = cell_of(point) + Eigen::Array3i(i % 3, i / 3 % 3, i / 9) - 1;
      if (holds(cell) && reached_[index_of(cell)] != 0 && is_clear(point, center_of(cell))) return true;
    }
    return false;
  }

 private:
  /// Along the longest side.
  static constexpr int most_cells = 40;

  [[nodiscard]] bool holds(const Eigen::Array3i& cell) const {
    return (cell >= 0).all() && (cell < counts_).all();
  }
  [[nodiscard]] int index_of(const Eigen::Array3i& cell) const {
    return (cell.z() * counts_.y() + cell.y()) * counts_.x() + cell.x();
  }
  [[nodiscard]] Vec3 center_of(const Eigen::Array3i& cell) const {
    return corner_.array() + (cell.cast<double>() + 0.5) * step_;
  }
  [[nodiscard]] Eigen::Array3i cell_of(const Vec3& point) const {
    return ((point - corner_).array() / step_).max(0).min(counts_.cast<double>() - 1).cast<int>();
  }
  [[nodiscard]] bool is_clear(const Vec3& from, const Vec3& to) const {
    const double length = (to - from).norm();
    for (double way = 0; way < length;) {
      const double clearance = walls_.nearest(from + way / length * (to - from), 2 * setup_.spacing).distance;
      if (clearance < least_clearance * setup_.spacing) return false;
      way += clearance;
    }
    return true;
  }

  const Case& setup_;
  const Walls& walls_;
  Vec3 corner_;
  Eigen::Array3i counts_;
  Eigen::Array3d step_;
  std::vector<int> reached_;
};

}  // namespace

// Looks at the faces that are nearest to a grid of points in and around the liquid.
std::vector<std::string> warnings_of_narrow_walls(const Case& setup, const std::vector<Site>& sites) {
  std::vector<std::string> warnings;
  const double least_wall_thickness = traits_of(setup.scheme).least_wall_thickness;
  constexpr int samples = 13;
  Bounds liquid;
  for (const Site& site : sites) liquid.extend(site.position);
  liquid = ranks::combine(liquid, [](Bounds& all, const Bounds& next) { all.extend(next); });
  const Vec3 margin = Vec3::Constant(liquid.sizes().maxCoeff() / 2 + setup.spacing);
  const Bounds view =
      Bounds(liquid.min() - margin, liquid.max() + margin).intersection({setup.domain.min, setup.domain.max});
  const Walls walls(setup);
  std::optional<Reach> reach;
  for (const Wall& wall : setup.walls) {
    if (std::ranges::count(setup.inlets, wall.name, &Inlet::name) > 0) continue;  // it only backs an inlet
    double gap = HUGE_VAL;
    double thickness = HUGE_VAL;
    for (int sample = 0; sample < samples * samples * samples; ++sample) {
      const Eigen::Array3i index(sample / (samples * samples), sample / samples % samples, sample % samples);
      Vec3 point = view.min().array() + (index.cast<double>() + 0.5) / samples * view.sizes().array();
      const Vec3 normal = wall.shape->normal(point);
      point -= wall.shape->distance(point) * normal;
      if (std::abs(wall.shape->distance(point)) > 0.1 * setup.spacing ||
          walls.nearest(point + setup.spacing / 4 * normal, setup.spacing).distance <= 0) {
        continue;
      }
      const double width = distance_across(walls, setup.spacing, point, normal, false, least_resolved_gap);
      const double depth = distance_across(walls, setup.spacing, point, -normal, true, least_wall_thickness);
      if (width >= gap && depth >= thickness) continue;
      if (!reach) reach.emplace(setup, walls, view, sites);
      if (!reach->includes(point + std::min(width, 1.0) / 2 * setup.spacing * normal)) continue;
      gap = std::min(gap, width);
      thickness = std::min(thickness, depth);
    }
    if (std::isfinite(gap)) {
      warnings.push_back(
          fmt::format("a gap at '{}' is {:.2g} spacings wide, and flow and menisci in one under {} are "
                      "not resolved: refine the spacing",
                      wall.name, gap, least_resolved_gap));
    }
    if (std::isfinite(thickness)) {
      warnings.push_back(
          fmt::format("'{}' is {:.2g} spacings thick, and one under {} may not hold the liquid back: "
                      "thicken it or refine the spacing",
                      wall.name, thickness, least_wall_thickness));
    }
  }
  return warnings;
}

}  // namespace isph
