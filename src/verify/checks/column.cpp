#include "verify/check.hpp"
#include "verify/fits.hpp"

namespace isph::checks {
namespace {

constexpr double column_depth = 0.02;

void watch_pressures(Trial& trial) {
  if (trial.simulation.time() != trial.setup.time.end) return;
  const double unit = trial.simulation.model().scales.unit(dimension::pressure);
  for (int i = 0; i < trial.count(); ++i) {
    trial.note("final_z", trial.position(i).z());
    trial.note("final_pressure", trial.particles().pressure[i] * unit);
  }
}

CheckMember column_member(const std::string& name, std::vector<std::string> settings, bool is_open,
                          bool is_long) {
  const auto judge = [=](Findings& findings) {
    constexpr double goal = 0.005;
    const std::vector<double>& heights = findings.record.curve("final_z");
    const std::vector<double>& pressures = findings.record.curve("final_pressure");
    const double weight = findings.setup.liquid.density * findings.setup.gravity.at(0).norm();
    const LineFit line = fit_line(heights, pressures);
    findings.relative("pressure gradient (Pa/m)", -line.slope, weight, goal);
    // With no free surface the pressure has no level of its own.
    if (is_open) {
      findings.relative("pressure at the floor (Pa)", line.intercept, weight * column_depth, goal)
          .known_miss_if(is_long, 0.01,
                         "the first packing gives way after some seconds, and the surface sinks a little");
    }
    double squares = 0;
    for (std::size_t i = 0; i < heights.size(); ++i)
      squares += std::pow(pressures[i] - line.intercept - line.slope * heights[i], 2);
    const double scatter = std::sqrt(squares / static_cast<double>(heights.size())) / (weight * column_depth);
    findings.at_most("scatter over the pressure at the floor (%)", 100 * scatter, 100 * goal);
    findings.show("largest speed left (m/s)", findings.record.last("max_speed"));
  };
  return {name, "validation/column", std::move(settings), watch_pressures, judge};
}

}  // namespace

Check column() {
  return {"hydrostatic pressure in an endless layer, a tank and a closed box",
          [](const Form& form) -> std::vector<CheckMember> {
            if (form.is_csf()) return {};
            const std::string end = end_at(form.full ? 10 : 2);
            const std::string endless = "domain={min: [0, 0, -1], max: [4mm, 4mm, 1], periodic: [x, y]}";
            const std::string floor_only =
                "walls=[{name: floor, plane: {point: [0, 0, 0], normal: [0, 0, 1]}}]";
            return {column_member("layer", {endless, floor_only, "fill.0.box.max=[4mm, 4mm, 20mm]", end},
                                  true, form.full),
                    column_member("tank", {end}, true, form.full),
                    column_member("closed", {parameter("lid", column_depth), end}, false, form.full)};
          }};
}

}  // namespace isph::checks
