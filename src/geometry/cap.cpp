#include "isph/geometry/cap.hpp"

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "geometry/axes.hpp"
#include "isph/core/errors.hpp"
#include "isph/geometry/samples.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

/// The volume is met to this share by the cap's size, and then to one particle by moving its surface.
constexpr double cap_volume_tolerance = 0.005;
constexpr int cap_volume_samples = 20000;
/// A wall that leaves its best sphere by more than this share of the base radius, or this cosine, holds no
/// cap.
constexpr double most_roughness = 0.25;
constexpr double least_facing = 0.6;

/// The plane, sphere or cylinder that a cap stands on.
struct Footing {
  Vec3 apex;
  /// The third is the normal at the apex. A cylindrical cap runs along the second.
  Mat3 axes;
  /// Of the cap's length along that; 0 for a round cap.
  double length = 0;
  /// Positive if it is convex.
  double curvature = 0;
  /// How far the wall may be from it.
  double roughness = 0;

  /// From the apex, and without the part along a cylinder.
  [[nodiscard]] Vec3 arm(const Vec3& point) const {
    const Vec3 offset = point - apex;
    return length > 0 ? Vec3(offset - offset.dot(axes.col(1)) * axes.col(1)) : offset;
  }
  [[nodiscard]] Vec3 slope(const Vec3& point) const { return axes.col(2) + curvature * arm(point); }
  [[nodiscard]] double height(const Vec3& point) const {
    return arm(point).dot(axes.col(2) + slope(point)) / (1 + slope(point).norm());
  }
};

/// The wall and all that is behind it, which matters if it is thin. Only its part near the footing counts.
class Behind final : public Shape {
 public:
  Behind(ShapePtr wall, Footing footing) : wall_(std::move(wall)), footing_(std::move(footing)) {}

  double distance(const Vec3& point) const override { return nearest(point).first; }
  Vec3 normal(const Vec3& point) const override { return nearest(point).second; }
  Bounds bounds() const override { return all_space(); }

 private:
  std::pair<double, Vec3> nearest(const Vec3& point) const {
    const double height = footing_.height(point);
    const Vec3 up = footing_.slope(point).normalized();
    if (std::abs(height) >= 2 * footing_.roughness)
      return {height - std::copysign(footing_.roughness, height), up};
    const Vec3 normal = wall_->normal(point);
    const double distance = wall_->distance(point);
    if (normal.dot(up) > -least_facing) return {distance, normal};
    return {-std::abs(distance), -normal};
  }

  ShapePtr wall_;
  Footing footing_;
};

/// The circle of this radius that meets a footing at an angle.
struct Meridian {
  Meridian(const Footing& footing, double drop_radius, double angle) : radius(drop_radius) {
    const double bend = footing.curvature * radius;
    const double root = std::sqrt(std::max(1 + bend * bend - 2 * bend * std::cos(angle), 1e-12));
    center = radius * (bend - 2 * std::cos(angle)) / (1 + root);
    base = radius * std::sin(angle) / root;
    foot = center + radius * (std::cos(angle) - bend) / root;
  }
  [[nodiscard]] double half_width() const { return center > foot ? radius : base; }

  double radius;
  /// The heights of its centre and of the contact line above the apex, and the radius of that line.
  double center;
  double foot;
  double base;
};

class CapBuilder {
 public:
  CapBuilder(const CapPlan& cap, const FillPlan& space)
      : cap_(cap), space_(space), tiling_(tiling_of(space.domain)) {
    const Vec3 at = tiling_.fold(cap.at);
    const Vec3 normal = cap.wall->normal(at);
    footing_ = {at - cap.wall->distance(at) * normal, axes_with_z(normal)};
    double whole = cap.volume;
    for (int axis = 0; axis < 3; ++axis) {
      if (space.domain.mirror[axis] && std::abs(footing_.apex[axis] - space.domain.min[axis]) < space.spacing)
        whole *= 2;
    }
    const double rise = 1 - std::cos(cap.angle);
    radius_ = std::cbrt(3 * whole / (pi * rise * rise * (3 - rise)));
    if (const int axis = shortest_period(); axis >= 0) {
      footing_.length = tiling_.period[axis];
      orient(normal, Vec3::Unit(axis));
      radius_ = std::sqrt(whole / footing_.length / (cap.angle - std::sin(cap.angle) * std::cos(cap.angle)));
    }
  }

