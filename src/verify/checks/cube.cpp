#include <algorithm>

#include "isph/simulation/layout.hpp"
#include "verify/check.hpp"
#include "verify/survival.hpp"

namespace isph::checks {
namespace {

void watch_corner(Trial& trial) {
  watch_survival(trial);
  double corner = 0;
  for (int i = 0; i < trial.count(); ++i) corner = std::max(corner, trial.position(i).norm());
  trial.note("corner",
             (corner + trial.setup.spacing / 2) / exact::ball_radius(8 * trial.record.last("volume")));
  trial.note("longest_step", trial.simulation.longest_step());
}

/// The median step over that of the same liquid at rest with no viscosity.
double step_share(const Case& setup, const Record& record) {
  Model inviscid = make_model(setup);
  inviscid.viscosity = 0;
  std::vector<double> steps = record.curve("longest_step");
  std::ranges::sort(steps);
  return steps.at(steps.size() / 2) /
         (estimate_step_limit(setup.scheme, inviscid, 0, 0).step * inviscid.scales.time);
}

CheckMember cube_member(int per_radius, double viscosity) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    judge_survival(findings);
    findings.at_least("step over that without viscosity", step_share(findings.setup, record), 0.99);
    // The corner starts at 1.4 radii. A thin liquid is round but for its ringing; a thick one has only begun.
    if (viscosity <= 0.1) {
      findings.at_most("corner's distance (radii)", record.last("corner"), 1.1);
      judge_volume(findings, per_radius);
      return;
    }
    // In creeping flow the only speed is tension over viscosity, and a corner of any size draws back at a
    // part of it.
    const double retreat =
        (record.first("corner") - record.last("corner")) * exact::ball_radius(8 * record.last("volume"));
    findings.between("corner's speed over tension / viscosity",
                     retreat / record.last("time") * viscosity / findings.setup.liquid.surface_tension, 0.1,
                     2);
  };
  return {fmt::format("{}Pas", viscosity),
          "validation/cube",
          {parameter("per_radius", per_radius), fmt::format("liquid.viscosity={}", viscosity),
           end_at(viscosity > 1 ? 0.03 : 0.1)},
          watch_corner,
          judge};
}

}  // namespace

Check cube() {
  return {"a cube rounds with no shorter step, by viscosity", [](const Form& form) {
            std::vector<CheckMember> members;
            if (form.is_csf()) return members;
            for (const double viscosity :
                 form.full ? std::vector{0.001, 0.1, 1.0, 100.0} : std::vector{0.001, 0.1, 100.0}) {
              members.push_back(cube_member(form.full ? 20 : 10, viscosity));
            }
            return members;
          }};
}

}  // namespace isph::checks
