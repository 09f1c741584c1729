#include "verify/check.hpp"
#include "verify/shared_settings.hpp"

namespace isph::checks {
namespace {

/// The pressure on the base and the pull of the line are each several times the weight, and must cancel.
CheckMember weight_member(const std::string& name, int per_radius, int angle, double gravity) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    findings.relative("force on the wall (uN)", 4e6 * record.settled("floor.force_z"),
                      4e6 * record.last("volume") * findings.setup.liquid.density * gravity, 0.01);
  };
  return {name,
          "validation/sessile",
          {parameter("per_radius", per_radius), parameter("angle", angle), quarter, constant_angle,
           fmt::format("gravity=[0, 0, {}]", gravity), end_at(0.3)},
          nullptr,
          judge};
}

std::vector<CheckMember> weight_members(bool full) {
  const int per_radius = full ? 20 : 10;
  return {weight_member("60", per_radius, 60, -9.81), weight_member("120", per_radius, 120, -9.81),
          weight_member("hanging", per_radius, 60, 5)};
}

}  // namespace

Check weight() {
  return sharp_check("the force of a resting drop on its wall, by contact angle", weight_members);
}

}  // namespace isph::checks
