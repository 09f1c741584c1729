#include "schemes/sharp/walls/wall_table.hpp"

#include <algorithm>

#include "isph/core/kernel.hpp"
#include "isph/core/parallel.hpp"
#include "schemes/sharp/walls/kernel_integrals.hpp"

namespace isph::sharp {
namespace {

/// Through a thicker wall, particles that keep their distance from it are out of each other's reach.
constexpr double thin_wall = support - 2 * least_wall_distance;
/// The solid is sampled this many times in a spacing.
constexpr int samples_per_spacing = 2;
constexpr int sample_reach = static_cast<int>(support) * samples_per_spacing;
/// With less of the kernel than this in the solid, or outside it, the nearest face's plane stands for it.
constexpr double least_solid_mass = 1e-4;
/// From the walls, of a cell in which any point is within their reach.
constexpr double farthest_node = support + 7;
/// A node this near to the middle of a thin wall may have been tabulated for either side.
constexpr double unclear_side = 0.05;

Eigen::Vector3i cube_index(int i, int across) {
  return {i % across, i / across % across, i / across / across};
}

struct QuadraturePoint {
  Eigen::Vector3i sample;  ///< from the first sample in reach of a node
  Vec3 offset;
  double weight;
  double slope;
};

std::vector<QuadraturePoint> make_quadrature() {
  const Kernel kernel{support};
  const double volume = std::pow(samples_per_spacing, -3);
  const int across = 2 * sample_reach;
  std::vector<QuadraturePoint> points;
  for (int i = 0; i < across * across * across; ++i) {
    const Eigen::Vector3i sample = cube_index(i, across);
    const Vec3 offset = (sample.cast<double>().array() + 0.5 - sample_reach) / samples_per_spacing;
    const double r = offset.norm();
    if (r < support) points.push_back({sample, offset, volume * kernel.value(r), volume * kernel.slope(r)});
  }
  return points;
}

/// The share of a sample's cube that is solid.
double solid_share(double distance) { return std::clamp(0.5 - distance * samples_per_spacing, 0.0, 1.0); }

}  // namespace

WallTable::WallTable(std::span<const Wall> walls, const std::vector<int>& members) : walls_(walls) {
  std::vector<Bounds> boxes;
  for (const int wall : members) {
    members_.push_back({wall, walls[wall].shape.get(), walls[wall].shape->half_space()});
    boxes.push_back(walls[wall].shape->bounds());
  }
  boxes_ = BoxTree(boxes);
}

NearestWall WallTable::nearest(const Vec3& point, double reach) const {
  if (members_.empty()) return {};
  NearestWall best{members_.front().wall, reach};
  boxes_.for_each_near(point, reach, [&](int member) {
    best = std::min(best, {members_[member].wall, members_[member].distance(point, reach)});
  });
  return best;
}

std::optional<ThinFace> WallTable::nearest_thin_face(const Vec3& point) const {
  std::optional<ThinFace> best;
  boxes_.for_each_near(point, support, [&](int member) {
    if (members_[member].plane) return;
    const std::optional<ThinFace> face = find_thin_face(*members_[member].shape, point, support, thin_wall);
    if (face && (!best || face->distance < best->distance)) best = face;
  });
  return best;
}

WallTable::Cell WallTable::cell_of(const Vec3& point) {
  const Eigen::Array3i cell = (point / cell_width).array().floor().cast<int>();
  return {cell.x(), cell.y(), cell.z()};
}

std::optional<EquivalentPlane> WallTable::equivalent_plane(const Vec3& point,
                                                           const NearestWall& nearest) const {
  const std::optional<HalfSpace>& plane =
      std::ranges::lower_bound(members_, nearest.wall, {}, &Member::wall)->plane;
  if (plane) {
    bool is_alone = true;
    boxes_.for_each_near(point, support, [&](int member) {
      is_alone = is_alone && (members_[member].wall == nearest.wall ||
                              members_[member].distance(point, support) >= support);
    });
    if (is_alone) return EquivalentPlane{nearest.distance, plane->normal};
  }

  const Cell cell = cell_of(point);
  const auto found = cells_.find(cell);
  if (found == cells_.end()) return std::nullopt;
  const Table& table = found->second;
  const std::optional<ThinFace> thin = table.near_thin_wall ? nearest_thin_face(point) : std::nullopt;
  const Eigen::Array3d local = point - cell_width * Eigen::Vector3i(cell.data()).cast<double>();
  const Eigen::Array3i low = local.cast<int>().min(cell_width - 1);
  const Eigen::Array3d fraction = local - low.cast<double>();
  Eigen::Vector4d sum = Eigen::Vector4d::Zero();
  Vec3 mean_offset = Vec3::Zero();
  double total = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const Eigen::Array3i step = cube_index(corner, 2);
    const Eigen::Array3i node = low + step;
    const Vec3 offset = local - node.cast<double>();
    // Nodes behind a thin wall count only if there are no others.
    const bool hidden = thin && thin->from_middle() - thin->normal.dot(offset) < unclear_side;
    const double weight = hidden ? 1e-18 : (step == 1).select(fraction, 1 - fraction).prod() + 1e-9;
    Eigen::Vector4d value =
        table.nodes[(node.z() * nodes_across + node.y()) * nodes_across + node.x()].cast<double>();
    // The direction is the distance's gradient. Half a step along it makes the interpolation exact for
    // quadratics.
    value.w() += value.head<3>().dot(offset) / 2;
    sum += weight * value;
    mean_offset += weight * offset;
    total += weight;
  }
  sum /= total;
  // With nodes left out this is an extrapolation, which needs the other half of the step.
  sum.w() += sum.head<3>().dot(mean_offset) / total / 2;
  return EquivalentPlane{sum.w(), sum.head<3>(), thin ? thin->barrier() : Vec3::Zero()};
}

