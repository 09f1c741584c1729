#include "verify/check.hpp"
#include "verify/stretch.hpp"

namespace isph::checks {
namespace {

CheckMember ridge_cap_member(int per_radius, int angle) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const double theta = to_radians(angle);
    const double radius = std::sqrt(2 * record.last("volume") / (theta - std::sin(theta) * std::cos(theta)));
    findings.relative("height (mm)", 1e3 * record.settled("floor.height"),
                      1e3 * radius * (1 - std::cos(theta)), 0.002);
    findings.relative("pressure (Pa)", record.settled("core_pressure"),
                      findings.setup.liquid.surface_tension / radius, 0.002);
    findings.absolute("angle from centroid and area (degrees)", record.settled("floor.cap_angle"), angle,
                      0.002 * angle);
  };
  return {std::to_string(angle),
          "validation/ridge",
          {parameter("per_radius", per_radius), parameter("angle", angle)},
          nullptr,
          judge};
}

CheckMember ridge_oscillation_member(int per_radius) {
  const auto judge = [](Findings& findings) {
    const double radius = std::sqrt(4 * findings.record.first("volume") / pi);
    const exact::Oscillation exact = exact::cylinder_oscillation(findings.setup.liquid, radius);
    const exact::Oscillation fitted = fitted_oscillation(findings.record, exact);
    findings.relative("frequency (rad/s)", fitted.frequency, exact.frequency, 0.002);
    findings.relative("decay rate (1/s)", fitted.decay, exact.decay, 0.03);
  };
  return {"oscillation",
          "validation/ridge",
          {parameter("per_radius", per_radius), "walls=[]", "domain={min: [0, -1, 0], mirror: [x, z]}",
           "fill.0.velocity=[-5 * x, 0, 5 * z]", "liquid.viscosity=0.005", "time={end: 0.08}",
           "output.series_every=1ms"},
          watch_stretch,
          judge};
}

std::vector<CheckMember> ridge_members(bool full) {
  const int per_radius = full ? 40 : 20;
  return {ridge_cap_member(per_radius, 60), ridge_cap_member(per_radius, 120),
          ridge_oscillation_member(per_radius)};
}

}  // namespace

Check ridge() {
  return sharp_check("a planar drop relaxes to its contact angle, or oscillates", ridge_members);
}

}  // namespace isph::checks
