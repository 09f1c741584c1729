#include "schemes/sharp/effects/gas/survey.hpp"

#include <algorithm>
#include <queue>

#include "isph/geometry/shapes.hpp"
#include "schemes/sharp/surface/labels.hpp"

namespace isph::sharp {
namespace {

/// A cell is gas if its centre is this far from all particles, which no gap in the packing is,
constexpr double liquid_clearance = 1;
/// and this far from all walls, so that none lies between two such cells.
constexpr double wall_clearance = 0.501;
/// A marker's gas is looked for this far above it.
constexpr double seed_height = 1;
/// Gas that fills more bricks than this, which is 400 spacings cubed, counts as open.
constexpr std::size_t most_closed_bricks = 1 << 20;
/// Walls that have no end may meet this many times as far out as all else reaches.
constexpr double farthest_meeting = 4;

/// What the particles of one rank give to a brick.
struct MarkedBrick {
  BrickKey key;
  CellSet liquid;
  CellSet seeds;
};

Vec3 seed_of(const Geometry& geometry, int a) {
  return geometry.surface.band.surface_point(a) + seed_height * geometry.surface.band.normal[a];
}

/// In order of their keys. The liquid beneath the band is marked only if that is asked for.
std::vector<MarkedBrick> mark_bricks(const Geometry& geometry, const BrickGrid& grid, bool marks_bulk) {
  const Surface& surface = geometry.surface;
  std::vector<MarkedBrick> marked = ranks::gather_to_all(parallel_collect<MarkedBrick>(
      geometry.particles.liquid_count(), [&](int a, std::vector<MarkedBrick>& found) {
        if (!marks_bulk && surface.band.depth[a] >= support && surface.sums.resolved[a] == 1) return;
        // Particles in a row are near each other.
        const auto brick = [&](const BrickKey& key) -> MarkedBrick& {
          const auto last = std::find_if(found.rbegin(), found.rend(),
                                         [&](const MarkedBrick& one) { return one.key == key; });
          return last != found.rend() ? *last : found.emplace_back(MarkedBrick{key, 0, 0});
        };
        grid.for_each_cell_near(
            geometry.particles.position[a], liquid_clearance,
            [&](const BrickGrid::Cells& cell, const Vec3&) { brick(cell.key).liquid |= cell.set; });
        if (surface.sums.exposure[a] == 0) return;
        const BrickGrid::Cells seed = grid.cell_at(seed_of(geometry, a));
        if (seed.set != 0) brick(seed.key).seeds |= seed.set;
      }));
  std::ranges::sort(marked, {}, &MarkedBrick::key);
  std::vector<MarkedBrick> joined;
  for (const MarkedBrick& brick : marked) {
    if (joined.empty() || joined.back().key != brick.key) joined.push_back({brick.key, 0, 0});
    joined.back().liquid |= brick.liquid;
    joined.back().seeds |= brick.seeds;
  }
  return joined;
}

/// Whether any cell of a core has all of its neighbours in it, or behind a mirror plane.
bool has_inner_cell(const BrickGrid& grid, const std::vector<BrickGrid::Cells>& core) {
  BrickMap<CellSet> sets;
  for (const auto& [key, set] : core) sets[key] |= set;
  return std::ranges::any_of(sets, [&](const auto& entry) {
    CellSet rim = 0;
    for (int axis = 0; axis < 3; ++axis) {
      rim |= grid.widened(~entry.second, axis);
      for (const int side : {0, 1}) {
        BrickGrid::Cells next = grid.across({entry.first, ~CellSet{0}}, axis, side);
        if (const auto found = sets.find(next.key); found != sets.end()) next.set &= ~found->second;
        rim |= grid.across(next, axis, 1 - side).set;
      }
    }
    return ~rim != 0;
  });
}

}  // namespace

class Surveyor::Flood {
 public:
  Flood(const Surveyor& surveyor, const Solids& solids, const std::vector<MarkedBrick>& marked)
      : surveyor_(surveyor), grid_(surveyor.grid_), solids_(solids) {
    Bounds liquid;
    for (const MarkedBrick& brick : marked) {
      bricks_[brick.key].liquid = brick.liquid;
      liquid.extend(grid_.center(brick.key));
    }
    middle_ = liquid.center();
    horizon_ = surveyor.horizon(solids, liquid);
  }

