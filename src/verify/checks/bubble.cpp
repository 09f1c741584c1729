#include "verify/check.hpp"
#include "verify/fits.hpp"
#include "verify/shared_settings.hpp"

namespace isph::checks {
namespace {

void watch_pocket(Trial& trial) {
  const std::vector<PocketRow> pockets = trial.simulation.pockets();
  trial.note("pocket_pressure", pockets.size() == 1 ? pockets[0].pressure : NAN);
  trial.note("pocket_height", pockets.size() == 1 ? pockets[0].centroid.z() : NAN);
}

/// At a time, from the volumes of the eighth or the half that is simulated.
exact::Bubble bubble_in(const Findings& findings, double time) {
  const double copies = findings.setup.domain.is_section() ? 2 : 8;
  const double gas = copies * findings.record.at("gas_volume", time);
  return {exact::ball_radius(gas), exact::ball_radius(gas + copies * findings.record.first("volume")),
          findings.setup.gas.value_or(Gas{}).pressure + findings.record.at("pocket_pressure", time)};
}

CheckMember resting_bubble(int per_radius) {
  const auto judge = [](Findings& findings) {
    const Record& record = findings.record;
    const Case::Liquid& liquid = findings.setup.liquid;
    const exact::Bubble bubble = bubble_in(findings, record.last("time"));
    findings.relative("pressure over the liquid's (Pa)",
                      record.settled("pocket_pressure") - record.settled("mean_pressure"),
                      exact::laplace_pressure(liquid, bubble.radius), 0.005);
    findings.relative(
        "pressure (Pa)", record.settled("pocket_pressure"),
        exact::laplace_pressure(liquid, bubble.radius) + exact::laplace_pressure(liquid, bubble.outer_radius),
        0.005);
    // The capillary limit is 1.1 of this time, and the steps between two rows are equal. At a fine spacing
    // the start rings, as the bubble shrinks under its tension.
    const double half = record.last("time") / 2;
    const double unit =
        std::sqrt(liquid.density * std::pow(findings.setup.spacing, 3) / liquid.surface_tension);
    findings.at_least("later steps, in capillary times of a spacing",
                      half / (record.last("steps") - record.at("steps", half)) / unit, 1);
  };
  const auto watch = [](Trial& trial) {
    watch_pocket(trial);
    trial.note("steps", static_cast<double>(trial.simulation.state().step));
  };
  return {"rest",
          "validation/bubble",
          {parameter("per_radius", per_radius), "output.series_every=2 ms", "output.every=2 ms"},
          watch,
          judge};
}

CheckMember ringing_bubble(int per_radius) {
  const auto judge = [](Findings& findings) {
    const Record& record = findings.record;
    const Gas gas = findings.setup.gas.value_or(Gas{});
    const double volume = record.mean("gas_volume", 0, record.last("time"));
    const double exact = exact::bubble_frequency(findings.setup.liquid, gas, exact::ball_radius(8 * volume),
                                                 exact::ball_radius(8 * (volume + record.first("volume"))));
    const exact::Oscillation fitted =
        fit_oscillation(record.curve("time"), record.curve("gas_volume"), 0, exact);
    findings.relative("frequency (rad/s)", fitted.frequency, exact, 0.02);
    findings.at_least("decay rate (1/s)", fitted.decay, 0);
  };
  return {"minnaert",
          "validation/bubble",
          {parameter("per_radius", per_radius), parameter("start", 1.05), end_at(6.5e-4),
           "output.series_every=2.5e-5"},
          nullptr,
          judge};
}

CheckMember collapsing_bubble(const char* name, int per_radius, bool is_section) {
  const auto judge = [](Findings& findings) {
    const Record& record = findings.record;
    const exact::Bubble start = bubble_in(findings, 0);
    std::vector<double> shrinkage;
    for (const double volume : record.curve("gas_volume"))
      shrinkage.push_back(1 - std::cbrt(volume / record.first("gas_volume")));
    findings.relative("time to half the radius (us)", 1e6 * first_rise(record.curve("time"), shrinkage, 0.5),
                      1e6 * exact::collapse_time(findings.setup.liquid, findings.setup.gas.value_or(Gas{}),
                                                 start, start.radius / 2),
                      0.03);
  };
  std::vector<std::string> settings{parameter("per_radius", per_radius), parameter("start", 0.02),
                                    end_at(6.6e-5), "output.series_every=2e-6"};
  if (is_section) settings.emplace_back(axisymmetric);
  return {name, "validation/bubble", settings, watch_pocket, judge};
}

CheckMember rising_bubble(int per_radius) {
  const auto judge = [](Findings& findings) {
    constexpr double bore = 2.5e-3;
    const Record& record = findings.record;
    const Case::Liquid& liquid = findings.setup.liquid;
    const double radius = exact::ball_radius(record.first("gas_volume"));
    // W. L. Haberman and R. M. Sayre, David Taylor Model Basin Report 1143 (1958), for a round bubble.
    const double k = radius / bore;
    const double hindrance = (1 + 1.13785 * std::pow(k, 5)) /
                             (1 - 1.4034 * k + 1.1378 * std::pow(k, 5) - 0.72603 * std::pow(k, 6));
    const double end = record.last("time");
    findings.relative(
        "speed (mm/s)",
        1e3 * (record.last("pocket_height") - record.at("pocket_height", end / 3)) / (2 * end / 3),
        1e3 * liquid.density * 9.81 * radius * radius / (3 * liquid.viscosity * hindrance), 0.05);
    findings.relative("volume (uL)", 1e9 * record.last("gas_volume"), 1e9 * record.first("gas_volume"), 0.01);
  };
  return {"rising", "validation/rising_bubble", {parameter("per_radius", per_radius)}, watch_pocket, judge};
}

CheckMember bursting_bubble(int per_radius) {
  const auto judge = [](Findings& findings) {
    const Record& record = findings.record;
    findings.at_least("highest centroid, from the surface (mm)", 1e3 * record.greatest("highest"), -1.5);
    // The cavity may close on a small bubble.
    findings.at_most("gas that is left (%)", 100 * record.last("gas_volume") / record.first("gas_volume"),
                     10);
  };
  const auto watch = [](Trial& trial) {
    const std::vector<PocketRow> pockets = trial.simulation.pockets();
    trial.note("highest", pockets.empty() ? -1 : pockets[0].centroid.z());
  };
  return {"bursting",
          "bursting_bubble",
          {fmt::format("spacing={}", 1.5e-3 / per_radius), end_at(0.07), "output.series_every=1 ms"},
          watch,
          judge};
}

CheckMember pipette_member(int per_radius) {
  const auto judge = [](Findings& findings) {
    const Record& record = findings.record;
    findings.relative("the plug's travel (mm)",
                      1e3 * (record.last("centroid_z") - record.first("centroid_z")),
                      1e3 * record.last("piston.displacement_z"), 0.02);
  };
  return {"pipette", "validation/pipette", {parameter("per_radius", per_radius)}, nullptr, judge};
}

std::vector<CheckMember> bubble_members(bool full) {
  const int per_radius = full ? 20 : 10;
  return {resting_bubble(per_radius),
          ringing_bubble(per_radius),
          collapsing_bubble("collapse", per_radius, false),
          collapsing_bubble("collapse_axisymmetric", 2 * per_radius, true),
          rising_bubble(per_radius),
          bursting_bubble(full ? 20 : 8),
          pipette_member(per_radius)};
}

}  // namespace

Check bubble() {
  return sharp_check("trapped gas rests, rings, collapses, rises and bursts", bubble_members);
}

}  // namespace isph::checks
