#include "verify/check.hpp"

namespace isph::checks {
namespace {

/// The share by which the speed has changed in each turn.
double change_per_turn(const Case& setup, const Record& record) {
  const double turns = setup.walls[0].motion.value().angular_velocity(0).z() * record.last("time") / (2 * pi);
  return (std::sqrt(record.last("kinetic_energy") / record.first("kinetic_energy")) - 1) / turns;
}

CheckMember drum_member(int per_radius, int coarser_per_radius) {
  const std::string coarser = coarser_per_radius > 0 ? std::to_string(coarser_per_radius) : "";
  const auto judge = [=](Findings& findings) {
    const double change = change_per_turn(findings.setup, findings.record);
    findings.absolute("change of speed in a turn (%)", 100 * change, 0, 0.1);
    if (const Record* other = findings.sibling(coarser)) {
      findings.show("order of convergence",
                    order_of_convergence(change_per_turn(findings.setup, *other), change,
                                         static_cast<double>(per_radius) / coarser_per_radius));
    }
  };
  return {std::to_string(per_radius),
          "validation/drum",
          {parameter("per_radius", per_radius)},
          nullptr,
          judge,
          coarser};
}

std::vector<CheckMember> rotation_members(bool full) {
  if (!full) return {drum_member(8, 0), drum_member(12, 8)};
  return {drum_member(8, 0), drum_member(16, 8)};
}

}  // namespace

Check rotation() {
  return sharp_check("water turns with its drum, by particles per radius", rotation_members);
}

}  // namespace isph::checks
