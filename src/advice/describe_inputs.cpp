#include "advice/describe_inputs.hpp"

#include "advice/describe_transport.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "isph/advice/wording.hpp"
#include "isph/core/ranks.hpp"
#include "isph/geometry/samples.hpp"
#include "isph/schemes/scheme.hpp"
#include "isph/simulation/layout.hpp"

namespace isph {
namespace {

std::string describe_gravity(const Case& setup) {
  const double strongest = strongest_gravity(setup);
  if (strongest == 0) return "none";
  if (setup.gravity.constant_from == 0) return in_components(setup.gravity.at(0), "m/s^2");
  return fmt::format("varies in time, from {}; at most {:.4g} m/s^2",
                     in_components(setup.gravity.at(0), "m/s^2"), strongest);
}

std::string describe_domain(Domain domain) {
  if (domain.is_planar()) {
    domain.periodic[1] = false;
    domain.min.y() = -HUGE_VAL;
    domain.max.y() = HUGE_VAL;
  }
  if (!domain.min.array().isFinite().any() && !domain.max.array().isFinite().any()) return "unbounded";
  std::string text =
      fmt::format("from {} to {}", in_components(domain.min, "m"), in_components(domain.max, "m"));
  for (int axis = 0; axis < 3; ++axis) {
    if (domain.periodic[axis]) text += fmt::format(", periodic in {}", "xyz"[axis]);
    if (domain.mirror[axis]) text += fmt::format(", mirrored in {}", "xyz"[axis]);
  }
  return text;
}

/// The least and the greatest of some values, or the one that they all have.
class Range {
 public:
  void add(double value) {
    low_ = std::min(low_, value);
    high_ = std::max(high_, value);
  }
  [[nodiscard]] bool is_one_value() const { return !(high_ > low_); }
  [[nodiscard]] std::string text() const {
    return high_ > low_ ? fmt::format("{:.4g} to {:.4g}", low_, high_) : fmt::format("{:.6g}", low_);
  }