  ShapePtr build() {
    constexpr int rounds = 3;  // the fit depends on the cap's size, and that on the fit
    for (int round = 0; round < (cap_.wall->half_space() ? 1 : rounds); ++round) {
      if (!cap_.wall->half_space()) fit_footing();
      fit_radius();
    }
    if (shortest_period() >= 0)
      throw InputError("would be covered from one periodic face to the next; fill a box for a film");
    ShapePtr shape = shape_for(meridian(radius_));
    const Bounds box = shape->bounds();
    for (int axis = 0; axis < 3; ++axis) {
      const bool crosses =
          box.min()[axis] < space_.domain.min[axis] || box.max()[axis] > space_.domain.max[axis];
      if (!space_.domain.periodic[axis] || !crosses || runs_along(axis)) continue;
      const Vec3 period = tiling_.period[axis] * Vec3::Unit(axis);
      shape = repeated(translated(shape, -period), Eigen::Vector3i::Ones() + 2 * Eigen::Vector3i::Unit(axis),
                       period);
    }
    return shape;
  }

 private:
  [[nodiscard]] Meridian meridian(double radius) const { return {footing_, radius, cap_.angle}; }
  [[nodiscard]] bool runs_along(int axis) const { return footing_.length > 0 && footing_.axes(axis, 1) == 1; }

  /// The periodic axis along the wall in which the cap would meet its own image; negative if there is none.
  [[nodiscard]] int shortest_period() const {
    int found = -1;
    double shortest = 2 * meridian(radius_).half_width();
    for (int axis = 0; axis < 3; ++axis) {
      const double period = tiling_.period[axis];
      if (period == 0 || period >= shortest || runs_along(axis) ||
          std::abs(footing_.axes(axis, 2)) > least_facing)
        continue;
      shortest = period;
      found = axis;
    }
    return found;
  }

  void orient(const Vec3& normal, const Vec3& along) {
    const Vec3 across = along.cross(normal).normalized();
    footing_.axes << across, along, across.cross(along);
  }

  /// The wall's nearest points to a grid on the footing under the cap. Throws if one is on another face.
  [[nodiscard]] std::vector<Vec3> points_beneath() const {
    constexpr int half = 6;
    const double base = std::max(meridian(radius_).base, space_.spacing);
    std::vector<Vec3> points;
    for (int i = 0; i < 4 * half * half; ++i) {
      const Eigen::Array2d place =
          (Eigen::Array2i(i % (2 * half), i / (2 * half)).cast<double>() + 0.5 - half) / (half - 0.5);
      if (footing_.length == 0 && place.matrix().norm() > 1.01) continue;
      Vec3 point = footing_.apex +
                   footing_.axes * Vec3(base * place.x(),
                                        (footing_.length > 0 ? footing_.length / 2 : base) * place.y(), 0);
      point -= footing_.height(point) * footing_.slope(point).normalized();
      const Vec3 normal = cap_.wall->normal(point);
      points.emplace_back(point - cap_.wall->distance(point) * normal);
      if (std::abs(normal.dot(footing_.slope(point).normalized())) < least_facing &&
          (points.back() - point).norm() > space_.spacing / 2)
        refuse_as_uneven();
    }
    return points;
  }

