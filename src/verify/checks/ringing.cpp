#include "verify/check.hpp"
#include "verify/fits.hpp"

namespace isph::checks {
namespace {

/// Of the slowest mode of an inviscid half ball with a fixed line, in units of sqrt(tension / (density
/// radius^3)). D. V. Lyubimov, T. P. Lyubimova and S. V. Shklyaev, Phys. Fluids 18, 012101 (2006).
constexpr double pinned_frequency = 4.4154;

CheckMember pinned_member(const std::string& name, int per_radius, bool on_rod) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const Case::Liquid& liquid = findings.setup.liquid;
    const double radius = exact::ball_radius(8 * record.first("volume"));
    const double exact =
        pinned_frequency * std::sqrt(liquid.surface_tension / (liquid.density * std::pow(radius, 3)));
    const exact::Oscillation fitted =
        fit_oscillation(record.curve("time"), record.curve("centroid_z"), pi / 2 / exact, exact);
    findings.relative("frequency (rad/s)", fitted.frequency, exact, per_radius < 20 ? 0.03 : 0.01);
    findings.at_least("decay rate (1/s)", fitted.decay, 0);
  };
  return {name,
          "validation/pinned",
          {parameter("per_radius", per_radius), parameter("rod", on_rod ? 1 : 0)},
          nullptr,
          judge};
}

std::vector<CheckMember> ringing_members(bool full) {
  const int per_radius = full ? 20 : 10;
  return {pinned_member("hysteresis", per_radius, false), pinned_member("edge", per_radius, true)};
}

}  // namespace

Check ringing() { return sharp_check("a pinned half ball of water rings, by what pins it", ringing_members); }

}  // namespace isph::checks