 private:
  double low_ = HUGE_VAL;
  double high_ = -HUGE_VAL;
};

constexpr int described_times = 32;

/// The points at which formulas in space are shown: some of the sites, or else the inlets or the origin.
std::vector<Vec3> sample_points(const Case& setup, const std::vector<Site>& sites) {
  std::vector<Vec3> points;
  for (std::size_t i = 0; i < sites.size(); i += 1 + sites.size() / 499) points.push_back(sites[i].position);
  points = ranks::gather_to_all(points);
  for (const Inlet& inlet : setup.inlets) points.push_back(inlet.center);
  if (points.empty()) points.emplace_back(Vec3::Zero());
  return points;
}

void add_values(Range& range, const Case& setup, const OfPlaceAndTime& value,
                const std::vector<Vec3>& points) {
  for (int sample = 0; sample <= described_times; ++sample) {
    for (const Vec3& point : points) range.add(value(point, setup.time.end * sample / described_times));
  }
}

std::string range_of(const Case& setup, const OfPlaceAndTime& value, const std::vector<Vec3>& points) {
  Range range;
  add_values(range, setup, value, points);
  return range.text();
}

std::string describe_in_time(const Case& setup, const VectorOfTime& value, std::string_view unit) {
  double largest = 0;
  bool varies = false;
  for (int sample = 0; sample <= described_times; ++sample) {
    const Vec3 now = value(setup.time.end * sample / described_times);
    largest = std::max(largest, now.norm());
    varies = varies || now != value(0);
  }
  if (largest == 0) return {};
  return varies ? fmt::format("up to {:.4g} {}", largest, unit) : in_components(value(0), unit);
}

std::string describe_liquid_of(const Case& setup, const std::vector<Vec3>& points) {
  const Case::Liquid& liquid = setup.liquid;
  std::string text = check_row(
      "liquid", fmt::format("density {:.6g} kg/m^3, viscosity {:.6g} Pa s, surface tension {} N/m",
                            liquid.density, liquid.viscosity,
                            liquid.varying_tension ? range_of(setup, liquid.varying_tension, points)
                                                   : fmt::format("{:.6g}", liquid.surface_tension)));
  text += describe_transport(setup, points);
  if (!liquid.carreau) return text;
  return text +
         check_row("Carreau law",
                   fmt::format("toward {:.6g} Pa s at high shear, time {:.6g} s, index {:.6g}",
                               liquid.carreau->infinite_shear, liquid.carreau->time, liquid.carreau->index));
}

/// The range of a pattern on a wall, round the liquid as far out as it is wide, or further if it is uniform
/// there.
std::string range_on_wall(const Case& setup, const OfPlaceAndTime& angle, const Shape& wall,
                          const std::vector<Vec3>& liquid) {
  constexpr int samples = 500;
  constexpr int widenings = 4;
  Bounds box;
  for (const Vec3& point : liquid) box.extend(point);
  Range range;
  for (int round = 0; round < widenings && range.is_one_value(); ++round) {
    const double margin = std::max(box.sizes().maxCoeff(), 10 * setup.spacing);
    box = Bounds(Vec3(box.min().array() - margin), Vec3(box.max().array() + margin))
              .intersection({setup.domain.min, setup.domain.max});
    std::vector<Vec3> points = liquid;
    for (int i = 0; i < samples && !box.isEmpty(); ++i) points.push_back(sample_in(box, i));
    for (Vec3& point : points) point -= wall.distance(point) * wall.normal(point);
    // The solver takes an angle beyond these as the nearest of them.
    add_values(
        range, setup,
        [&](const Vec3& point, double time) { return std::clamp(angle(point, time), 0.0, 180.0); }, points);
  }
  return range.text();
}

std::string describe_line_law(const LineLaw& law) {
  switch (law.kind) {
    case LineLaw::Kind::cox_voinov:
      return fmt::format(", Cox-Voinov from {:.6g} m", law.microscopic_length);
    case LineLaw::Kind::kistler:
      return ", Kistler's law";
    case LineLaw::Kind::friction:
      return fmt::format(", line friction {:.6g} Pa s", law.friction);
    case LineLaw::Kind::constant:
      break;
  }
  return "";
}

std::string describe_angle(const Case& setup, const Wall& wall, const std::vector<Vec3>& points) {
  if (!wall.wetting)
    return fmt::format("contact angle {:.6g} degrees{}", wall.contact_angle,
                       describe_line_law(wall.line_law));
  const Wetting& wetting = *wall.wetting;
  std::string text = fmt::format("{} angle {} degrees", wetting.receding ? "advancing" : "contact",
                                 range_on_wall(setup, wetting.advancing, *wall.shape, points));
  if (wetting.receding)
    text += fmt::format(", receding {} degrees", range_on_wall(setup, wetting.receding, *wall.shape, points));
  return text + describe_line_law(wall.line_law);
}

std::string describe_motion(const Case& setup, const Motion& motion) {
  const std::string velocity = describe_in_time(setup, motion.velocity, "m/s");
  const std::string turning = describe_in_time(setup, motion.angular_velocity, "rad/s");
  if (motion.free) {
    const bool is_planar = setup.domain.is_planar();
    return fmt::format(", free: {:.4g} {} simulated, centred on {}{}{}",
                       motion.free->mass / (is_planar ? setup.spacing : 1), is_planar ? "kg/m" : "kg",
                       in_components(motion.center, "m"), velocity.empty() ? "" : ", starts at " + velocity,
                       turning.empty() ? "" : ", starts turning at " + turning);
  }
  return (velocity.empty() ? "" : ", moves at " + velocity) +
         (turning.empty()
              ? ""
              : fmt::format(", turns at {} about {}", turning, in_components(motion.center, "m")));
}

std::string describe_instruments(const Case& setup) {
  std::string text;
  for (const Inlet& inlet : setup.inlets) {
    const auto flow = [&](const Vec3& /*point*/, double time) {
      return (inlet.pressure ? inlet.pressure : inlet.flow_rate)(time);
    };
    text += check_row(
        "inlet", fmt::format("{}: radius {:.6g} m at {}, {} {}, along ({:.4g})", inlet.name, inlet.radius,
                             in_components(inlet.center, "m"), range_of(setup, flow, {inlet.center}),
                             inlet.pressure ? "Pa in its reservoir" : "m^3/s through the whole disc",
                             fmt::join(inlet.direction, ", ")));
  }
  for (const Probe& probe : setup.probes)
    text +=
        check_row("probe", fmt::format("{}: at {}{}", probe.name, in_components(probe.point, "m"),
                                       probe.to ? ", with a line to " + in_components(*probe.to, "m") : ""));
  return text;
}

std::string describe_wall(const Case& setup, const Wall& wall, const std::vector<Vec3>& points) {
  std::string text = fmt::format("{}: {}", wall.name, describe_angle(setup, wall, points));
  if (wall.motion) text += describe_motion(setup, *wall.motion);
  if (traits_of(setup.scheme).is_calibrated && setup.liquid.surface_tension > 0 && wall.contact_angle <= 90) {
    text += fmt::format(
        ", solid angle {:.4g} degrees",
        wall.solid_angle.value_or(to_degrees(tabulated_solid_angle(to_radians(wall.contact_angle)))));
  }
  if (wall.slip_length == 0) return text + ", no slip";
  return text + (std::isinf(wall.slip_length) ? ", free slip"
                                              : fmt::format(", slip length {:.6g} m", wall.slip_length));
}

}  // namespace

std::string check_row(std::string_view label, std::string_view value) {
  return fmt::format("{:<18}{}\n", label, value);
}

std::string describe_inputs(const Case& setup, const std::vector<Site>& sites) {
  const std::vector<Vec3> points = sample_points(setup, sites);
  std::string text = check_row("scheme", setup.scheme);
  if (setup.domain.is_section()) text += check_row("geometry", name_of(setup.geometry));
  if (traits_of(setup.scheme).is_calibrated) {
    text += check_row("csf", fmt::format("smoothing ratio {:.6g}, normal threshold {:.6g}/h",
                                         setup.csf.smoothing_ratio, setup.csf.normal_threshold));
  }
  text += describe_liquid_of(setup, points);
  text += check_row("gravity", describe_gravity(setup));
  if (traits_of(setup.scheme).has_real_surfaces) {
    text += check_row("gas", setup.gas ? fmt::format("pockets close at {:.6g} Pa, exponent {:.6g}",
                                                     setup.gas->pressure, setup.gas->exponent)
                                       : "none");
  }
  text += check_row("domain", describe_domain(setup.domain));
  for (const Wall& wall : setup.walls) text += check_row("wall", describe_wall(setup, wall, points));
  text += describe_instruments(setup);
  return text;
}

}  // namespace isph
