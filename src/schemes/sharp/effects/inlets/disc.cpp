#include "schemes/sharp/effects/inlets/disc.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "isph/core/kernel.hpp"
#include "isph/geometry/foot.hpp"
#include "schemes/sharp/constants.hpp"
#include "schemes/sharp/walls/kernel_integrals.hpp"

namespace isph::sharp {
namespace {

constexpr int disc_rows_per_spacing = 10;
constexpr int disc_heights = disc_rows_per_spacing * static_cast<int>(support) + 1;
constexpr int disc_asides = 2 * disc_heights - 1;

/// By the golden angle, since a straight edge would pass a whole row of a grid at once. The quarters are
/// mirror images, so that a mirror plane halves the count exactly.
std::vector<Eigen::Vector2d> spread_over_unit_disc() {
  constexpr int in_quarter = 2584;
  std::vector<Eigen::Vector2d> places;
  for (int i = 0; i < in_quarter; ++i) {
    const double ring = std::sqrt((i + 0.5) / in_quarter);
    const double angle = pi / 2 * std::fmod((i + 0.5) * std::numbers::phi, 1);
    for (const double x : {-ring, ring}) {
      for (const double y : {-ring, ring}) places.emplace_back(x * std::cos(angle), y * std::sin(angle));
    }
  }
  return places;
}

}  // namespace

template <class Test>
double Disc::share_where(const Test& test) const {
  const auto passes_at = [&](const Vec3& offset) {
    return test(center + offset - sag_at(offset) * direction + layer_depth * normal);
  };
  if (domain_.is_planar()) {
    // One spacing of a slot that is as wide as the disc.
    constexpr int samples = 2000;
    int passed = 0;
    for (int i = 0; i < samples; ++i)
      passed += passes_at(radius * ((2 * i + 1.0) / samples - 1) * along) ? 1 : 0;
    return 2 / (pi * radius) * passed / samples;
  }
  static const std::vector<Eigen::Vector2d> places = spread_over_unit_disc();
  const auto passed = std::ranges::count_if(places, [&](const Eigen::Vector2d& place) {
    return passes_at(radius * (place.x() * along + place.y() * across));
  });
  return static_cast<double>(passed) / static_cast<double>(places.size());
}

Disc::Disc(const Inlet& given, const Model& model)
    : inlet(given), radius(given.radius), domain_(model.domain), tiling_(tiling_of(model.domain)) {
  for (int axis = 0; axis < 3; ++axis) {
    const double width = 2 * radius * inlet.direction.cross(Vec3::Unit(axis)).norm();
    if (width > tiling_.period[axis]) tiling_.period[axis] = 0;
  }
  tabulate_flux();
  move_to(Eigen::Isometry3d::Identity());

  const auto behind = std::ranges::min_element(
      model.walls, {}, [&](const Wall& wall) { return wall.shape->distance(center - 0.02 * direction); });
  if (behind != model.walls.end()) {
    carrier = static_cast<int>(behind - model.walls.begin());
    fit_sag(*behind->shape);
    move_to(Eigen::Isometry3d::Identity());
  }
  const double open = share_where([&](const Vec3& point) {
    return is_simulated(point) && std::ranges::none_of(model.walls, [&](const Wall& wall) {
             return wall.motion.has_value() == behind->motion.has_value() &&
                    wall.shape->distance_bound(folded(point)) < 0;
           });
  });
  open_area = pi * radius * radius * (open > 0 ? open / share : 1);
}

void Disc::tabulate_flux() {
  constexpr int rings = 300;
  for (int row = 0; row < disc_heights; ++row) {
    const double height = std::min(static_cast<double>(row) / disc_rows_per_spacing, support - 0.01);
    for (int column = 0; column < disc_asides; ++column) {
      const double aside =
          std::max(radius - support + static_cast<double>(column) / disc_rows_per_spacing, 1e-9);
      // Rings round the particle's foot, of which the disc covers an arc each.
      double covered = 0;
      double all = 0;
      for (int i = 0; i < rings; ++i) {
        const double ring = (i + 0.5) / rings * std::sqrt(support * support - height * height);
        const double weight = ring * Kernel{support}.value(std::hypot(ring, height));
        const double cosine = domain_.is_planar()
                                  ? (aside - radius) / ring
                                  : (aside * aside + ring * ring - radius * radius) / (2 * aside * ring);
        covered += weight * std::acos(std::clamp(cosine, -1.0, 1.0)) / pi;
        all += weight;
      }
      flux_shares_.push_back(covered / all);
    }
  }
}

Disc::Terms Disc::terms_at(const Vec3& offset) const {
  const Eigen::Vector2d p = to_own_plane_ * offset;
  return {1, p.x(), p.y(), p.x() * p.x(), p.x() * p.y(), p.y() * p.y()};
}

void Disc::fit_sag(const Shape& wall) {
  constexpr int rings = 4;
  constexpr int spokes = 12;
  // Where too few samples are left to tell, it is flat.
  Eigen::Matrix<double, 6, 6> moments = 1e-3 * Eigen::Matrix<double, 6, 6>::Identity();
  Terms sums = Terms::Zero();
  for (int ring = 0; ring < rings; ++ring) {
    for (int spoke = 0; spoke < spokes; ++spoke) {
      const Vec3 offset =
          Eigen::AngleAxisd(2 * pi * spoke / spokes, direction) * along * radius * (ring + 0.5) / rings;
      const Vec3 point = folded(center + offset + least_wall_distance * direction);
      // The side of a bore is no part of the face.
      const std::optional<Vec3> foot = foot_along(wall, point, direction, 1);
      if (!foot || (point - *foot).norm() > 2 * radius) continue;
      moments += terms_at(offset) * terms_at(offset).transpose();
      sums += terms_at(offset) * ((point - *foot).dot(direction) - least_wall_distance);
    }
  }
  sag_ = moments.ldlt().solve(sums);
}

void Disc::move_to(const Eigen::Isometry3d& pose) {
  center = folded(pose * inlet.center);
  direction = pose.linear() * inlet.direction;
  const Vec3 first = pose.linear() * inlet.direction.unitOrthogonal() / radius;
  to_own_plane_ << first.transpose(), direction.cross(first).transpose();
  normal = (direction + to_own_plane_.transpose() * sag_.segment<2>(1)).normalized();
  int axis = 1;
  if (!domain_.is_section()) direction.cwiseAbs().minCoeff(&axis);
  along = direction.cross(Vec3::Unit(axis)).normalized();
  across = direction.cross(along);
  share = share_where([&](const Vec3& point) { return is_simulated(point); });
}

bool Disc::is_simulated(const Vec3& point) const {
  return Bounds(domain_.min, domain_.max).contains(folded(point));
}

Disc::Place Disc::place_of(const Vec3& point) const {
  const Vec3 offset = offset_of(point);
  const auto in_plane = [&](const Vec3& arm) -> Vec3 { return arm - arm.dot(direction) * direction; };
  const Vec3 foot = in_plane(offset - offset.dot(normal) * normal);
  // The fit says nothing of the wall's curvature far beyond the rim.
  const Vec3 within = foot * std::min(1.0, (radius + diameter) / foot.norm());
  const double curved_sag = sag_at(within) - sag_.segment<2>(1).dot(to_own_plane_ * within);
  return {offset.dot(normal) + curved_sag * slant_cosine(), foot.norm()};
}

double Disc::layered_flux(const Place& place, double plane_distance) const {
  const double flux = flux_at(place);
  if (flux == 0) return 0;
  const KernelIntegrals& integrals = KernelIntegrals::instance();
  const double plane = std::clamp(plane_distance, 0.0, support - 2 * layer_depth);
  return slant_cosine() * flux * integrals.beyond_plane(plane).flux / integrals.continuum_flux(plane);
}

double Disc::flux_at(const Place& place) const {
  if (place.height < 0 || place.height >= support || place.aside >= radius + support) return 0;
  const double row = place.height * disc_rows_per_spacing;
  const double column = std::max(place.aside - radius + support, 0.0) * disc_rows_per_spacing;
  const int i = std::min(static_cast<int>(row), disc_heights - 2);
  const int j = std::min(static_cast<int>(column), disc_asides - 2);
  const double* near = &flux_shares_[i * disc_asides + j];
  const double* far = near + disc_asides;
  const double covered =
      std::lerp(std::lerp(near[0], near[1], column - j), std::lerp(far[0], far[1], column - j), row - i);
  return covered * KernelIntegrals::instance().continuum_flux(place.height);
}

}  // namespace isph::sharp