  /// Least squares for z = c0 + c1 x + c2 y - curvature |r|^2 / 2.
  void fit_footing() {
    const double base = std::max(meridian(radius_).base, space_.spacing);
    const std::vector<Vec3> points = points_beneath();
    Eigen::Matrix4d matrix = 1e-12 * Eigen::Matrix4d::Identity();
    Eigen::Vector4d right = Eigen::Vector4d::Zero();
    for (const Vec3& point : points) {
      const Vec3 r = footing_.axes.transpose() * footing_.arm(point) / base;
      const Eigen::Vector4d row(1, r.x(), r.y(), -r.squaredNorm() / 2);
      matrix += row * row.transpose();
      right += row * r.z();
    }
    const Eigen::Vector4d c = matrix.ldlt().solve(right);
    const Vec3 normal = (footing_.axes * Vec3(-c[1], -c[2], 1)).normalized();
    footing_.apex += base * c[0] * footing_.axes.col(2);
    footing_.curvature = c[3] / base;
    if (footing_.length > 0) {
      orient(normal, Vec3(footing_.axes.col(1)));
    } else {
      footing_.axes = axes_with_z(normal);
    }
    double roughness = 0;
    for (const Vec3& point : points) roughness = std::max(roughness, std::abs(footing_.height(point)));
    if (roughness > std::max(space_.spacing / 2, most_roughness * base)) refuse_as_uneven();
    footing_.roughness = 2 * roughness;  // the points may have missed the worst
  }

  [[noreturn]] void refuse_as_uneven() const {
    throw InputError(
        fmt::format("ends or is too uneven under the cap, whose base has a radius of {:.3g} m; use a sphere "
                    "with a volume instead",
                    meridian(radius_).base));
  }

  [[nodiscard]] ShapePtr shape_for(const Meridian& drop) const {
    const Vec3 center = footing_.apex + drop.center * footing_.axes.col(2);
    const Vec3 reach = 2 * footing_.length * footing_.axes.col(1);
    const ShapePtr round = footing_.length > 0 ? make_cylinder(center - reach, center + reach, drop.radius)
                                               : make_sphere(center, drop.radius);
    const bool is_flat =
        footing_.roughness + std::abs(footing_.curvature) * drop.base * drop.base < 1e-6 * space_.spacing;
    return make_difference({round, is_flat ? make_plane(footing_.apex, footing_.axes.col(2))
                                           : std::make_shared<Behind>(cap_.wall, footing_)});
  }

  [[nodiscard]] double volume_for(double radius) const {
    const Meridian drop = meridian(radius);
    const ShapePtr shape = shape_for(drop);
    const double width =
        std::min(drop.half_width() + footing_.roughness / std::tan(std::min(cap_.angle, pi / 4)), radius);
    const double length = footing_.length > 0 ? footing_.length / 2 : width;
    const Bounds box(Vec3(-width, -length, std::min(drop.foot, 0.0) - footing_.roughness),
                     Vec3(width, length, drop.center + radius));
    const Bounds domain(space_.domain.min, space_.domain.max);
    int inside = 0;
    for (int i = 0; i < cap_volume_samples; ++i) {
      const Vec3 point = footing_.apex + footing_.axes * sample_in(box, i);
      const Vec3 image = tiling_.fold(point);
      const auto covers = [&](const ShapePtr& wall) { return wall->distance_bound(image) < 0; };
      if (domain.contains(image) && shape->distance_bound(point) < 0 &&
          std::ranges::none_of(space_.walls, covers))
        ++inside;
    }
    return box.volume() * inside / cap_volume_samples;
  }

  void fit_radius() {
    double low = 0;
    double high = HUGE_VAL;
    for (int trial = 0; trial < 30; ++trial) {
      const double share = volume_for(radius_) / cap_.volume;
      if (std::abs(share - 1) < cap_volume_tolerance) return;
      (share < 1 ? low : high) = radius_;
      const double guess =
          radius_ * std::clamp(std::pow(share, footing_.length > 0 ? -1.0 / 2 : -1.0 / 3), 0.5, 2.0);
      radius_ = low > 0 && std::isfinite(high) && (trial % 2 == 0 || guess <= low || guess >= high)
                    ? std::sqrt(low * high)
                    : guess;
    }
    throw InputError(
        "has no room for a cap of this volume and angle there, within the domain and clear of other walls");
  }

  const CapPlan& cap_;
  const FillPlan& space_;
  Tiling tiling_;
  Footing footing_;
  double radius_ = 0;
};

}  // namespace

ShapePtr make_cap(const CapPlan& cap, const FillPlan& space) { return CapBuilder(cap, space).build(); }

}  // namespace isph
