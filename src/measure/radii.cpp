// The widest and the narrowest radius of a body.

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

#include "isph/core/ranks.hpp"
#include "isph/core/section.hpp"
#include "measure/outline.hpp"

namespace isph {
namespace {

/// In spacings. A waist is a neck if the body is this much wider on both sides: several times the roughness
/// of the fitted surface.
constexpr double least_waist_depth = 0.15;
/// The neck's radius is the least of a parabola through the surface within this many spacings of the waist.
constexpr double neck_fit_reach = 2;
/// A waist whose points scatter round that by more than this share of its radius, and half a spacing, has
/// none.
constexpr double most_neck_scatter = 0.1;
/// Half of the widest gap between two points of the surface.
constexpr double point_reach = 0.75;

/// A point of a body's side.
struct Station {
  double along;
  double radius;
  /// How far along the axis the surface round it goes, each way.
  double reach;
  /// The direction from the axis, as the mean over its images.
  Vec3 side;
};

/// The axis a for which the surface's normals have least of a x r, which is none on a body of revolution.
Vec3 axis_of_revolution(const Body& body, std::span<const SurfacePoint> rim) {
  Mat3 twist = Mat3::Zero();
  for (const SurfacePoint& point : rim) {
    const Vec3 moment = body.offset(point.position).cross(point.normal);
    twist += moment * moment.transpose();
  }
  twist = ranks::sum(twist);
  for (int axis = 0; axis < 3; ++axis) {
    if (!body.mirrored[axis]) continue;
    for (const int other : {(axis + 1) % 3, (axis + 2) % 3}) twist(axis, other) = twist(other, axis) = 0;
  }
  return Eigen::SelfAdjointEigenSolver<Mat3>(twist).eigenvectors().col(0);
}

/// A body as a camera sees it from the side.
class Silhouette {
 public:
  Silhouette(const Body& body, std::span<const SurfacePoint> rim, const Vec3& axis, const Domain& domain) {
    int nearest = 0;
    const bool is_aligned = axis.cwiseAbs().maxCoeff(&nearest) > 1 - 1e-9;
    const bool is_endless = is_aligned && body.spans[nearest];
    const double period = is_endless ? domain.max[nearest] - domain.min[nearest] : 0;
    for (const SurfacePoint& point : rim) {
      const Vec3 arm = body.offset(point.position);
      const Vec3 outward = arm - arm.dot(axis) * axis;
      if (outward.dot(point.normal) <= 0) continue;  // in a dimple or a bubble
      const double along = is_endless ? point.position[nearest] : arm.dot(axis);
      const double reach = point_reach * point.normal.cross(axis).norm();
      Vec3 side = net_of(domain, outward.normalized());
      for (int other = 0; other < 3; ++other) side[other] *= body.mirrored[other] ? 0 : 1;
      stations_.push_back({along, outward.norm(), reach, side});
      if (is_aligned && body.mirrored[nearest]) stations_.push_back({-along, outward.norm(), reach, side});
      if (!is_endless) continue;
      for (const double shift : {-period, period})
        stations_.push_back({along + shift, outward.norm(), reach, side});
    }
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (const Station& station : stations_) {
      low = std::min(low, station.along - station.reach);
      high = std::max(high, station.along + station.reach);
    }
    start_ = std::floor(ranks::min(low));
    high = ranks::max(high);
    if (high < start_) return;
    slices_.resize(slice_of(high) + 1);
    for (const auto& [along, radius, reach, side] : stations_) {
      for (std::size_t i = slice_of(along - reach); i <= slice_of(along + reach); ++i)
        slices_[i] = std::max(slices_[i], radius);
    }
    ranks::max_each(std::span(slices_));
  }

  /// NaN if there is none. Collective.
  [[nodiscard]] double neck() const {
    const std::optional<std::size_t> waist = narrowest_waist();
    if (!waist) return NAN;
    const double middle = start_ + static_cast<double>(*waist) + 0.5;
    Eigen::Matrix4d sums = Eigen::Matrix4d::Zero();
    Vec3 sides = Vec3::Zero();
    for (const auto& [along, radius, reach, side] : stations_) {
      const double s = along - middle;
      const bool is_hidden = radius < slices_[slice_of(along)] / 2 - 1;
      if (std::abs(s) >= neck_fit_reach || is_hidden) continue;
      const double closeness = 1 - s * s / (neck_fit_reach * neck_fit_reach);
      const Eigen::Vector4d terms(1, s, s * s, radius);
      sums += closeness * closeness * terms * terms.transpose();
      sides += closeness * closeness * side;
    }
    sums = ranks::sum(sums);
    // The surface of a neck goes all round it, and that of a pool does not.
    if (ranks::sum(sides).norm() > sums(0, 0) / 2) return NAN;
    // With too few points for a parabola, this leaves their mean.
    sums.diagonal().segment<2>(1).array() += 1e-3;
    const Vec3 parabola = sums.topLeftCorner<3, 3>().llt().solve(sums.col(3).head<3>());
    const double variance = (sums(3, 3) - parabola.dot(sums.col(3).head<3>())) / sums(0, 0);
    if (!(variance < std::pow(most_neck_scatter * parabola[0] + 0.5, 2))) return NAN;
    const double least = parabola[2] > 0 ? std::clamp(-parabola[1] / (2 * parabola[2]), -1.0, 1.0) : 0;
    return std::max(0.0, parabola.dot(Vec3(1, least, least * least)));
  }

