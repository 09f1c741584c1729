#include "verify/bisect.hpp"
#include "verify/check.hpp"
#include "verify/fits.hpp"
#include "verify/shared_settings.hpp"

namespace isph::checks {
namespace {

/// The length of the column in a tube, at a time.
double column_at(const Findings& findings, double time) {
  const double copies = findings.setup.domain.is_section() ? 1 : 4;
  return copies * findings.record.at("volume", time) / (pi * std::pow(findings.setup.inlets[0].radius, 2));
}

double suction_of(const Case& setup) {
  return 2 * setup.liquid.surface_tension * std::cos(to_radians(setup.walls[0].contact_angle)) /
         setup.inlets[0].radius;
}

CheckMember between_pressures(const char* name, int per_radius, bool is_section) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const Case& setup = findings.setup;
    const Inlet& high = setup.inlets[0];
    const Inlet& low = setup.inlets[1];
    const double speed = (high.pressure(0) - low.pressure(0)) / (low.center - high.center).norm() *
                         high.radius * high.radius / (8 * setup.liquid.viscosity);
    const double end = record.last("time");
    const bool is_fine_section = is_section && per_radius >= 20;
    constexpr std::string_view cause = "layers of particles pass on 1.6% too little shear, at any spacing";
    findings.relative("mean speed (mm/s)", 1e3 * record.mean("velocity_z", end / 2, end), 1e3 * speed, 0.01)
        .known_miss_if(is_fine_section, 0.015, cause);
    const double delivered =
        record.last("high.delivered_volume") - record.at("high.delivered_volume", end / 2);
    findings
        .relative("flow rate (uL/s)", 1e9 * (is_section ? 1 : 4) * delivered / (end / 2),
                  1e9 * pi * high.radius * high.radius * speed, 0.01 * coarseness(per_radius))
        .known_miss_if(is_fine_section, 0.02, cause);
  };
  std::vector<std::string> settings{parameter("per_radius", per_radius), parameter("length", 6e-3),
                                    end_at(0.12), "output.series_every=2 ms"};
  if (is_section) settings.emplace_back(axisymmetric);
  return {name, "validation/two_pressures", settings, nullptr, judge};
}

CheckMember wicking_member(int per_radius, bool is_long) {
  const double end = is_long ? 4.5 : 0.5;
  const auto judge = [=](Findings& findings) {
    const Case& setup = findings.setup;
    const double growth =
        suction_of(setup) * std::pow(setup.inlets[0].radius, 2) / (4 * setup.liquid.viscosity);
    // The law leaves out the friction of the meniscus, which is that of about two radii more of column. So
    // the time for each length grows as the law says from the start, but the length is right only in the end.
    const double first = column_at(findings, 0);
    std::vector<double> sums;
    std::vector<double> paces;
    for (const double time : findings.record.curve("time")) {
      if (time < end / 5) continue;
      sums.push_back(column_at(findings, time) + first);
      paces.push_back(time / (column_at(findings, time) - first));
    }
    findings.relative("growth of the squared length (mm^2/s)", 1e6 / fit_line(sums, paces).slope,
                      1e6 * growth, 0.03);
    findings.relative("length (mm)", 1e3 * column_at(findings, end),
                      1e3 * std::sqrt(first * first + growth * end), judged_if(is_long, 0.03));
  };
  return {"washburn",
          "validation/capillary",
          {axisymmetric, parameter("per_radius", per_radius), parameter("length", 60e-3), "gravity=[0, 0, 0]",
           "liquid.viscosity=0.01", end_at(end), fmt::format("output.series_every={}", end / 20)},
          nullptr,
          judge};
}

CheckMember level_member(const char* name, int per_radius, bool is_sealed) {
  constexpr double length = 8e-3;
  const auto judge = [=](Findings& findings) {
    const Case& setup = findings.setup;
    const double first = column_at(findings, 0);
    const double level = exact::bisect(0, length, [&](double height) {
      const double squeeze = is_sealed ? (length - first) / (length - height) - 1 : 0;
      return setup.liquid.density * 9.81 * height + setup.gas.value_or(Gas{}).pressure * squeeze -
             suction_of(setup);
    });
    findings.relative("level (mm)", 1e3 * column_at(findings, findings.record.last("time")), 1e3 * level,
                      is_sealed ? 0.02 : 0.01);
  };
  // At one atmosphere the sealed level would hardly leave its start.
  return {name,
          "validation/capillary",
          {axisymmetric, parameter("per_radius", per_radius), parameter("bore", 1e-3),
           parameter("length", length), parameter("sealed", is_sealed ? 1 : 0), "gas.pressure=50 Pa",
           end_at(0.7), "output.series_every=35 ms"},
          nullptr,
          judge};
}

std::vector<CheckMember> reservoir_members(bool full) {
  return {between_pressures("poiseuille", full ? 16 : 8, false),
          between_pressures("poiseuille_axisymmetric", full ? 20 : 10, true),
          wicking_member(full ? 8 : 6, full), level_member("jurin", full ? 20 : 10, false),
          level_member("sealed", full ? 20 : 10, true)};
}

}  // namespace

Check reservoir() { return sharp_check("flow to and from a reservoir, in a tube", reservoir_members); }

}  // namespace isph::checks
