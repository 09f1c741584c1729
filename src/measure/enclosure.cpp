#include "isph/measure/enclosure.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "isph/core/ranks.hpp"
#include "isph/geometry/thin_face.hpp"
#include "isph/space/territories.hpp"
#include "measure/cut_cell.hpp"
#include "measure/images.hpp"
#include "measure/tiled_grid.hpp"

namespace isph {
namespace {

/// Away from the free surface, a cell this close to a particle is liquid. Wider than the voids of a packing.
constexpr double particle_reach = 1.6;
/// How far a patch speaks for the surface: past the cells that its particle alone would call liquid.
constexpr double patch_reach = 2.2;
/// The same beside a well-wetted wall, where a wedge too thin for particles runs on to the contact line.
constexpr double wedge_reach = 3.5;

/// A particle this near to a wall stands on it.
constexpr double standing_distance = 1.5;

struct GridCell {
  bool near_particle = false;
  /// The nearest patch decides which side of a sheet or gap the cell looks at.
  float nearest = 1e9F;
  Eigen::Vector3f facing = Eigen::Vector3f::Zero();
  /// Of that patch's floor, and the centre's height above it.
  Eigen::Vector3f up = Eigen::Vector3f::Zero();
  float height = 0;
  /// Weighted sums over the patches on that side.
  float weight = 0;
  float distance = 0;
  float curvature = 0;
  Eigen::Vector3f normal = Eigen::Vector3f::Zero();
};

double reach_of(const OuterParticle& outer, const Model& model) {
  const bool in_wedge = std::ranges::any_of(model.walls, [&](const Wall& wall) {
    return wall.shape->distance_within(outer.position, standing_distance) < standing_distance &&
           wall.shape->normal(outer.position).dot(outer.normal) > 0.5;
  });
  return in_wedge ? wedge_reach : patch_reach;
}

/// What the cells read of one particle of the outer layer.
struct Facet {
  Patch patch;
  Vec3 facing;
  double weight;
  double curvature;
  /// The normal of a wall that is no plane and lies close under the particle, and the distance to it. Zero if
  /// none.
  Vec3 up = Vec3::Zero();
  double height = 0;
};

/// An image of a particle, or of a patch of the surface.
struct Stamp {
  Vec3 center;
  float reach;
  /// Its place among the facets; negative for a particle.
  int patch;
  Eigen::Matrix<std::int8_t, 3, 1> flip;
  /// See `side_of_walls`.
  Eigen::Vector3f side;
};
using Grid = TiledGrid<Stamp>;

/// What the stamps leave in a tile's cells. Those beyond a thin wall from a cell's centre are kept apart.
class TileCells {
 public:
  TileCells(const Grid::Tile& tile, const Model& model) : tile_(tile), model_(model) {}

  GridCell& at(std::int64_t index, CellPart part) { return cells_[static_cast<int>(part)][index]; }
  GridCell& reached_by(const Stamp& stamp, std::int64_t index, const Vec3& offset) {
    const Vec3 side = stamp.side.cast<double>();
    if (offset.dot(side) >= 0) return at(index, CellPart::round_center);
    std::optional<Vec3>& own_side = sides_[index];
    if (!own_side)
      own_side = side_of_walls(model_.walls, tile_.center_of(static_cast<int>(index)), wedge_reach);
    return at(index,
              are_parted(side, *own_side, offset) ? CellPart::beyond_thin_wall : CellPart::round_center);
  }

