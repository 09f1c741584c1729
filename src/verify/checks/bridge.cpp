#include "verify/check.hpp"

namespace isph::checks {
namespace {

/// Adds the line for a pull. Its error is measured in 2 pi tension x neck radius, since the pull itself may
/// pass through zero.
void judge_pull(Findings& findings, const std::string& wall, double pull, const exact::Bridge& exact,
                int per_radius) {
  const double scale = 2 * pi * findings.setup.liquid.surface_tension * exact.neck_radius;
  findings.absolute(fmt::format("pull on the {} (% of 2 pi tension x neck radius)", wall), 100 * pull / scale,
                    100 * exact.force / scale, 2 * coarseness(per_radius));
}

CheckMember plate_bridge_member(int across, int angle) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const exact::Bridge exact = exact::bridge(findings.setup.liquid.surface_tension,
                                              4 * record.last("volume"), 1e-3, to_radians(angle));
    judge_pull(findings, "lower plate", 4 * record.settled("lower.force_z"), exact, across);
    judge_pull(findings, "upper plate", -4 * record.settled("upper.force_z"), exact, across);
    findings.relative("pressure (Pa)", record.settled("mean_pressure"), exact.pressure, only_shown);
  };
  return {fmt::format("plates-{}", angle),
          "validation/plate_bridge",
          {parameter("across", across), parameter("angle", angle)},
          nullptr,
          judge};
}

CheckMember ball_bridge_member(int per_radius, double gap) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const exact::Bridge exact = exact::bridge(findings.setup.liquid.surface_tension,
                                              8 * record.last("volume"), gap, to_radians(40), 1.5e-3);
    judge_pull(findings, "ball", -4 * record.settled("upper.force_z"), exact, per_radius);
    findings.relative("pressure (Pa)", record.settled("mean_pressure"), exact.pressure, only_shown);
  };
  return {fmt::format("balls-{:g}mm", 1e3 * gap),
          "validation/sphere_bridge",
          {parameter("per_radius", per_radius), parameter("gap", gap)},
          nullptr,
          judge};
}

CheckMember stretched_bridge_member(int per_radius) {
  const auto judge = [=](Findings& findings) {
    constexpr double first_gap = 0.8e-3;
    constexpr double angle = to_radians(30.0);
    const Record& record = findings.record;
    const double volume = 4 * record.last("volume");
    const double tension = findings.setup.liquid.surface_tension;
    for (double gap = first_gap; gap < exact::longest_bridge(volume, angle); gap += 0.02e-3) {
      findings.exact_curves["gap"].push_back(gap);
      findings.exact_curves["pull"].push_back(exact::bridge(tension, volume, gap, angle).force);
    }
    const double time = record.time_of("upper.displacement_z", 1.2e-3 - first_gap);
    findings.relative(
        "pull at a gap of 1.2 mm (uN)", 4e6 * record.mean("lower.force_z", time - 0.02, time + 0.02),
        1e6 * exact::bridge(tension, volume, 1.2e-3, angle).force, 0.05 * coarseness(per_radius));
    findings.relative("gap at which it breaks (mm)", 1e3 * (first_gap + record.last("upper.displacement_z")),
                      1e3 * exact::longest_bridge(volume, angle), 0.1 * coarseness(per_radius));
    findings.absolute("bodies at the end", record.last("bodies"), 2, 0);
  };
  return {"stretched", "validation/stretched_bridge", {parameter("per_radius", per_radius)}, nullptr, judge};
}

std::vector<CheckMember> bridge_members(bool full) {
  const int per_radius = full ? 20 : 10;
  std::vector<CheckMember> members{plate_bridge_member(per_radius, 60), plate_bridge_member(per_radius, 120),
                                   stretched_bridge_member(per_radius)};
  for (const double gap : full ? std::vector{0.2e-3, 0.4e-3, 0.7e-3, 1e-3} : std::vector{0.4e-3, 0.7e-3})
    members.push_back(ball_bridge_member(per_radius, gap));
  return members;
}

}  // namespace

Check bridge() {
  return sharp_check("the pull of a bridge on plates and balls, and its breaking", bridge_members);
}

}  // namespace isph::checks
