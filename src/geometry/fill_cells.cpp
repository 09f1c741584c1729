#include "geometry/fill_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "isph/core/errors.hpp"
#include "isph/geometry/shapes.hpp"
#include "isph/geometry/thin_face.hpp"

namespace isph {
namespace {

ShapePtr embedded_in_walls(const FillPlan& plan, const ShapePtr& shape) {
  if (shape->faces().empty()) return shape;
  std::vector<ShapePtr> parts = plan.walls;
  parts.push_back(shape);
  const Domain& domain = plan.domain;
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 along = Vec3::Unit(axis);
    if (domain.periodic[axis]) parts.push_back(make_plane(domain.max[axis] * along, -along));
    if (domain.periodic[axis] || domain.mirror[axis])
      parts.push_back(make_plane(domain.min[axis] * along, along));
  }
  return make_union(std::move(parts));
}

}  // namespace

double particles_in(double volume, double spacing) { return std::round(volume / std::pow(spacing, 3)); }

FillCells::FillCells(const FillPlan& plan, int fill)
    : plan_(plan),
      fill_(fill),
      shape_(plan.fills[fill].shape),
      region_(plan, fill, plan.walls, std::nullopt) {
  const std::optional<double>& volume = plan.fills[fill].volume;
  if (volume ? particles_in(*volume, plan.spacing) == 0 || shape_->bounds().isEmpty()
             : !holds_any(LatticeBlock::everything())) {
    throw InputError(
        fmt::format("the fill '{}' holds no particle: it is thinner than the spacing, inside a wall or "
                    "outside the domain",
                    plan.fills[fill].name));
  }
  if (volume) take_deepest(particles_in(*volume, plan.spacing));
}

Cover FillCells::cover(const LatticeBlock& block) const {
  if (!last_) return region_.cover(block);
  const Cover covered = cover_of_candidates(block);
  return covered == Cover::all && block.count() == 1 && rank_of(block.first) > *last_ ? Cover::none : covered;
}

bool FillCells::holds_any(const LatticeBlock& block) const {
  const Cover covered = region_.cover(block);
  if (covered != Cover::some) return covered == Cover::all;
  return std::ranges::any_of(block.halves(), [&](const LatticeBlock& half) { return holds_any(half); });
}

LatticeRegion FillCells::moved_out(double offset) const {
  return {plan_, fill_, plan_.walls, LatticeRegion::Offset{offset < 0 ? embedded_ : shape_, offset}};
}

double FillCells::offset_of(const Vec3& point) const {
  return (shape_->distance_bound(point) < 0 ? embedded_ : shape_)->distance(point);
}

double FillCells::shell_of(double offset) const { return std::round(1024 * offset / plan_.spacing); }

bool FillCells::is_behind_wall(const Vec3& point, double offset) const {
  return std::ranges::any_of(plan_.walls, [&](const ShapePtr& wall) {
    const std::optional<ThinFace> face =
        wall->half_space() ? std::nullopt : find_thin_face(*wall, point, offset, offset + plan_.spacing);
    return face &&
           offset * shape_->normal(point).dot(face->normal) > face->from_middle() - 1e-3 * plan_.spacing;
  });
}

FillCells::Rank FillCells::rank_of(const LatticeCell& cell) const {
  const Vec3 point = cell_center(cell, lattice_origin(plan_.domain), plan_.spacing);
  const double offset = offset_of(point);
  return {offset > 0 && is_behind_wall(point, offset) ? HUGE_VAL : shell_of(offset), scramble(cell)};
}

double FillCells::offset_for_count(double count) const {
  const double spacing = plan_.spacing;
  const auto enough = [&](double offset) { return moved_out(offset).estimate_count() >= count; };
  // Even a single row of particles is no longer than this.
  const double farthest = (count + 1000) * spacing;
  double low = -spacing;
  double high = spacing;
  while (enough(low)) low *= 2;
  while (high < farthest && !enough(high)) high *= 2;
  while (high - low > spacing / 4) {
    const double middle = (low + high) / 2;
    (enough(middle) ? high : low) = middle;
  }
  return high;
}

Cover FillCells::cover_of_candidates(const LatticeBlock& block) const {
  const Cover covered = region_.cover(block);
  if (covered != Cover::all || block.count() == 1) return covered;
  const auto [middle, reach] = region_.ball_round(block);
  return offset_of(middle) + reach < core_ ? Cover::all : Cover::some;
}

template <class Visit>
void FillCells::for_each_candidate(const LatticeBlock& block, const Visit& visit) const {
  const Cover covered = cover_of_candidates(block);
  if (covered == Cover::all) visit(block);
  if (covered != Cover::some) return;
  for (const LatticeBlock& half : block.halves()) for_each_candidate(half, visit);
}

void FillCells::take_deepest(double count) {
  embedded_ = embedded_in_walls(plan_, shape_);
  const double offset = offset_for_count(count);
  double room = 0;
  for (int margin = 1; margin <= 64; margin *= 2) {
    region_ = moved_out(offset + margin * plan_.spacing);
    core_ = offset - margin * plan_.spacing;
    // Outside the shape, each cell may be behind a wall.
    if (!std::ranges::all_of(plan_.walls,
                             [](const ShapePtr& wall) { return wall->half_space().has_value(); }))
      core_ = std::min(core_, 0.0);
    std::map<double, double> shell_sizes;
    for_each_candidate(LatticeBlock::everything(), [&](const LatticeBlock& block) {
      const double in_core = shell_of(core_);
      shell_sizes[block.count() > 1 ? in_core : std::max(in_core, rank_of(block.first).first)] +=
          block.count();
    });
    room = 0;
    for (const auto& entry : shell_sizes) {
      const double shell = entry.first;
      if (std::isinf(shell)) break;
      const double wanted = count - room;
      room += entry.second;
      if (room < count) continue;
      if (shell == shell_of(core_)) break;  // the core alone is too large
      std::vector<std::uint64_t> lots;
      for_each_candidate(LatticeBlock::everything(), [&](const LatticeBlock& block) {
        if (block.count() == 1 && rank_of(block.first).first == shell) lots.push_back(scramble(block.first));
      });
      std::ranges::sort(lots);
      last_ = {shell, lots[static_cast<std::size_t>(wanted) - 1]};
      return;
    }
  }
  throw InputError(fmt::format(
      "the fill '{}' needs {} particles for its volume, but the walls and the domain leave room for {}",
      plan_.fills[fill_].name, count, room));
}

}  // namespace isph