  /// Floods from each of these cells that no flood has reached.
  void spread_from(const BrickGrid::Cells& seeds, std::vector<GasRegion>& regions) {
    const Brick& brick = brick_at(seeds.key);
    while (const CellSet fresh = seeds.set & brick.clear & ~brick.reached) {
      GasRegion region;
      const bool is_closed = fill({seeds.key, fresh & (~fresh + 1)}, region.core);
      for (const auto& [key, set] : region.core) {
        Brick& part = bricks_[key];
        if (is_closed) part.closed.emplace_back(set, static_cast<int>(regions.size()));
        if (!is_closed) part.open |= set;
      }
      effort_ += std::ssize(region.core);
      if (!is_closed) continue;
      region.is_thick = has_inner_cell(grid_, region.core);
      regions.push_back(std::move(region));
    }
  }

  [[nodiscard]] int label_of(const BrickGrid::Cells& cell) const {
    const auto found = bricks_.find(cell.key);
    if (found == bricks_.end()) return gas_label::unknown;
    for (const auto& [set, region] : found->second.closed) {
      if ((set & cell.set) != 0) return gas_label::first_closed + region;
    }
    return (found->second.open & cell.set) != 0 ? gas_label::open : gas_label::unknown;
  }

  [[nodiscard]] std::int64_t effort() const { return effort_; }

 private:
  struct Brick {
    CellSet liquid = 0;
    CellSet clear = 0;
    CellSet reached = 0;
    /// Known to be joined to open space.
    CellSet open = 0;
    std::vector<std::pair<CellSet, int>> closed;
    /// Floods go first where this is greatest, which is the likely way out. Negative until it is looked at.
    double promise = -1;
  };
  struct Front {
    double promise;
    BrickGrid::Cells cells;

    bool operator<(const Front& other) const { return promise < other.promise; }
  };

  Brick& brick_at(const BrickKey& key) {
    Brick& brick = bricks_[key];
    if (brick.promise >= 0) return brick;
    const WallCells walls = surveyor_.walls_in(solids_, key);
    const Vec3 center = grid_.center(key);
    brick.clear = ~(walls.blocked | brick.liquid);
    brick.open = brick.clear & (horizon_.contains(center) ? walls.outside : ~CellSet{0});
    brick.promise = (center - middle_).norm() + 2 * std::max(walls.distance, 0.0);
    return brick;
  }

  /// Returns whether the gas is closed. If it is not, `filled` is only a part of it.
  bool fill(const BrickGrid::Cells& seed, std::vector<BrickGrid::Cells>& filled) {
    std::priority_queue<Front> fronts;
    for (fronts.push({0, seed}); !fronts.empty();) {
      BrickGrid::Cells cells = fronts.top().cells;
      fronts.pop();
      Brick& brick = bricks_[cells.key];
      if ((cells.set &= ~brick.reached) == 0) continue;
      for (CellSet before = 0; cells.set != std::exchange(before, cells.set);) {
        for (int axis = 0; axis < 3; ++axis) cells.set = grid_.widened(cells.set, axis) & brick.clear;
      }
      brick.reached |= cells.set;
      filled.push_back(cells);
      if ((cells.set & brick.open) != 0 || filled.size() > most_closed_bricks) return false;
      for (int face = 0; face < 6; ++face) {
        BrickGrid::Cells next = grid_.across(cells, face / 2, face % 2);
        if (next.set == 0) continue;
        const Brick& beyond = brick_at(next.key);
        if ((next.set & beyond.open) != 0) return false;
        if ((next.set &= beyond.clear & ~beyond.reached) != 0) fronts.push({beyond.promise, next});
      }
    }
    return true;
  }