 private:
  const Grid::Tile& tile_;
  const Model& model_;
  std::array<std::array<GridCell, Grid::cells_in_tile>, 2> cells_;
  std::array<std::optional<Vec3>, Grid::cells_in_tile> sides_;
};

std::vector<Stamp> make_stamps(const Particles& particles, const Bodies& bodies, const FreeSurface& surface,
                               const Model& model) {
  std::vector<int> members;
  for (const Body& body : bodies.resolved)
    members.insert(members.end(), body.members.begin(), body.members.end());
  const Domain domain = within_section(model.domain);
  const int member_count = static_cast<int>(members.size());
  const int count = member_count + static_cast<int>(surface.layer().size());
  return parallel_collect<Stamp>(count, [&](int i, std::vector<Stamp>& stamps) {
    const int patch = i - member_count;
    const Vec3 point = patch < 0 ? particles.position[members[i]] : surface.layer()[patch].position;
    const double reach = patch < 0 ? particle_reach : reach_of(surface.layer()[patch], model);
    const Vec3 side = patch < 0 ? side_of_walls(model.walls, point, reach) : surface.layer()[patch].side;
    for_each_image(domain, point, reach, [&](const Vec3& image, const Vec3& flip) {
      stamps.push_back({image, static_cast<float>(reach), patch, flip.cast<std::int8_t>(),
                        side.cwiseProduct(flip).cast<float>()});
    });
  });
}

std::vector<Facet> make_facets(const FreeSurface& surface, const Model& model) {
  std::vector<Facet> facets(surface.layer().size());
  parallel_for(static_cast<int>(facets.size()), [&](int i) {
    const Patch& patch = surface.patches()[i];
    facets[i] = {patch, surface.layer()[i].normal, surface.layer()[i].weight, patch.total_curvature()};
    const Vec3& position = surface.layer()[i].position;
    double nearest = standing_distance;
    for (const Wall& wall : model.walls) {
      const double distance = wall.shape->distance_within(position, standing_distance);
      if (distance >= nearest) continue;
      nearest = facets[i].height = distance;
      facets[i].up = wall.shape->half_space() ? Vec3::Zero() : wall.shape->normal(position);
    }
  });
  return facets;
}

/// The one rank that adds up a tile.
int owner_of(const Grid::Tile& tile, const Territories& territories) {
  return territories.nearest((tile.center_of(0) + tile.center_of(Grid::cells_in_tile - 1)) / 2);
}

/// Sends each stamp to the owners of the tiles that it reaches, and appends those that arrive.
void trade_stamps(const Territories& territories, const Domain& domain, std::vector<Stamp>& stamps,
                  std::vector<Facet>& facets) {
  std::vector<std::vector<int>> wanted(ranks::count());
  const Grid grid(domain, stamps);
  for (int i = 0; i < grid.tile_count(); ++i) {
    const Grid::Tile tile(grid, i);
    const int owner = owner_of(tile, territories);
    if (owner == ranks::rank()) continue;
    for (const SortEntry& entry : tile.entries()) wanted[owner].push_back(entry.index);
  }
  std::vector<std::vector<Stamp>> sent_stamps(wanted.size());
  std::vector<std::vector<Facet>> sent_facets(wanted.size());
  for (std::size_t owner = 0; owner < wanted.size(); ++owner) {
    std::vector<int>& places = wanted[owner];
    std::ranges::sort(places);
    places.erase(std::unique(places.begin(), places.end()), places.end());
    for (const int place : places) {
      sent_stamps[owner].push_back(stamps[place]);
      if (stamps[place].patch >= 0) sent_facets[owner].push_back(facets[stamps[place].patch]);
    }
  }
  int next_facet = static_cast<int>(facets.size());
  for (Stamp stamp : ranks::exchange(sent_stamps)) {
    if (stamp.patch >= 0) stamp.patch = next_facet++;
    stamps.push_back(stamp);
  }
  for (const Facet& facet : ranks::exchange(sent_facets)) facets.push_back(facet);
}

void blend_patches(const Grid::Tile& tile, const std::vector<Facet>& facets, TileCells& cells) {
  const auto is_patch = [](const Stamp& stamp) { return stamp.patch >= 0; };
  const auto facing_of = [&](const Stamp& stamp) -> Eigen::Vector3f {
    return facets[stamp.patch].facing.cast<float>().cwiseProduct(stamp.flip.cast<float>());
  };
  tile.apply(is_patch, [&](const Stamp& stamp, std::int64_t index, const Vec3& offset) {
    const auto squared_distance = static_cast<float>(offset.squaredNorm());
    GridCell& cell = cells.reached_by(stamp, index, offset);
    if (squared_distance >= cell.nearest) return;
    cell.nearest = squared_distance;
    cell.facing = facing_of(stamp);
    const Vec3 up = facets[stamp.patch].up.cwiseProduct(stamp.flip.cast<double>());
    // Only beyond the line: under the liquid, a curved wall falls away too.
    const Vec3 facing = cell.facing.cast<double>();
    cell.up = (offset.dot(facing - facing.dot(up) * up) > 0 ? up : Vec3::Zero()).cast<float>();
    cell.height = static_cast<float>(facets[stamp.patch].height + up.dot(offset));
  });
  tile.apply(is_patch, [&](const Stamp& stamp, std::int64_t index, const Vec3& offset) {
    GridCell& cell = cells.reached_by(stamp, index, offset);
    if (facing_of(stamp).dot(cell.facing) <= 0) return;
    const Vec3 flip = stamp.flip.cast<double>();
    const Patch& patch = facets[stamp.patch].patch;
    const Patch::Sample sample = patch.at(patch.origin + offset.cwiseProduct(flip));
    const double squared = offset.squaredNorm();
    const double closeness = (1 - squared / (stamp.reach * stamp.reach)) / (1 + squared);
    const double weight = facets[stamp.patch].weight * closeness * closeness;
    cell.weight += static_cast<float>(weight);
    cell.distance += static_cast<float>(weight * sample.distance);
    cell.curvature += static_cast<float>(weight * facets[stamp.patch].curvature);
    cell.normal += (weight * sample.normal.cwiseProduct(flip)).cast<float>();
  });
}

/// The free surface as seen from a cell's centre; far away if no patch reaches the cell.
Patch::Sample surface_from(const GridCell& cell) {
  if (cell.weight <= 0) return {cell.near_particle ? -1e3 : 1e3, Vec3::UnitZ()};
  const Vec3 normal = cell.normal.cast<double>().normalized();
  // A ramp across a curved surface takes in more on its convex side than it leaves out on the other.
  const double ramp_bias = cell.curvature / cell.weight * std::pow(ramp_width(normal), 2) / 24;
  return {cell.distance / cell.weight + ramp_bias, normal};
}

std::optional<HalfSpace> floor_of(const GridCell& cell, const Vec3& center) {
  if (cell.up.isZero(0)) return std::nullopt;
  const Vec3 up = cell.up.cast<double>();
  return HalfSpace{center - cell.height * up, up};
}

}  // namespace

Enclosure measure_enclosure(const Particles& particles, const Bodies& bodies, const FreeSurface& surface,
                            const Model& model, double time) {
  std::vector<Stamp> stamps = make_stamps(particles, bodies, surface, model);
  std::vector<Facet> facets = make_facets(surface, model);
  std::optional<Territories> territories;
  if (ranks::several()) {
    territories.emplace(particles.liquid_count(), [&](int i) { return particles.position[i]; });
    trade_stamps(*territories, model.domain, stamps, facets);
  }
  const Grid grid(slab_round_section(model.domain), stamps);

  Enclosure total{.wetted_areas = std::vector<double>(model.walls.size())};
  std::vector<Enclosure> by_tile(grid.tile_count(), total);
  for_each_batch(by_tile.size(), [&](int i) {
    const Grid::Tile tile(grid, i);
    if (territories && owner_of(tile, *territories) != ranks::rank()) return;
    TileCells cells(tile, model);
    tile.apply([](const Stamp& stamp) { return stamp.patch < 0; },
               [&](const Stamp& stamp, std::int64_t index, const Vec3& offset) {
                 cells.reached_by(stamp, index, offset).near_particle = true;
               });
    blend_patches(tile, facets, cells);
    for (int index = 0; index < Grid::cells_in_tile; ++index) {
      for (const CellPart part : {CellPart::round_center, CellPart::beyond_thin_wall}) {
        const GridCell& cell = cells.at(index, part);
        if (!cell.near_particle && cell.weight <= 0) continue;
        const Vec3 center = tile.center_of(index);
        add_cut_cell({center, part, surface_from(cell), floor_of(cell, center)}, model, time, by_tile[i]);
      }
    }
  });
  for (const Enclosure& part : by_tile) {
    total.volume += part.volume;
    total.free_area += part.free_area;
    total.surface_energy += part.surface_energy;
    for (std::size_t w = 0; w < model.walls.size(); ++w) total.wetted_areas[w] += part.wetted_areas[w];
  }
  total.volume = ranks::sum(total.volume);
  total.free_area = ranks::sum(total.free_area);
  total.surface_energy = ranks::sum(total.surface_energy);
  ranks::sum_each(std::span(total.wetted_areas));
  return total;
}

}  // namespace isph
