#include "verify/check.hpp"

namespace isph::checks {
namespace {

// From the middle of the gap, in metres, as in the case.
constexpr double plate_inside = 0.5e-3;
constexpr double plate_outside = 0.9e-3;
constexpr double trough_side = 2.9e-3;

/// The difference of the mean levels, each the volume above the plate's foot over the width.
void watch_levels(Trial& trial) {
  constexpr double above_foot = 1e-3;
  const Case& setup = trial.setup;
  const double section = std::pow(setup.spacing, 3) / (setup.domain.max.y() - setup.domain.min.y());
  double rise = 0;
  for (int i = 0; i < trial.count(); ++i) {
    const Vec3 position = trial.position(i);
    const double share = std::clamp(0.5 + (position.z() - above_foot) / setup.spacing, 0.0, 1.0);
    rise += share * section *
            (position.x() < plate_outside ? 1 / plate_inside : -1 / (trough_side - plate_outside));
  }
  trial.note("rise", rise);
}

CheckMember rise_member(int per_radius, int angle) {
  const auto judge = [=](Findings& findings) {
    // Jurin's law holds exactly for mean levels: each face of the plate carries a weight of tension x
    // cos(angle).
    const Case& setup = findings.setup;
    const double carried = setup.liquid.surface_tension * std::cos(to_radians(angle)) /
                           (setup.liquid.density * setup.gravity.at(0).norm());
    const double exact = carried * (1 / plate_inside - 1 / (trough_side - plate_outside));
    findings.relative("rise above the trough (mm)", 1e3 * findings.record.settled("rise"), 1e3 * exact,
                      0.03 * coarseness(per_radius));
    findings.absolute("angle along the contact line (degrees)",
                      findings.record.settled("plate.contact_angle"), angle, only_shown);
    judge_volume(findings, per_radius);
  };
  return {std::to_string(angle),
          "validation/rise",
          {parameter("angle", angle), parameter("per_radius", per_radius),
           parameter("level", angle < 90 ? 2e-3 : 2.8e-3)},
          watch_levels,
          judge};
}

}  // namespace

Check rise() {
  return {"capillary rise between plates, by contact angle",
          [](const Form& form) -> std::vector<CheckMember> {
            if (form.is_csf()) return {};
            if (!form.full) return {rise_member(10, 60)};
            return {rise_member(20, 60), rise_member(20, 120)};
          }};
}

}  // namespace isph::checks