  const Surveyor& surveyor_;
  const BrickGrid& grid_;
  const Solids& solids_;
  BrickMap<Brick> bricks_;
  Vec3 middle_;
  Bounds horizon_;
  std::int64_t effort_ = 0;
};

Surveyor::Surveyor(const Model& model) : domain_(within_section(model.domain)), grid_(model.domain) {
  for (const Wall& wall : model.walls) {
    Bounds& finite = finite_parts_.emplace_back();
    std::vector<HalfSpace>& planes = planes_.emplace_back();
    for (const ShapePtr& leaf : leaves_of(wall.shape)) {
      const Bounds box = leaf->bounds();
      if (const std::optional<HalfSpace> plane = leaf->half_space()) planes.push_back(*plane);
      for (const Vec3& corner : {box.min(), box.max()})
        finite.extend(Vec3(corner.array().isFinite().select(corner, 0)));
    }
  }
}

Surveyor::WallCells Surveyor::walls_in(const Solids& solids, const BrickKey& key) const {
  const Vec3 center = grid_.center(key);
  const double reach = std::max(Solids::longest_reach, grid_.brick_radius() + wall_clearance);
  bool feels_motion = false;
  if (solids.any_moves()) {
    solids.for_each_near(center, reach, [&](int wall) {
      feels_motion = feels_motion || (solids[wall].motion && solids.distance(wall, center, reach) < reach);
    });
  }
  if (const auto known = resting_.find(key); known != resting_.end() && !feels_motion) return known->second;

  WallCells cells{.distance = std::min(solids.nearest(center, reach).distance, reach)};
  const bool is_cut = std::abs(cells.distance - wall_clearance) <= grid_.brick_radius();
  for (int cell = 0; cell < BrickGrid::cells_per_brick; ++cell) {
    const Vec3 point = grid_.center(key, cell);
    if (is_cut ? solids.nearest(point, 2 * wall_clearance).distance <= wall_clearance : cells.distance < 0)
      cells.blocked |= CellSet{1} << cell;
    if (!Bounds(domain_.min, domain_.max).contains(point)) cells.outside |= CellSet{1} << cell;
  }
  if (!feels_motion && is_cut) resting_.emplace(key, cells);
  return cells;
}

Bounds Surveyor::horizon(const Solids& solids, Bounds liquid) const {
  const Vec3 middle = liquid.center();
  Bounds meetings = liquid;
  int planes = 0;
  for (int wall = 0; wall < std::ssize(finite_parts_); ++wall) {
    const Eigen::Isometry3d& pose = solids.pose(wall);
    if (!solids[wall].shape->half_space()) liquid.extend(finite_parts_[wall].transformed(pose));
    for (const HalfSpace& plane : planes_[wall]) {
      const Vec3 normal = pose.linear() * plane.normal;
      meetings.extend(Vec3(middle + normal.dot(pose * plane.point - middle) * normal));
      ++planes;
    }
  }
  liquid.extend(meetings);
  Vec3 margin = Vec3::Constant(4 * grid_.brick_radius());
  if (planes > 1) margin.array() += farthest_meeting * meetings.sizes().maxCoeff();
  for (int axis = 0; axis < 3; ++axis) {
    if (domain_.periodic[axis]) margin[axis] = HUGE_VAL;
    if (domain_.mirror[axis]) liquid.min()[axis] = domain_.min[axis];
  }
  return {liquid.min() - margin, liquid.max() + margin};
}

// The band keeps a flood out of the bulk, but that of a faint marker by a gap in the packing has holes.
Survey Surveyor::survey(const Geometry& geometry, bool always_labels) const {
  Survey found = try_survey(geometry, always_labels, false);
  if (found.has_leaked) found = try_survey(geometry, always_labels, true);
  return found;
}

Survey Surveyor::try_survey(const Geometry& geometry, bool always_labels, bool marks_bulk) const {
  Survey survey;
  const std::vector<MarkedBrick> marked = mark_bricks(geometry, grid_, marks_bulk);
  if (always_labels) survey.labels.resize(geometry.particles.total_count());
  if (marked.empty()) return survey;
  Flood flood(*this, geometry.solids, marked);
  for (const MarkedBrick& brick : marked) {
    if (brick.seeds != 0) flood.spread_from({brick.key, brick.seeds}, survey.regions);
  }
  survey.effort = flood.effort();
  if (survey.regions.empty() && !always_labels) return survey;

  survey.has_leaked = geometry.halo().integral(0.0, [&](int a) {
    return flood.label_of(grid_.cell_at(geometry.particles.position[a])) >= gas_label::first_closed ? 1.0
                                                                                                    : 0.0;
  }) > 0;

  Scalars of_markers;
  for (Scalars* field : {&of_markers, &survey.labels}) field->resize(geometry.particles.total_count());
  parallel_for(geometry.particles.liquid_count(), [&](int a) {
    const bool is_marker = geometry.surface.sums.exposure[a] > 0;
    of_markers[a] = is_marker ? static_cast<float>(flood.label_of(grid_.cell_at(seed_of(geometry, a)))) : 0;
  });
  spread_labels(survey.labels, of_markers, geometry.neighbors, geometry.surface);
  return survey;
}

}  // namespace isph::sharp
