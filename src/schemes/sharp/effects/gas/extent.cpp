// Each cell in and round a region's core counts by its distances from the free surface and from the walls.

#include "schemes/sharp/effects/gas/extent.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <map>

#include "schemes/sharp/effects/gas/equal_span.hpp"

namespace isph::sharp {
namespace {

/// A marker tells the distance of the cells this near to it.
constexpr double marker_reach = 2;
/// The surface is continued from a marker with no more curvature than this.
constexpr double most_continued_curvature = 0.5;

struct BoundingMarker {
  int region;
  std::int64_t id;
  Vec3 point;
  Vec3 normal;
  /// In a section, that within it.
  double curvature;
  double exposure;
  double area;
};

struct GasBrick {
  CellSet core = 0;
  /// The core and its neighbours.
  CellSet near = 0;
  /// Of the markers' weights and distances, for each cell. Empty if no marker is near.
  std::vector<Eigen::Array2d> sums;
};

std::vector<BoundingMarker> gather_markers(const Geometry& geometry, const Survey& survey,
                                           const Scalars& area) {
  const Band& band = geometry.surface.band;
  const Domain& domain = geometry.domain();
  std::vector<BoundingMarker> markers = ranks::gather_to_all(parallel_collect<BoundingMarker>(
      geometry.particles.liquid_count(), [&](int a, std::vector<BoundingMarker>& found) {
        const int region = static_cast<int>(survey.labels[a]) - gas_label::first_closed;
        const double exposure = geometry.surface.sums.exposure[a];
        if (region < 0 || exposure == 0) return;
        const Vec3 point = band.surface_point(a);
        double curvature = (domain.is_section() ? 2.0 : 1.0) * band.mean_curvature[a];
        if (domain.is_axisymmetric()) curvature -= band.normal[a].x() / std::max(point.x(), layer_depth);
        found.push_back({region, geometry.particles.id[a], point, band.normal[a],
                         std::clamp(curvature, -most_continued_curvature, most_continued_curvature), exposure,
                         geometry.particles.volume[a] * area[a]});
      }));
  std::ranges::sort(markers, {},
                    [](const BoundingMarker& marker) { return std::pair(marker.region, marker.id); });
  return markers;
}

BrickMap<GasBrick> bricks_round(const BrickGrid& grid, const GasRegion& region) {
  BrickMap<GasBrick> bricks;
  for (const auto& [key, set] : region.core) bricks[key].near = bricks[key].core |= set;
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<BrickGrid::Cells> added;
    for (auto& [key, brick] : bricks) {
      for (const int side : {0, 1}) added.push_back(grid.across({key, brick.near}, axis, side));
      brick.near = grid.widened(brick.near, axis);
    }
    for (const auto& [key, set] : added) {
      if (set != 0) bricks[key].near |= set;
    }
  }
  return bricks;
}

void add_marker(const BrickGrid& grid, const BoundingMarker& marker, BrickMap<GasBrick>& bricks) {
  GasBrick* brick = nullptr;
  BrickKey key{};
  grid.for_each_cell_near(marker.point, marker_reach, [&](const BrickGrid::Cells& cell, const Vec3& offset) {
    if (brick == nullptr || cell.key != key) brick = &bricks[key = cell.key];
    brick->sums.resize(BrickGrid::cells_per_brick, Eigen::Array2d(0, 0));
    const double height = offset.dot(marker.normal);
    const double distance = height + marker.curvature / 2 * (offset.squaredNorm() - height * height);
    const double near = 1 - offset.squaredNorm() / (marker_reach * marker_reach);
    brick->sums[std::countr_zero(cell.set)] +=
        marker.exposure * near * near * near * Eigen::Array2d(1, distance);
  });
}

/// Sums over the cells of one region.
class GasIntegral {
 public:
  GasIntegral(const Geometry& geometry, const BrickGrid& grid)
      : geometry_(geometry), grid_(grid), tiling_(tiling_of(within_section(geometry.domain()))) {}

