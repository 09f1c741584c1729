#include "isph/measure/free_surface.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "isph/core/parallel.hpp"
#include "isph/geometry/thin_face.hpp"
#include "measure/outer_layer.hpp"
#include "measure/surroundings.hpp"

namespace isph {
namespace {

/// About 28 particles for six unknowns: wider is smoother, but rounds off tight menisci.
constexpr double patch_radius = 3;

std::vector<Vec3> positions_of(const std::vector<OuterParticle>& layer) {
  std::vector<Vec3> positions;
  positions.reserve(layer.size());
  for (const OuterParticle& outer : layer) positions.push_back(outer.position);
  return positions;
}

}  // namespace

Patch::Sample Patch::at(const Vec3& point) const {
  const Vec3 r = point - origin;
  const Vec3 gradient = slope + bend * r;
  const double level = value + r.dot(slope + gradient) / 2;
  const double steepness = std::max(gradient.norm(), 1e-9);
  const Vec3 normal = gradient / steepness;
  // The nearer root of the quadric along the normal.
  const double root = std::sqrt(std::max(0.0, steepness * steepness - 2 * level * normal.dot(bend * normal)));
  return {2 * level / (steepness + root) - outer_layer_depth, normal};
}

double Patch::total_curvature() const {
  const Vec3 normal = slope.normalized();
  const double of_layer = (bend.trace() - normal.dot(bend * normal)) / slope.norm();
  return of_layer / (1 + outer_layer_depth * std::max(of_layer, -1.0) / 2);
}

FreeSurface::FreeSurface(const Particles& particles, const Bodies& bodies, const Model& model,
                         SurfaceMarks marks)
    : layer_(find_outer_layer(particles, bodies, model, marks)),
      surroundings_(with_surroundings(layer_, std::mem_fn(&OuterParticle::position), layer_, widest_search,
                                      model.domain)),
      cloud_(positions_of(surroundings_), model.domain, widest_search),
      patches_(layer_.size()) {
  parallel_for(static_cast<int>(layer_.size()), [&](int i) { patches_[i] = fit(layer_[i], patch_radius); });
}

std::vector<SurfacePoint> FreeSurface::points() const {
  std::vector<SurfacePoint> points;
  for (std::size_t i = 0; i < layer_.size(); ++i) {
    if (layer_[i].weight < 0.5) continue;
    const auto [distance, normal] = patches_[i].at(layer_[i].position);
    points.push_back({layer_[i].position - distance * normal, normal, layer_[i].body});
  }
  return points;
}

std::vector<int> FreeSurface::own_near(const Vec3& point, double radius) const {
  std::vector<PointCloud::Neighbor> neighbors;
  cloud_.find(point, radius, neighbors);
  std::vector<int> places;
  for (const PointCloud::Neighbor& neighbor : neighbors) {
    if (neighbor.index < std::ssize(layer_) &&
        (point + neighbor.offset - layer_[neighbor.index].position).norm() < 1e-6)
      places.push_back(neighbor.index);
  }
  return places;
}

bool FreeSurface::any_near(const Vec3& point, double radius,
                           const std::function<bool(const OuterParticle&)>& test) const {
  std::vector<PointCloud::Neighbor> neighbors;
  cloud_.find(point, radius, neighbors);
  return std::ranges::any_of(neighbors, [&](const PointCloud::Neighbor& neighbor) {
    OuterParticle image = surroundings_[neighbor.index];
    image.position = point + neighbor.offset;
    image.normal = neighbor.turn * image.normal;
    image.side = neighbor.turn * image.side;
    return test(image);
  });
}

// Least squares for z + c0 + c1 x + c2 y + c3 |r|^2/2 + c4 (x^2 - y^2)/2 + c5 x y = 0, with z along the
// normal.
Patch FreeSurface::fit(const OuterParticle& center, double radius) const {
  using Row = Eigen::Matrix<double, 6, 1>;
  std::vector<PointCloud::Neighbor> neighbors;
  cloud_.find(center.position, radius, neighbors);

  Mat3 axes;
  axes.col(0) = center.normal.unitOrthogonal();
  axes.col(1) = center.normal.cross(axes.col(0));
  axes.col(2) = center.normal;

  Eigen::Matrix<double, 6, 6> matrix = Eigen::Matrix<double, 6, 6>::Zero();
  Row right = Row::Zero();
  for (const auto& neighbor : neighbors) {
    const OuterParticle& other = surroundings_[neighbor.index];
    const double facing = center.normal.dot(neighbor.turn * other.normal);
    if (facing <= 0) continue;  // the far side of a sheet or a gap
    if (are_parted(center.side, neighbor.turn * other.side, neighbor.offset)) continue;
    const Vec3 r = axes.transpose() * neighbor.offset;
    const double closeness = 1 - r.squaredNorm() / (radius * radius);
    Row row;
    row << 1, r.x(), r.y(), r.squaredNorm() / 2, (r.x() * r.x() - r.y() * r.y()) / 2, r.x() * r.y();
    const Row weighted = other.weight * facing * closeness * closeness * row;
    matrix.noalias() += weighted * row.transpose();
    right -= weighted * r.z();
  }
  // With too few neighbours for six unknowns, the patch falls back to the tangent plane.
  matrix.diagonal().tail<5>().array() += 1e-3 + std::max(0.0, 3 - matrix(0, 0));
  const Row c = matrix.llt().solve(right);

  Mat3 bend;
  bend << c[3] + c[4], c[5], 0, c[5], c[3] - c[4], 0, 0, 0, c[3];
  return {center.position, c[0], axes * Vec3(c[1], c[2], 1), axes * bend * axes.transpose()};
}

}  // namespace isph