void WallTable::tabulate(std::vector<Cell> cells) {
  std::sort(cells.begin(), cells.end());
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  for (const Cell& cell : cells) cells_.try_emplace(cell);
  for_each_batch(cells.size(), [&](int i) { integrate(cells[i], cells_.find(cells[i])->second); });
}

void WallTable::integrate(const Cell& cell, Table& table) const {
  static const std::vector<QuadraturePoint> quadrature = make_quadrature();
  const KernelIntegrals& integrals = KernelIntegrals::instance();
  const Vec3 corner = cell_width * Eigen::Vector3i(cell.data()).cast<double>();
  const auto node_point = [&](int i) -> Vec3 { return corner + cube_index(i, nodes_across).cast<double>(); };
  for (int i = 0; i < std::ssize(table.nodes) && !table.near_thin_wall; ++i)
    table.near_thin_wall = nearest_thin_face(node_point(i)).has_value();

  constexpr int across = cell_width * samples_per_spacing + 2 * sample_reach;
  std::vector<double> solid(static_cast<std::size_t>(across) * across * across);
  std::vector<std::optional<ThinFace>> thin(table.near_thin_wall ? solid.size() : 0);
  for (int i = 0; i < std::ssize(solid); ++i) {
    const Eigen::Array3d sample = cube_index(i, across).cast<double>();
    const Vec3 point = corner.array() + (sample + 0.5 - sample_reach) / samples_per_spacing;
    // Shares add, so that two walls that touch leave no seam.
    constexpr double reach = 0.5 / samples_per_spacing;
    boxes_.for_each_near(
        point, reach, [&](int member) { solid[i] += solid_share(members_[member].distance(point, reach)); });
    solid[i] = std::min(solid[i], 1.0);
    if (table.near_thin_wall) thin[i] = nearest_thin_face(point);
  }
  const auto share_seen = [&](int sample, const Vec3& offset) {
    if (thin.empty() || !thin[sample]) return solid[sample];
    const ThinFace& face = *thin[sample];
    if (face.normal.dot(offset) <= face.from_middle()) return solid[sample];
    return std::max(solid[sample], solid_share(-face.distance - face.thickness));
  };

  for (int i = 0; i < std::ssize(table.nodes); ++i) {
    const Vec3 point = node_point(i);
    const NearestWall face = nearest(point, farthest_node);
    const Vec3 normal = walls_[face.wall].shape->normal(point);
    const Eigen::Vector3i first_sample = samples_per_spacing * cube_index(i, nodes_across);
    // Only the departure from the nearest face's plane is summed, so a flat face has no quadrature error.
    double mass = integrals.continuum_mass(face.distance);
    Vec3 gradient = integrals.continuum_flux(face.distance) * normal;
    for (const QuadraturePoint& q : quadrature) {
      const Eigen::Vector3i sample = first_sample + q.sample;
      const double departure =
          share_seen((sample.z() * across + sample.y()) * across + sample.x(), q.offset) -
          solid_share(face.distance + normal.dot(q.offset));
      mass += departure * q.weight;
      gradient -= departure * q.slope * q.offset;
    }
    EquivalentPlane plane{face.distance, normal};
    if (std::min(mass, 1 - mass) > least_solid_mass) {
      plane.distance = integrals.distance_of_mass(mass);
      plane.direction = gradient / integrals.continuum_flux(plane.distance);
    }
    table.nodes[i] << plane.direction.cast<float>(), static_cast<float>(plane.distance);
  }
}

}  // namespace isph::sharp