  void add(const BrickKey& key, const GasBrick& brick) {
    for_each_cell(brick.sums.empty() ? brick.near : ~CellSet{0}, [&](int cell) {
      double share = static_cast<double>(brick.near >> cell & 1);
      if (!brick.sums.empty() && brick.sums[cell][0] > 0)
        share = std::clamp(0.5 + brick.sums[cell][1] / brick.sums[cell][0], 0.0, 1.0);
      if (share == 0) return;
      const Vec3 point = grid_.center(key, cell);
      double volume = share * grid_.volume_at(point);
      if ((brick.core >> cell & 1) == 0) volume *= share_outside_walls(point, volume);
      volume_ += volume;
      moment_ += volume * point;
      for (int axis = 0; axis < 3; ++axis) {
        if (tiling_.period[axis] > 0)
          phases_[axis] +=
              std::polar(volume, 2 * pi * (point[axis] - tiling_.middle[axis]) / tiling_.period[axis]);
      }
    });
  }

  void finish(GasExtent& extent) const {
    extent.volume = volume_;
    extent.centroid = net_of(geometry_.domain(), moment_ / volume_);
    for (int axis = 0; axis < 3; ++axis) {
      if (tiling_.period[axis] == 0) continue;
      // Gas that goes evenly round a period has no middle.
      const bool has_middle = std::abs(phases_[axis]) > 0.05 * volume_;
      extent.centroid[axis] =
          has_middle ? tiling_.middle[axis] + tiling_.period[axis] * std::arg(phases_[axis]) / (2 * pi) : NAN;
    }
    for (const auto& [wall, area] : faces_) extent.faces.push_back({-1, wall, area, 0});
  }

 private:
  /// Also notes how a wall's motion would change that.
  double share_outside_walls(const Vec3& point, double volume) {
    const Solids& solids = geometry_.solids;
    const auto share_at = [](double distance) { return std::clamp(0.5 + distance, 0.0, 1.0); };
    double fixed = 1;
    double moving = 1;
    std::vector<std::pair<int, double>> movers;
    solids.for_each_near(point, 1, [&](int wall) {
      const double distance = solids.distance(wall, point, 1);
      if (!solids[wall].motion) {
        fixed = std::min(fixed, share_at(distance));
        return;
      }
      moving *= share_at(distance);
      movers.emplace_back(wall, distance);
    });
    for (const auto& [wall, distance] : movers) {
      // A face that lies between two layers of cells counts in one, whatever rounding says.
      constexpr double bias = 1e-6;
      if (std::abs(distance - bias) >= 0.5) continue;
      const Screw area = volume * fixed * moving / share_at(distance) *
                         screw_of(solids.normal(wall, point), solids.arm(wall, point));
      Screw& total = faces_.try_emplace(wall, Screw::Zero()).first->second;
      total.head<3>() += net_of(geometry_.domain(), area.head<3>());
      total.tail<3>() += net_of(geometry_.domain(), area.tail<3>());
    }
    return fixed * moving;
  }

  const Geometry& geometry_;
  const BrickGrid& grid_;
  Tiling tiling_;
  double volume_ = 0;
  Vec3 moment_ = Vec3::Zero();
  std::array<std::complex<double>, 3> phases_{};
  std::map<int, Screw> faces_;
};

}  // namespace

std::vector<GasExtent> measure_regions(const Geometry& geometry, const BrickGrid& grid, const Survey& survey,
                                       const Scalars& area) {
  std::vector<GasExtent> extents(survey.regions.size());
  if (extents.empty()) return extents;
  const std::vector<BoundingMarker> markers = gather_markers(geometry, survey, area);
  for_each_batch(extents.size(), [&](int region) {
    BrickMap<GasBrick> bricks = bricks_round(grid, survey.regions[region]);
    for (const BoundingMarker& marker : equal_span(markers, region, &BoundingMarker::region)) {
      add_marker(grid, marker, bricks);
      extents[region].area += marker.area;
    }
    GasIntegral integral(geometry, grid);
    for (const auto& [key, brick] : bricks) integral.add(key, brick);
    integral.finish(extents[region]);
  });
  return extents;
}

}  // namespace isph::sharp
