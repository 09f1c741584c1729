#include "verify/check.hpp"
#include "verify/exact_drying.hpp"
#include "verify/fits.hpp"
#include "verify/shared_settings.hpp"

namespace isph::checks {
namespace {

constexpr double drying_base = 0.8e-3;

/// The vapour's diffusivity times its excess at the surface.
double vapour_drive(const Case& setup) {
  const Vapour vapour = setup.transport.evaporation.value().vapour.value();
  return vapour.diffusivity * (vapour.saturation(Vec3::Zero(), 0, {}) - vapour.far_density);
}

double copies_of(const Case& setup) { return 1 << std::ranges::count(setup.domain.mirror, true); }

void judge_dry_end(Findings& findings) {
  const Record& record = findings.record;
  findings.at_most("liquid left (% of the first)", 100 * record.last("volume") / record.first("volume"), 0);
}

std::vector<std::string> in_geometry(bool is_3d, std::vector<std::string> settings) {
  if (!is_3d) settings.emplace_back(axisymmetric);
  return settings;
}

std::string in_name(bool is_3d, const std::string& name) { return is_3d ? name + "-3d" : name; }

CheckMember free_ball_member(bool is_3d, int per_radius) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    std::vector<double> times;
    std::vector<double> squares;
    for (std::size_t row = 0; record.curve("volume")[row] > record.first("volume") / 8; ++row) {
      times.push_back(record.curve("time")[row]);
      squares.push_back(
          std::pow(exact::ball_radius(copies_of(findings.setup) * record.curve("enclosed_volume")[row]), 2));
      if (row + 1 == record.curve("time").size()) break;
    }
    const double fall = 2 * vapour_drive(findings.setup) / findings.setup.liquid.density;
    findings.relative("fall of the radius squared (um^2/s)", -1e12 * fit_line(times, squares).slope,
                      1e12 * fall, 0.01 * coarseness(per_radius));
    findings.relative("lifetime (s)", record.last("time"), squares.front() / fall, only_shown);
    judge_dry_end(findings);
  };
  return {in_name(is_3d, "ball"), "validation/drying_ball",
          in_geometry(is_3d, {parameter("per_radius", per_radius)}), nullptr, judge};
}

/// The second ball is the image of the first in a mirror.
CheckMember pair_member() {
  constexpr double radius = 0.5e-3;
  constexpr double apart = 2.5;
  const auto judge = [=](Findings& findings) {
    findings.relative(
        "rate over that of a lone ball",
        4 * findings.record.first("evaporation_rate") / (4 * pi * radius * vapour_drive(findings.setup)),
        exact::shielded_share(apart), 0.02);
  };
  return {"pair",
          "validation/drying_ball",
          {fmt::format("fill.0.sphere.center=[{}, 0, 0]", apart * radius / 2), end_at(1e-4)},
          nullptr,
          judge};
}

CheckMember rate_member(bool is_3d, double angle) {
  const auto judge = [=](Findings& findings) {
    const double base = drying_base * (angle > 90 ? std::sin(to_radians(angle)) : 1);
    findings.relative(
        "rate (ug/s)", 1e9 * copies_of(findings.setup) * findings.record.first("evaporation_rate"),
        1e9 * pi * base * vapour_drive(findings.setup) * exact::cap_evaporation(to_radians(angle)), 0.02);
  };
  return {in_name(is_3d, fmt::format("rate-{}", angle)), "validation/drying_cap",
          in_geometry(is_3d, {parameter("angle", angle), end_at(1e-4)}), nullptr, judge};
}

/// It is pinned from the first angle down to the second, and then recedes.
CheckMember life_member(const std::string& name, bool is_3d, int per_radius, double angle, double receding) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const double unit =
        findings.setup.liquid.density * drying_base * drying_base / vapour_drive(findings.setup);
    const double pinned =
        unit * (exact::pinned_lifetime(to_radians(angle)) - exact::pinned_lifetime(to_radians(receding)));
    const double moving = unit * exact::receding_lifetime(to_radians(receding));
    findings.relative("lifetime (s)", record.last("time"), pinned + moving, 0.03 * coarseness(per_radius));
    if (pinned > 0)
      findings.relative("base while pinned (mm)", 1e3 * record.at("floor.base_radius", 0.6 * pinned),
                        1e3 * drying_base, 0.01);
    if (moving > 0)
      findings.absolute("angle while receding",
                        record.mean("floor.cap_angle", pinned + 0.2 * moving, pinned + 0.5 * moving),
                        receding, 2);
    judge_dry_end(findings);
  };
  return {in_name(is_3d, name), "validation/drying_cap",
          in_geometry(is_3d, {parameter("angle", angle), parameter("receding", receding),
                              parameter("per_radius", per_radius)}),
          nullptr, judge};
}

/// The outer fifth of the radius holds the deposit and the strong liquid beside it, wherever the limit
/// between them is set.
CheckMember stain_member(int per_radius) {
  constexpr double rim = 0.8;
  const auto watch = [=](Trial& trial) {
    constexpr double base = 1e-3;
    const auto& concentration = trial.particles().field_named<Scalars>("grounds_concentration");
    double mass = 0;
    for (int i = 0; i < trial.count(); ++i) {
      const double share =
          std::clamp((trial.position(i).x() - rim * base) / trial.setup.spacing + 0.5, 0.0, 1.0);
      mass += share * concentration[i] * trial.setup.liquid.density * trial.volume(i) *
              trial.particles().fullness(i);
    }
    for (const DepositRow& deposit : trial.simulation.deposits())
      mass += deposit.point.x() > rim * base ? deposit.mass : 0;
    trial.note("in_rim", mass);
  };
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const double solute = record.first("grounds.mass");
    const double life = record.last("time");
    for (const double age : {0.25, 0.5, 0.75}) {
      findings.relative(fmt::format("share in the rim, at {} of the life", age),
                        record.at("in_rim", age * life) / solute, exact::ring_share(age, rim), 0.1);
      findings
          .relative(fmt::format("share deposited, at {} of the life", age),
                    record.at("grounds.deposited_mass", age * life) / solute, exact::ring_share(age, 1), 0.1)
          .known_miss_if(age<0.5, per_radius> 50 ? 0.2 : 0.35,
                         "the law's ring has no width, and no limit of concentration");
    }
    findings.relative("share on the plate at the end", record.last("grounds.deposited_mass") / solute, 1,
                      0.001);
  };
  return {"ring", "validation/ring_stain", {parameter("per_radius", per_radius)}, watch, judge};
}

std::vector<CheckMember> drying_members(bool full) {
  std::vector<CheckMember> members{pair_member(), stain_member(full ? 80 : 50)};
  for (const bool is_3d : {false, true}) {
    for (const double angle : {20, 40, 60, 90, 120, 150}) {
      if (full || angle == 20 || angle == 150) members.push_back(rate_member(is_3d, angle));
    }
    const int per_radius = is_3d && !full ? 10 : 20;
    members.push_back(free_ball_member(is_3d, per_radius));
    members.push_back(life_member("hysteresis", is_3d, per_radius, 80, 50));
    if (is_3d && !full) continue;
    members.push_back(life_member("pinned", is_3d, per_radius, 60, 0));
    members.push_back(life_member("receding", is_3d, per_radius, 60, 60));
  }
  return members;
}

}  // namespace

Check drying() {
  return sharp_check("drops dry by diffusion of their vapour, and leave a ring", drying_members);
}

}  // namespace isph::checks