 private:
  [[nodiscard]] std::size_t slice_of(double along) const { return static_cast<std::size_t>(along - start_); }

  [[nodiscard]] std::optional<std::size_t> narrowest_waist() const {
    std::vector<double> widest_after(slices_.size() + 1);
    for (std::size_t i = slices_.size(); i-- > 0;)
      widest_after[i] = std::max(widest_after[i + 1], slices_[i]);
    std::optional<std::size_t> waist;
    double widest_before = 0;
    double previous = 0;
    for (std::size_t i = 0; i + 1 < slices_.size(); ++i) {
      const double radius = slices_[i];
      const bool is_waist = radius > 0 &&
                            radius + least_waist_depth < std::min(widest_before, widest_after[i]) &&
                            (previous == 0 || radius <= previous);
      if (is_waist && (!waist || radius < slices_[*waist])) waist = i;
      widest_before = std::max(widest_before, radius);
      previous = radius;
    }
    return waist;
  }

  /// Those of this rank, with their images along the axis.
  std::vector<Station> stations_;
  /// The greatest radius in each spacing from `start_` on; 0 where there is no free surface.
  std::vector<double> slices_;
  double start_ = 0;
};

/// Those about which a body may have a neck. A planar one has two, and a film has none.
std::vector<Vec3> axes_of(const Body& body, std::span<const SurfacePoint> rim, const Domain& domain) {
  if (domain.is_axisymmetric()) return {Vec3::UnitZ()};
  std::vector<Vec3> endless;
  std::vector<Vec3> bounded;
  for (const int axis : {2, 0, 1}) {
    // A period that is shorter than the body is wide makes it planar, and not a thread.
    if (!body.spans[axis]) {
      bounded.emplace_back(Vec3::Unit(axis));
    } else if (domain.max[axis] - domain.min[axis] > std::max(body.size(), 1.0)) {
      endless.emplace_back(Vec3::Unit(axis));
    }
  }
  if (endless.size() > 1 || bounded.empty()) return {};
  if (endless.size() == 1) return endless;
  if (bounded.size() < 3) return bounded;
  return {axis_of_revolution(body, rim)};
}

/// On a plane it is about the normal, which does not jump as the axis of a body that is far from round may.
double widest_radius(const Body& body, std::span<const SurfacePoint> rim, const Model& model) {
  const std::vector<Vec3> axes = axes_of(body, rim, model.domain);
  if (axes.empty()) return NAN;
  Vec3 axis = axes.front();
  for (const Wall& wall : model.walls) {
    const std::optional<HalfSpace> plane = wall.shape->half_space();
    if (plane && !model.domain.is_axisymmetric()) {
      axis = plane->normal;
      break;
    }
  }
  double widest = 0;
  for (const SurfacePoint& point : rim)
    widest = std::max(widest, body.offset(point.position).cross(axis).norm());
  widest = ranks::max(widest);
  return widest > 1e-6 ? widest : NAN;
}

}  // namespace

void record_radii(Recorder& recorder, const std::vector<SurfacePoint>& rim, const Bodies& bodies,
                  const Model& model) {
  std::vector<std::vector<SurfacePoint>> rims(bodies.resolved.size());
  for (const SurfacePoint& point : rim) rims[point.body].push_back(point);
  double widest = NAN;
  double neck = NAN;
  for (std::size_t b = 0; b < rims.size(); ++b) {
    const Body& body = bodies.resolved[b];
    if (&body == &bodies.largest()) widest = widest_radius(body, rims[b], model);
    for (const Vec3& axis : axes_of(body, rims[b], model.domain))
      neck = std::fmin(neck, Silhouette(body, rims[b], axis, model.domain).neck());
  }
  recorder.add("widest_radius", widest, dimension::length);
  recorder.add("neck_radius", neck, dimension::length);
}

}  // namespace isph
