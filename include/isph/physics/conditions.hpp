// Laws and boundary conditions that a case states and a scheme obeys. `Case` holds them in SI and degrees,
// and `Model` in solver units and radians. Their functions never throw, may return NaN, and may be called
// from many threads at once.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>

#include "isph/core/domain.hpp"
#include "isph/geometry/shape.hpp"
#include "isph/physics/carreau.hpp"
#include "isph/physics/line_law.hpp"

namespace isph {

using OfTime = std::function<double(double time)>;
using VectorOfTime = std::function<Vec3(double time)>;
using OfPlaceAndTime = std::function<double(const Vec3& point, double time)>;

/// A contact angle that is more than one number. Points are in the wall's own frame: where they were at
/// t = 0.
struct Wetting {
  /// Always set.
  OfPlaceAndTime advancing;
  /// Empty if there is no hysteresis.
  OfPlaceAndTime receding;
  bool varies_in_time = false;
};

/// A wall that forces move. All is of its simulated part.
struct FreeBody {
  double mass = 0;
  /// About the centre of mass, at t = 0.
  Mat3 inertia = Mat3::Zero();
  /// Along x, y and z, and then round them: whether it keeps its starting speed. Symmetries lock too.
  std::array<bool, 6> locked{};
  /// Whether it runs on into its own image along each axis.
  std::array<bool, 3> is_cut{};
  /// From outside, on the centre of mass. Always set.
  VectorOfTime force = {};
  /// Of a spring of no length, from the centre of mass to `anchor`.
  double stiffness = 0;
  Vec3 anchor = Vec3::Zero();
  /// Coulomb's coefficient.
  double friction = 0;
};

/// A rigid motion. Both functions are always set; for a free body they give its start.
struct Motion {
  VectorOfTime velocity;
  /// In radians per unit of time, in `Case` too.
  VectorOfTime angular_velocity;
  /// Of the rotation, at t = 0. It moves with `velocity`.
  Vec3 center = Vec3::Zero();
  /// In a periodic box: the part of the wall that stands for all of its images, at t = 0. It moves with
  /// `center`.
  Tiling tiling = {};
  /// Whether it moves beside the mirror plane of each axis, where its image is a wall too.
  std::array<bool, 3> has_image{};
  std::optional<FreeBody> free = std::nullopt;

  /// That part, once the wall has this pose.
  [[nodiscard]] Tiling tiling_at(const Eigen::Isometry3d& pose) const {
    return {tiling.period, tiling.middle + (pose * center - center)};
  }
};

struct Wall {
  std::string name;
  /// Where it is at t = 0.
  ShapePtr shape;
  /// With `wetting`, a typical value for estimates only.
  double contact_angle = 0;
  /// 0 for no slip, infinity for free slip.
  double slip_length = 0;
  /// Overrides the table of the `csf` scheme.
  std::optional<double> solid_angle = std::nullopt;
  std::optional<Wetting> wetting = std::nullopt;
  std::optional<Motion> motion = std::nullopt;
  LineLaw line_law = {};

  [[nodiscard]] bool is_free() const { return motion && motion->free; }
  /// With hysteresis, the middle of the range.
  [[nodiscard]] double resting_angle(const Vec3& point, double time) const {
    if (!wetting) return contact_angle;
    const double advancing = wetting->advancing(point, time);
    return wetting->receding ? (advancing + wetting->receding(point, time)) / 2 : advancing;
  }
};

/// A disc through which liquid enters.
struct Inlet {
  std::string name;
  Vec3 center = Vec3::Zero();
  /// A unit vector.
  Vec3 direction = Vec3::UnitZ();
  double radius = 0;
  /// Through the whole disc, mirror images included. Negative values draw liquid back.
  OfTime flow_rate;
  /// Whether the case gave a speed. What walls cover of the disc then takes its share of the flow rate away.
  bool keeps_speed = false;
  /// At its centre, over that of the open gas. If set, the inlet is a reservoir, and `flow_rate` gives zero.
  OfTime pressure = {};

  [[nodiscard]] bool is_reservoir() const { return static_cast<bool>(pressure); }
};

/// What a closed pocket holds. Pressures are absolute.
struct Gas {
  /// Of the open gas.
  double pressure = 101325;
  /// A pocket keeps pressure x volume^exponent.
  double exponent = 1;
  /// Of a pocket that is there at t = 0, by its centroid. Empty for `pressure`.
  OfPlaceAndTime initial_pressure = {};
};

struct Probe {
  std::string name;
  Vec3 point = Vec3::Zero();
  /// The end of the line from `point` along which it reads the level, if it does.
  std::optional<Vec3> to = std::nullopt;
};

struct CsfSettings {
  /// The smoothing length h, in spacings.
  double smoothing_ratio = 2;
  /// In units of 1/h.
  double normal_threshold = 0.2;
};

}  // namespace isph
