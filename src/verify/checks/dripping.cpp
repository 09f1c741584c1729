#include "verify/check.hpp"
#include "verify/shared_settings.hpp"

namespace isph::checks {
namespace {

void watch_needle(Trial& trial) {
  const Bodies bodies = trial.simulation.bodies();
  const Body& lowest =
      *std::ranges::min_element(bodies.resolved, {}, [](const Body& body) { return body.centroid.z(); });
  trial.done = bodies.resolved.size() > 1;
  trial.note("fallen_volume", trial.done ? lowest.whole_volume() * std::pow(trial.setup.spacing, 3) : NAN);
}

void judge_fallen_drop(Findings& findings, double tolerance) {
  const Case& setup = findings.setup;
  findings.relative("volume of the drop (uL)", 1e9 * findings.record.last("fallen_volume"),
                    1e9 * exact::dripped_volume(setup.liquid, 1e-3, setup.gravity.at(0).norm()), tolerance);
}

std::vector<CheckMember> dripping_members(bool full) {
  const auto judge = [](Findings& findings) { judge_fallen_drop(findings, 0.1); };
  const auto judge_slow = [](Findings& findings) {
    judge_fallen_drop(findings, 0.03);
    findings.at_most("steps", static_cast<double>(findings.record.steps), 20000);
  };
  return {
      {"needle", "validation/dripping", {parameter("per_radius", full ? 12 : 7)}, watch_needle, judge},
      {"axisymmetric",
       "validation/dripping",
       {parameter("per_radius", full ? 60 : 10), axisymmetric},
       watch_needle,
       judge},
      {"slow", "validation/slow_drip", {parameter("per_radius", full ? 16 : 8)}, watch_needle, judge_slow}};
}

}  // namespace

Check dripping() { return sharp_check("the drop that falls from a needle", dripping_members); }

}  // namespace isph::checks
