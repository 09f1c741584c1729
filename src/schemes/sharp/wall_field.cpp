#include "schemes/sharp/wall_field.hpp"

#include <algorithm>
#include <limits>

#include "isph/core/kernel.hpp"
#include "isph/core/parallel.hpp"
#include "schemes/sharp/constants.hpp"
#include "schemes/sharp/kernel_integrals.hpp"

namespace isph::sharp {
namespace {

/// The solid is sampled this many times in a spacing.
constexpr int samples_per_spacing = 2;
constexpr int sample_reach = static_cast<int>(support) * samples_per_spacing;
/// With less of the kernel than this in the solid, or outside it, the nearest face's plane stands for it.
constexpr double least_solid_mass = 1e-4;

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
    const Eigen::Vector3i sample(i % across, i / across % across, i / across / across);
    const Vec3 offset = (sample.cast<double>().array() + 0.5 - sample_reach) / samples_per_spacing;
    const double r = offset.norm();
    if (r < support) points.push_back({sample, offset, volume * kernel.value(r), volume * kernel.slope(r)});
  }
  return points;
}

/// The share of a sample's cube that is solid.
double solid_share(double distance) { return std::clamp(0.5 - distance * samples_per_spacing, 0.0, 1.0); }

}  // namespace

WallField::WallField(std::span<const Model::Wall> walls) : walls_(walls) {
  for (const Model::Wall& wall : walls) planes_.push_back(wall.shape->half_space());
}

NearestWall WallField::nearest(const Vec3& point) const {
  NearestWall best{nullptr, std::numeric_limits<double>::infinity()};
  for (const Model::Wall& wall : walls_) {
    const double distance = wall.shape->distance(point);
    if (distance < best.distance) best = {&wall, distance};
  }
  return best;
}

WallField::Cell WallField::cell_of(const Vec3& point) {
  const Eigen::Array3i cell = (point / cell_width).array().floor().cast<int>();
  return {cell.x(), cell.y(), cell.z()};
}

std::optional<EquivalentPlane> WallField::equivalent_plane(const Vec3& point,
                                                           const NearestWall& nearest) const {
  const std::optional<HalfSpace>& plane = planes_[nearest.wall - walls_.data()];
  const auto is_also_near = [&](const Model::Wall& wall) {
    return &wall != nearest.wall && wall.shape->distance(point) < support;
  };
  if (plane && std::none_of(walls_.begin(), walls_.end(), is_also_near)) {
    return EquivalentPlane{nearest.distance, plane->normal};
  }
  const Cell cell = cell_of(point);
  const auto found = cells_.find(cell);
  if (found == cells_.end()) return std::nullopt;
  const Eigen::Array3d local = point - cell_width * Eigen::Vector3i(cell.data()).cast<double>();
  const Eigen::Array3i low = local.cast<int>().min(cell_width - 1);
  const Eigen::Array3d fraction = local - low.cast<double>();
  Eigen::Vector4d sum = Eigen::Vector4d::Zero();
  for (int corner = 0; corner < 8; ++corner) {
    const Eigen::Array3i step(corner % 2, corner / 2 % 2, corner / 4);
    const Eigen::Array3i node = low + step;
    const double weight = (step == 1).select(fraction, 1 - fraction).prod();
    Eigen::Vector4d value =
        found->second[(node.z() * nodes_across + node.y()) * nodes_across + node.x()].cast<double>();
    // The direction is the distance's gradient. Half a step along it makes the interpolation exact for
    // quadratics.
    value.w() += value.head<3>().dot((local - node.cast<double>()).matrix()) / 2;
    sum += weight * value;
  }
  return EquivalentPlane{sum.w(), sum.head<3>()};
}

void WallField::tabulate(std::vector<Cell> cells) {
  std::sort(cells.begin(), cells.end());
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  for (const Cell& cell : cells) cells_.try_emplace(cell);
  for_each_batch(cells.size(), [&](int i) { integrate(cells[i], cells_.find(cells[i])->second); });
}

void WallField::integrate(const Cell& cell, Nodes& nodes) const {
  static const std::vector<QuadraturePoint> quadrature = make_quadrature();
  const KernelIntegrals& integrals = KernelIntegrals::instance();
  const Vec3 corner = cell_width * Eigen::Vector3i(cell.data()).cast<double>();
  constexpr int across = cell_width * samples_per_spacing + 2 * sample_reach;
  std::vector<double> solid(static_cast<std::size_t>(across) * across * across);
  for (int i = 0; i < std::ssize(solid); ++i) {
    const Eigen::Array3i sample(i % across, i / across % across, i / across / across);
    const Vec3 point = corner.array() + (sample.cast<double>() + 0.5 - sample_reach) / samples_per_spacing;
    // Shares add, so that two walls that touch leave no seam.
    for (const Model::Wall& wall : walls_) solid[i] += solid_share(wall.shape->distance(point));
    solid[i] = std::min(solid[i], 1.0);
  }

  for (int i = 0; i < std::ssize(nodes); ++i) {
    const Eigen::Vector3i node(i % nodes_across, i / nodes_across % nodes_across,
                               i / nodes_across / nodes_across);
    const Vec3 point = corner + node.cast<double>();
    const NearestWall face = nearest(point);
    const Vec3 normal = face.wall->shape->normal(point);
    // Only the departure from the nearest face's plane is summed, so a flat face has no quadrature error.
    double mass = integrals.continuum_mass(face.distance);
    Vec3 gradient = integrals.continuum_flux(face.distance) * normal;
    for (const QuadraturePoint& q : quadrature) {
      const Eigen::Vector3i sample = samples_per_spacing * node + q.sample;
      const double departure = solid[(sample.z() * across + sample.y()) * across + sample.x()] -
                               solid_share(face.distance + normal.dot(q.offset));
      mass += departure * q.weight;
      gradient -= departure * q.slope * q.offset;
    }
    EquivalentPlane plane{face.distance, normal};
    if (std::min(mass, 1 - mass) > least_solid_mass) {
      plane.distance = integrals.distance_of_mass(mass);
      plane.direction = gradient / integrals.continuum_flux(plane.distance);
    }
    nodes[i] << plane.direction.cast<float>(), static_cast<float>(plane.distance);
  }
}

}  // namespace isph::sharp
