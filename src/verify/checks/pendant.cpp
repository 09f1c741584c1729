#include "verify/check.hpp"

namespace isph::checks {
namespace {

// As in the case. The drop is the one with this radius at its apex.
constexpr double needle_radius = 1e-3;
constexpr double apex_radius = 1.5e-3;
constexpr double pendant_gravity = 9.81;

exact::Pendant exact_pendant() {
  return exact::pendant_drop({.density = 1000, .surface_tension = 0.072}, apex_radius, needle_radius,
                             pendant_gravity);
}

void watch_pendant(Trial& trial) {
  std::vector<double>& radii = trial.record.curves["outline_radius"] = {};
  std::vector<double>& heights = trial.record.curves["outline_height"] = {};
  for (const SurfacePoint& point : trial.simulation.surface_points()) {
    radii.push_back(point.position.x());
    heights.push_back(point.position.z());
  }
}

std::vector<CheckMember> pendant_members(bool full) {
  const auto judge = [](Findings& findings) {
    const exact::Profile exact = exact_pendant().profile;
    const Record& record = findings.record;
    findings.relative("length (mm)", -1e3 * record.least("outline_height"), -1e3 * exact.height.front(),
                      0.005);
    findings.relative("widest radius (mm)", 1e3 * record.greatest("outline_radius"),
                      1e3 * std::ranges::max(exact.radius), 0.005);
    double worst = 0;
    for (std::size_t i = 0; i < record.curve("outline_radius").size(); ++i) {
      double gap = HUGE_VAL;
      for (std::size_t j = 0; j < exact.radius.size(); ++j)
        gap = std::min(gap, std::hypot(record.curve("outline_radius")[i] - exact.radius[j],
                                       record.curve("outline_height")[i] - exact.height[j]));
      worst = std::max(worst, gap);
    }
    findings.at_most("greatest gap to the exact outline (% of the length)",
                     -100 * worst / exact.height.front(), 0.5);
  };
  const int per_radius = full ? 30 : 12;
  return {{std::to_string(per_radius),
           "validation/pendant",
           {parameter("per_radius", per_radius), parameter("volume", exact_pendant().volume)},
           watch_pendant,
           judge}};
}

}  // namespace

Check pendant() {
  return sharp_check("a drop of water hangs from a needle, by particles per needle radius", pendant_members);
}

}  // namespace isph::checks
