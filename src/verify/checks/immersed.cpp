#include "verify/check.hpp"
#include "verify/shared_settings.hpp"

namespace isph::checks {
namespace {

constexpr double immersed_radius = 1e-3;
/// Of the vessel and of the tube.
constexpr double vessel_radius = 2.5e-3;

CheckMember added_mass_member(const char* name, int density, int per_radius, bool is_section) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const double ratio = density / findings.setup.liquid.density;
    const double acceleration = record.last("body.velocity_z") / record.last("time");
    const double filled = std::pow(immersed_radius / vessel_radius, 3);
    findings.relative("added mass, over that displaced", (1 - ratio) * 9.81 / acceleration - ratio,
                      (1 + 2 * filled) / (2 * (1 - filled)), 0.03);
  };
  std::vector<std::string> settings{parameter("per_radius", per_radius), parameter("density", density),
                                    end_at(1e-3), "output.series_every=5e-5"};
  if (is_section) settings.emplace_back(axisymmetric);
  return {name, "validation/immersed", settings, nullptr, judge};
}

CheckMember settling_member(const char* name, int density, int per_radius, bool is_section) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const double end = record.last("time");
    findings.relative(
        "speed (mm/s)", -1e3 * record.mean("body.velocity_z", end / 2, end),
        1e3 * exact::settling_speed(findings.setup.liquid, 9.81, immersed_radius, density, vessel_radius),
        0.05);
  };
  std::vector<std::string> settings{parameter("per_radius", per_radius), parameter("density", density),
                                    end_at(0.05), "output.series_every=2.5 ms"};
  if (is_section) settings.emplace_back(axisymmetric);
  return {name, "validation/settling", settings, nullptr, judge};
}

CheckMember struck_member(int density, int per_radius) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const double body = density * 4 * pi / 3 * std::pow(0.7e-3, 3);
    const double liquid = findings.setup.liquid.density * record.first("volume");
    const double start = body * record.first("body.velocity_x");
    findings.relative("momentum (mg m/s)",
                      1e6 * (body * record.last("body.velocity_x") + liquid * record.last("velocity_x")),
                      1e6 * start, 1e-3);
    judge_momentum_correction(findings, record.last("time"));
  };
  return {fmt::format("struck_{}", density),
          "validation/struck_drop",
          {parameter("per_radius", per_radius), parameter("density", density)},
          nullptr,
          judge};
}

std::vector<CheckMember> immersed_members(bool full) {
  const int per_radius = full ? 20 : 8;
  return {added_mass_member("added_mass", 50, 20, !full),
          added_mass_member("added_mass_heavy", 2000, 20, true),
          settling_member("settling", 2500, full ? 12 : 6, false),
          settling_member("rising", 50, per_radius, true),
          struck_member(50, full ? 16 : 8),
          struck_member(20000, full ? 16 : 8)};
}

}  // namespace

Check immersed() { return sharp_check("a free ball's added mass, drag and momentum", immersed_members); }

}  // namespace isph::checks
