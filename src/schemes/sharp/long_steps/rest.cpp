#include "schemes/sharp/long_steps/rest.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

namespace isph::sharp {
namespace {

/// Walls resist a direction if the squared cosines of their normals with it add up to far more than this.
constexpr double least_resistance = 1e-9;
/// The share of gravity that rounding may leave unresisted.
constexpr double most_unresisted = 1e-5;
/// A speck has no shape to be wrong. It shows only by its travel.
constexpr double least_shaped_volume = 32;
/// Volume over free area: that of a cap three spacings high.
constexpr double least_mean_thickness = 1.5;

double area_of(const Geometry& geometry, int a) {
  return 2 * geometry.surface.boundaries.gas_flux[a] * geometry.particles.volume[a];
}

double copies_in(const Domain& domain) { return 1 << std::ranges::count(domain.mirror, true); }

/// Of the whole body, from the sum over its simulated part.
Vec3 with_images(const Vec3& sum, const Domain& domain) {
  Vec3 net = copies_in(domain) * net_of(domain, sum);
  for (int axis = 0; axis < 3; ++axis) {
    if (domain.mirror[axis]) net[axis] = 0;
  }
  return net;
}

}  // namespace

void Rest::Body::operator+=(const Body& other) {
  volume += other.volume;
  area += other.area;
  level += other.level;
  support += other.support;
  resistance += other.resistance;
}

Rest::Rest(const Geometry& geometry, const Vec3& gravity) : geometry_(geometry), gravity_(gravity) {
  geometry.bodies.sum(bodies_, Body{}, [&](int a) { return share_of(a); });
  for (Body& body : bodies_) body.level = body.area > 0 ? body.level / body.area : 0;
}

Rest::Body Rest::share_of(int a) const {
  const Surface& surface = geometry_.surface;
  Body own{.volume = geometry_.particles.volume[a], .area = area_of(geometry_, a)};
  own.level = own.area * (surface.tension.pressure[a] - gravity_.dot(surface.band.surface_point(a)));
  const int wall = geometry_.walls.nearest[a];
  if (wall < 0) return own;
  const Vec3 normal = geometry_.walls.normal[a];
  own.support = own.volume * normal;
  own.resistance = normal * normal.transpose();
  const std::optional<Wetting>& wetting = geometry_.solids[wall].wetting;
  if (wetting && wetting->receding) own.resistance.setIdentity();
  return own;
}

double Rest::size_of(const Body& body) const {
  const double area = copies_in(geometry_.domain()) * body.area;
  return std::max(geometry_.domain().is_planar() ? area / pi : std::sqrt(area / (2 * pi)), 1.0);
}

double Rest::size() const {
  double largest = 1;
  for (const Body& body : bodies_) largest = std::max(largest, size_of(body));
  return largest;
}

bool Rest::is_possible() const {
  return std::ranges::all_of(bodies_, [&](const Body& body) {
    Mat3 resistance = body.resistance + least_resistance * Mat3::Identity();
    if (geometry_.domain().is_axisymmetric()) resistance.diagonal() += Vec3(1, 1, 0);
    const Vec3 unresisted = least_resistance * resistance.ldlt().solve(gravity_);
    return (body.area > 0 || body.volume < least_shaped_volume) &&
           unresisted.norm() <= most_unresisted * gravity_.norm();
  });
}

bool Rest::is_all_thin() const {
  return std::ranges::all_of(bodies_, [](const Body& body) {
    return body.volume < least_shaped_volume || body.volume < least_mean_thickness * body.area;
  });
}

Rest::Departure Rest::departure(const Scalars& excess_curvature) const {
  // A wrong angle shows as a curvature in the few rows by the line. It acts by its integral, which a mean
  // square would overstate, and the more so the finer the spacing.
  std::vector<Eigen::Vector4d> sums;
  geometry_.bodies.sum(sums, Eigen::Vector4d::Zero().eval(), [&](int a) {
    const double push = area_of(geometry_, a) * excess_curvature[a];
    const Vec3 force = push * geometry_.surface.band.normal[a];
    return Eigen::Vector4d(force.x(), force.y(), force.z(), std::abs(push));
  });
  const Domain& domain = geometry_.domain();
  Departure worst;
  for (std::size_t index = 0; index < bodies_.size(); ++index) {
    const Body& body = bodies_[index];
    if (body.volume < least_shaped_volume || body.area == 0) continue;
    const double size = size_of(body);
    const double thickness = std::min(3 * body.volume / body.area, size);
    // A ball's slowest mode changes the curvature by 4 / radius^2 for each unit of deflection.
    worst.deflection =
        std::max(worst.deflection, sums[index].w() / body.area * size * size / (4 * thickness));
    const Vec3 force = with_images(sums[index].head<3>(), domain);
    const Vec3 up = with_images(body.support, domain).normalized();
    if (!domain.is_axisymmetric())
      worst.drag =
          std::max(worst.drag, (force - force.dot(up) * up).norm() / (domain.is_planar() ? 1 : size));
  }
  return worst;
}

}  // namespace isph::sharp
