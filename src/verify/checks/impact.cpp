#include "verify/check.hpp"
#include "verify/survival.hpp"

namespace isph::checks {
namespace {

CheckMember impact_member(int per_radius, int weber, int angle) {
  const auto judge = [=](Findings& findings) {
    judge_survival(findings, std::nullopt, weber == 20 && angle == 30);
    findings.show("particles thrown out of the domain", findings.record.last("removed_particles"));
  };
  return {fmt::format("We{}-{}", weber, angle),
          "validation/impact",
          {parameter("per_radius", per_radius), parameter("weber", weber), parameter("angle", angle)},
          watch_survival,
          judge};
}

/// Thick enough to stay in one piece and to calm down, so that its volume can be measured afterwards.
CheckMember calming_impact_member(int per_radius) {
  CheckMember member = impact_member(per_radius, 20, 90);
  member.name = "viscous";
  member.settings.insert(member.settings.end(),
                         {"liquid.viscosity=0.02", end_at(0.04), "output.series_every=0.5ms"});
  member.judge = [=](Findings& findings) {
    judge_survival(findings);
    judge_volume(findings, per_radius);
  };
  return member;
}

}  // namespace

Check impact() {
  return {"water survives hitting a wall, by Weber number and contact angle",
          [](const Form& form) -> std::vector<CheckMember> {
            if (form.is_csf()) return {};
            if (!form.full) {
              return {impact_member(8, 1, 10), impact_member(8, 1, 180), impact_member(8, 20, 30),
                      impact_member(8, 200, 90), calming_impact_member(8)};
            }
            std::vector<CheckMember> members;
            for (const int weber : {1, 20, 200}) {
              for (const int angle : {10, 90, 180}) members.push_back(impact_member(20, weber, angle));
            }
            members.push_back(calming_impact_member(20));
            return members;
          }};
}

}  // namespace isph::checks
