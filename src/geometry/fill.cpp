#include "isph/geometry/fill.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "geometry/lattice_region.hpp"
#include "isph/core/errors.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

struct FilledCell {
  LatticeCell cell;
  int fill;
};

double particles_in(double volume, double spacing) { return std::round(volume / std::pow(spacing, 3)); }

/// A fill whose surface can be moved along its normal.
class ElasticFill {
 public:
  ElasticFill(const FillPlan& plan, int fill)
      : plan_(plan), fill_(fill), shape_(plan.fills[fill].shape), embedded_(shape_) {
    if (shape_->faces().empty()) return;
    std::vector<ShapePtr> parts = plan.walls;
    parts.push_back(shape_);
    const Domain& domain = plan.domain;
    for (int axis = 0; axis < 3; ++axis) {
      const Vec3 along = Vec3::Unit(axis);
      if (domain.periodic[axis]) parts.push_back(make_plane(domain.max[axis] * along, -along));
      if (domain.periodic[axis] || domain.mirror[axis])
        parts.push_back(make_plane(domain.min[axis] * along, along));
    }
    embedded_ = make_union(std::move(parts));
  }

  [[nodiscard]] LatticeRegion moved_out(double offset) const {
    return {plan_, fill_, plan_.walls, LatticeRegion::Offset{offset < 0 ? embedded_ : shape_, offset}};
  }
  /// The offset at which the surface passes a point that is in no wall.
  [[nodiscard]] double offset_of(const Vec3& point) const {
    return (shape_->distance_bound(point) < 0 ? embedded_ : shape_)->distance(point);
  }

 private:
  const FillPlan& plan_;
  int fill_;
  ShapePtr shape_;
  /// The shape joined to what it rests on, so that a shrinking bridge keeps its ends on the plates.
  ShapePtr embedded_;
};

/// How far the surface must move outward to hold about `count` particles, to a quarter spacing.
double offset_for_count(const ElasticFill& elastic, double count, double spacing) {
  const auto enough = [&](double offset) { return elastic.moved_out(offset).estimate_count() >= count; };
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

/// The `count` free cells that lie deepest in the fill's shape, or nearest to it.
std::vector<LatticeCell> deepest_cells(const FillPlan& plan, int fill, double count) {
  if (count == 0 || plan.fills[fill].shape->bounds().isEmpty()) return {};
  const ElasticFill elastic(plan, fill);
  const double offset = offset_for_count(elastic, count, plan.spacing);
  std::vector<LatticeCell> cells;
  for (double margin = plan.spacing; std::ssize(cells) < count; margin *= 2) {
    if (margin > 64 * plan.spacing) {
      throw InputError(fmt::format(
          "the fill '{}' needs {} particles for its volume, but the walls and the domain leave room for {}",
          plan.fills[fill].name, count, cells.size()));
    }
    cells = elastic.moved_out(offset + margin).cells();
  }

  // A symmetric shape has whole shells of equal depth. Rounding the depth and drawing lots within the last
  // shell spreads it evenly, where the order of the lattice would fill one side first.
  const Vec3 origin = lattice_origin(plan.domain);
  std::vector<std::tuple<double, std::uint64_t, LatticeCell>> ranked;
  ranked.reserve(cells.size());
  for (const LatticeCell& cell : cells) {
    const double distance = elastic.offset_of(cell_center(cell, origin, plan.spacing));
    ranked.emplace_back(std::round(1024 * distance / plan.spacing), scramble(cell), cell);
  }
  cells.resize(static_cast<std::size_t>(count));
  std::nth_element(ranked.begin(), ranked.begin() + std::ssize(cells), ranked.end());
  for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = std::get<LatticeCell>(ranked[i]);
  return cells;
}

std::vector<Site> number_sites(const FillPlan& plan, const std::vector<FilledCell>& filled) {
  if (filled.empty()) return {};
  LatticeCell low = filled.front().cell;
  LatticeCell high = low;
  for (const FilledCell& entry : filled) {
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], entry.cell[axis]);
      high[axis] = std::max(high[axis], entry.cell[axis]);
    }
  }
  const LatticeCell size{high[0] - low[0] + 1, high[1] - low[1] + 1, high[2] - low[2] + 1};
  if (static_cast<double>(size[0]) * size[1] * size[2] > 0x1p62) {
    throw InputError(fmt::format("the fills are spread over {} x {} x {} spacings, too many to number",
                                 size[0], size[1], size[2]));
  }

  const Vec3 origin = lattice_origin(plan.domain);
  std::vector<Site> sites;
  sites.reserve(filled.size());
  for (const auto& [cell, fill] : filled) {
    const std::int64_t id = cell[0] - low[0] + size[0] * (cell[1] - low[1] + size[1] * (cell[2] - low[2]));
    sites.push_back({cell_center(cell, origin, plan.spacing), id, fill});
  }
  return sites;
}

}  // namespace

Vec3 lattice_origin(const Domain& domain) {
  Vec3 origin = Vec3::Zero();
  for (int axis = 0; axis < 3; ++axis) {
    if (domain.periodic[axis] || domain.mirror[axis]) origin[axis] = domain.min[axis];
  }
  return origin;
}

double estimate_particle_count(const FillPlan& plan) {
  double count = 0;
  std::vector<ShapePtr> taken = plan.walls;
  for (int fill = 0; fill < std::ssize(plan.fills); ++fill) {
    const FillPlan::Region& region = plan.fills[fill];
    const LatticeRegion cells(plan, fill, taken, std::nullopt);
    count += region.volume ? particles_in(*region.volume, plan.spacing) : cells.estimate_count();
    if (!region.volume) taken.push_back(region.shape);
  }
  return count;
}

std::vector<Site> fill_lattice(const FillPlan& plan) {
  std::vector<FilledCell> filled;
  for (int fill = 0; fill < std::ssize(plan.fills); ++fill) {
    const FillPlan::Region& region = plan.fills[fill];
    const std::vector<LatticeCell> cells =
        region.volume ? deepest_cells(plan, fill, particles_in(*region.volume, plan.spacing))
                      : LatticeRegion(plan, fill, plan.walls, std::nullopt).cells();
    if (cells.empty()) {
      throw InputError(
          fmt::format("the fill '{}' holds no particle: it is thinner than the spacing, inside a wall or "
                      "outside the domain",
                      region.name));
    }
    for (const LatticeCell& cell : cells) filled.push_back({cell, fill});
  }

  std::vector<Site> sites = number_sites(plan, filled);
  std::sort(sites.begin(), sites.end(),
            [](const Site& a, const Site& b) { return std::tie(a.id, a.fill) < std::tie(b.id, b.fill); });
  const auto same_cell = [](const Site& a, const Site& b) { return a.id == b.id; };
  sites.erase(std::unique(sites.begin(), sites.end(), same_cell), sites.end());
  return sites;
}

}  // namespace isph
