#include "verify/check.hpp"
#include "verify/exact_drying.hpp"
#include "verify/fits.hpp"
#include "verify/shared_settings.hpp"

namespace isph::checks {
namespace {

const Scalars& field_of(const Trial& trial, const char* name) {
  return trial.particles().field_named<Scalars>(name);
}

CheckMember cooling_member(const std::string& name, double biot, std::vector<std::string> settings) {
  const auto judge = [=](Findings& findings) {
    constexpr double outside = 293.15;
    constexpr double radius = 1e-3;
    const Record& record = findings.record;
    const double first = record.first("mean_temperature") - outside;
    double worst = 0;
    for (const double time : {0.25, 0.5, 0.75, 1.0}) {
      const double fourier = findings.setup.transport.carried[0].diffusivity * time / (radius * radius);
      const double error =
          (record.at("mean_temperature", time) - outside) / first / exact::ball_cooling(fourier, biot) - 1;
      if (!(std::abs(error) <= std::abs(worst))) worst = error;
    }
    findings.absolute("greatest error of the heat that is left (%)", 100 * worst, 0, 1);
    findings.at_least("least temperature (K)", record.least("min_temperature"), outside);
    findings.at_most("rise of the greatest temperature (K)",
                     record.greatest("max_temperature") - record.first("max_temperature"), 1e-4);
  };
  if (std::isfinite(biot)) settings.push_back(fmt::format("heat.surface.transfer={} * 598", biot));
  return {name, "validation/cooling", std::move(settings), nullptr, judge};
}

double wavenumber_of(const Case& setup) { return 2 * pi / (setup.domain.max.x() - setup.domain.min.x()); }

void watch_rolls(Trial& trial) {
  double sum = 0;
  for (int i = 0; i < trial.count(); ++i)
    sum += trial.velocity(i).z() * std::cos(wavenumber_of(trial.setup) * trial.position(i).x());
  trial.note("rolls", std::abs(sum) / trial.count());
}

/// Once the faster modes have died.
double growth_of_rolls(const Record& record) {
  std::vector<double> times;
  std::vector<double> logarithms;
  for (std::size_t row = record.curve("time").size() / 3; row < record.curve("time").size(); ++row) {
    times.push_back(record.curve("time")[row]);
    logarithms.push_back(std::log(record.curve("rolls")[row]));
  }
  return fit_line(times, logarithms).slope;
}

void add_onset_members(std::vector<CheckMember>& members, int deep) {
  constexpr double below = 68;
  constexpr double above = 92;
  const auto settings = [=](double number) {
    return std::vector{parameter("deep", deep), parameter("marangoni", number)};
  };
  members.push_back(
      {"below-onset", "validation/pearson", settings(below), watch_rolls, [](Findings& findings) {
         findings.at_most("growth of the rolls (1/s)", growth_of_rolls(findings.record), 0);
       }});
  const auto judge = [=](Findings& findings) {
    const Record* stable = findings.sibling("below-onset");
    const double decay = stable != nullptr ? -growth_of_rolls(*stable) : NAN;
    const double growth = growth_of_rolls(findings.record);
    findings.at_least("growth of the rolls (1/s)", growth, 0);
    findings.relative("Marangoni number of onset", std::lerp(below, above, decay / (decay + growth)),
                      exact::neutral_marangoni(wavenumber_of(findings.setup) * 1e-3), 0.05);
  };
  members.push_back({"onset", "validation/pearson", settings(above), watch_rolls, judge, "below-onset"});
}

/// Six spokes, which are back in their places after a turn.
CheckMember turning_member() {
  const auto watch = [](Trial& trial) {
    std::vector<double> pattern;
    std::vector<double> values;
    for (int i = 0; i < trial.count(); ++i) {
      pattern.push_back(std::cos(6 * std::atan2(trial.position(i).y(), trial.position(i).x())));
      values.push_back(field_of(trial, "dye_concentration")[i]);
    }
    trial.note("contrast", fit_line(pattern, values).slope);
  };
  const auto judge = [](Findings& findings) {
    findings.at_least("contrast after a turn (%)",
                      100 * findings.record.last("contrast") / findings.record.first("contrast"), 90);
  };
  return {"turning",
          "validation/drum",
          {"solutes=[{name: dye, diffusivity: 0, initial: '1 + cos(6 * atan2(y, x))'}]",
           "time.end=2 * pi / rate"},
          watch,
          judge};
}

void judge_books(Findings& findings, double least_drops, double most_drops) {
  const Record& record = findings.record;
  findings.between("change of the number of drops", record.last("bodies") - record.first("bodies"),
                   least_drops, most_drops);
  for (const char* total : {"dye.mass", "heat"}) {
    findings.at_most(fmt::format("range of {} (%)", total),
                     100 * (record.greatest(total) - record.least(total)) / record.first(total), 0.1);
  }
  findings.at_least("least concentration (g/L)", record.least("dye.min_concentration"), 0.99999);
  findings.at_most("greatest concentration (g/L)", record.greatest("dye.max_concentration"), 3.00001);
}

std::vector<std::string> halves(const std::string& condition, std::vector<std::string> settings) {
  settings.push_back(
      fmt::format("solutes=[{{name: dye, diffusivity: 1e-9, initial: '{} ? 1 : 3'}}]", condition));
  settings.push_back(fmt::format(
      "heat={{conductivity: 0.6, specific_heat: 4000, initial: '{} ? 280 K : 360 K'}}", condition));
  return settings;
}

std::vector<CheckMember> carried_members(bool full) {
  std::vector<CheckMember> members{
      cooling_member("cooling", HUGE_VAL, {axisymmetric}),
      cooling_member("transfer", 2, {axisymmetric}),
      turning_member(),
      {"merging", "validation/merging",
       halves("x < 0", {parameter("per_radius", full ? 20 : 8), end_at(0.03)}), nullptr,
       [](Findings& findings) { judge_books(findings, -1, -1); }},
      {"break-up", "validation/free_drop",
       halves("z < 0", {axisymmetric, parameter("stretching", 1000), "liquid.viscosity=5 mPa s",
                        parameter("per_radius", full ? 40 : 12), end_at(0.03)}),
       nullptr, [](Findings& findings) { judge_books(findings, 1, 100); }}};
  if (full) members.push_back(cooling_member("cooling-3d", HUGE_VAL, {}));
  add_onset_members(members, full ? 30 : 20);
  return members;
}

}  // namespace

Check carried() { return sharp_check("heat and solutes are carried and diffuse", carried_members); }

}  // namespace isph::checks
