#include "verify/check.hpp"

namespace isph::checks {
namespace {

/// Both per unit mass; the angular momentum is about the centroid.
void watch_momenta(Trial& trial) {
  const double count = trial.count();
  Vec3 centroid = Vec3::Zero();
  Vec3 momentum = Vec3::Zero();
  for (int i = 0; i < trial.count(); ++i) {
    centroid += trial.position(i) / count;
    momentum += trial.velocity(i) / count;
  }
  Vec3 spin = Vec3::Zero();
  for (int i = 0; i < trial.count(); ++i)
    spin += (trial.position(i) - centroid).cross(trial.velocity(i)) / count;
  for (int axis = 0; axis < 3; ++axis) {
    trial.note(fmt::format("momentum_{}", "xyz"[axis]), momentum[axis]);
    trial.note(fmt::format("angular_momentum_{}", "xyz"[axis]), spin[axis]);
  }
}

/// The furthest that a vector strays from its first value, relative to that value's length.
double greatest_change(const Record& record, const std::string& name) {
  const auto at = [&](std::size_t i) {
    return Vec3(record.curve(name + "_x").at(i), record.curve(name + "_y").at(i),
                record.curve(name + "_z").at(i));
  };
  double change = 0;
  for (std::size_t i = 1; i < record.curve("time").size(); ++i)
    change = std::max(change, (at(i) - at(0)).norm());
  return change / at(0).norm();
}

void judge_momenta(Findings& findings) {
  findings.at_most("change of momentum (%)", 100 * greatest_change(findings.record, "momentum"), 0.1);
  findings.at_most("change of angular momentum (%)",
                   100 * greatest_change(findings.record, "angular_momentum"), 0.1);
  judge_momentum_correction(findings, findings.record.last("time"));
}

}  // namespace

Check momentum() {
  return {"a spinning, oscillating drop travels ten radii", [](const Form& form) -> std::vector<CheckMember> {
            if (form.is_csf()) return {};
            const int per_radius = form.full ? 20 : 8;
            return {{std::to_string(per_radius),
                     "validation/free_drop",
                     {parameter("per_radius", per_radius), parameter("speed", 0.1), parameter("spin", 60),
                      parameter("stretch", 0.1), "liquid.viscosity=0.005"},
                     watch_momenta,
                     judge_momenta}};
          }};
}

}  // namespace isph::checks
