#include "isph/measure/cap.hpp"
#include "verify/check.hpp"

namespace isph::checks {
namespace {

/// The law is for slow, nearly spherical drops, so it is followed between these angles of the cap.
constexpr double first_spreading_angle = 70;
constexpr double last_spreading_angle = 45;

/// The base radius of the cap with the drop's volume and centroid, over that of a hemisphere.
double relative_base(double angle) {
  return spherical_cap(1, to_radians(angle)).base_radius / spherical_cap(1, pi / 2).base_radius;
}

void watch_spreading(Trial& trial) {
  const double angle = trial.record.last("floor.cap_angle");
  trial.note("spread", relative_base(angle));
  trial.done = angle < last_spreading_angle - 1;
}

/// `coarser` names the member with which the radius is compared throughout; it may be empty.
CheckMember spreading_member(const std::string& name, int per_radius, double microscopic_length,
                             const std::string& coarser) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const double volume = 4 * record.last("volume");
    const double hemisphere = spherical_cap(volume, pi / 2).base_radius;
    const double from = relative_base(first_spreading_angle);
    const double to = relative_base(last_spreading_angle);
    const double start = record.time_of("spread", from);
    constexpr int points = 20;
    double exact = 0;
    for (int point = 0; point <= points; ++point) {
      const double spread = std::lerp(from, to, static_cast<double>(point) / points);
      exact = exact::spreading_time(findings.setup.liquid, volume, to_radians(30), microscopic_length,
                                    from * hemisphere, spread * hemisphere);
      findings.exact_curves["time"].push_back(start + exact);
      findings.exact_curves["spread"].push_back(spread);
    }
    findings.relative("time to spread from 70 to 45 degrees (ms)",
                      1e3 * (record.time_of("spread", to) - start), 1e3 * exact,
                      0.1 * coarseness(per_radius));
    if (coarser.empty()) return;
    const Record* other = findings.sibling(coarser);
    double difference = NAN;
    for (const double time : other != nullptr ? other->curve("time") : std::vector<double>{}) {
      const double ratio = other->at("floor.base_radius", time) / record.at("floor.base_radius", time);
      difference = std::fmax(difference, std::abs(ratio - 1));
    }
    findings.at_most("greatest change of the radius from the coarser run (%)", 100 * difference,
                     3 * coarseness(per_radius));
  };
  return {name,
          "validation/spreading",
          {parameter("per_radius", per_radius), parameter("microscopic", microscopic_length)},
          watch_spreading,
          judge,
          coarser};
}

/// The length below which the particles cannot follow adds the same time whatever the microscopic length is,
/// so the difference between two of those is free of it.
CheckMember longer_length_member(int per_radius) {
  constexpr double length = 1e-6;
  const std::string other_name = std::to_string(per_radius);
  CheckMember member = spreading_member(other_name + "-1um", per_radius, length, "");
  member.needs = other_name;
  member.judge = [=, judge_alone = member.judge](Findings& findings) {
    judge_alone(findings);
    const double volume = 4 * findings.record.last("volume");
    const double hemisphere = spherical_cap(volume, pi / 2).base_radius;
    const double from = relative_base(first_spreading_angle);
    const double to = relative_base(last_spreading_angle);
    const auto exact = [&](double microscopic) {
      return exact::spreading_time(findings.setup.liquid, volume, to_radians(30), microscopic,
                                   from * hemisphere, to * hemisphere);
    };
    const auto measured = [&](const Record* record) {
      return record != nullptr ? record->time_of("spread", to) - record->time_of("spread", from) : NAN;
    };
    findings.relative("time saved against 10 nm (ms)",
                      1e3 * (measured(findings.sibling(other_name)) - measured(&findings.record)),
                      1e3 * (exact(1e-8) - exact(length)), 0.1 * coarseness(per_radius));
  };
  return member;
}

std::vector<CheckMember> cox_voinov_members(bool full) {
  if (!full)
    return {spreading_member("8", 8, 1e-8, ""), spreading_member("12", 12, 1e-8, "8"),
            longer_length_member(12)};
  return {spreading_member("12", 12, 1e-8, ""), spreading_member("20", 20, 1e-8, "12"),
          longer_length_member(20)};
}

}  // namespace

Check cox_voinov() {
  return sharp_check("a drop spreads with a dynamic angle, by particles per radius", cox_voinov_members);
}

}  // namespace isph::checks
