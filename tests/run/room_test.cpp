#include "run/stored_run.hpp"
#include "simulation/case_readings.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

/// A quarter of a square cup, full to 1.6 mm.
std::vector<std::string> cup_with(const std::vector<std::string>& more) {
  const std::string cup =
      "walls=[{name: cup, difference: [box: {min: [-2mm, -2mm, -1mm], max: [2mm, 2mm, 9mm]}, "
      "box: {min: [-1mm, -1mm, 0], max: [1mm, 1mm, 10mm]}]}]";
  std::vector<std::string> settings{"scheme=sharp", "time.end=0.05",
                                    "domain={min: [0, 0, -2mm], mirror: [x, y]}",
                                    "fill=[box: {min: [0, 0, 0], max: [1mm, 1mm, 1.6mm]}]", cup};
  settings.insert(settings.end(), more.begin(), more.end());
  return settings;
}

std::string lid_moving_at(const std::string& speed) {
  return "walls.1={name: lid, plane: {point: [0, 0, 1.6mm], normal: [0, 0, -1]}, motion: {velocity: [0, 0, " +
         speed + "]}}";
}

std::string pump_at(const std::string& speed) {
  return "inlets=[{name: pump, center: [0, 0, 0], direction: [0, 0, 1], radius: 0.8mm, speed: " + speed +
         "}]";
}

double last_time(const StoredRun& run) {
  const std::string series = run.read("series.csv");
  return std::stod(series.substr(series.rfind('\n', series.size() - 2)));
}

}  // namespace

TEST_CASE("a closed space whose volume changes stops the run, with the cause and the last good state") {
  const auto [lid, pump, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"-0.01", "0", "no room: it fills a closed space, and a moving wall"},
      {"0", "0.01", "no room: it fills a closed space, and an inlet"},
      {"0.01", "0", "would cavitate: it fills a closed space, and a moving wall"},
      {"0", "-0.01", "would cavitate: it fills a closed space, and an inlet"},
  }));
  StoredRun run(cup_with({lid_moving_at(lid), pump_at(pump)}));
  const RunResult result = run.go();
  CHECK(result.status == Status::diverged);
  CHECK_THAT(result.report, ContainsSubstring(cause));
  // By then it has lost or gained under 2% of its volume.
  CHECK(last_time(run) < 3e-3);
}

TEST_CASE("an inlet that is wider than its bore keeps its speed, or its flow rate", "[slow]") {
  const auto gain_with = [](const std::string& flow) {
    const std::string inlet =
        "inlets=[{center: [0, 0, 0], direction: [0, 0, 1], radius: 1.5mm, " + flow + "}]";
    const Readings cup(cup_with({inlet, "fill.0.box.max.2=4mm"}), 0.05);
    return std::pair(cup["volume"] - 4e-9, cup["velocity_z"]);
  };
  for (const auto& [volume, speed] : {gain_with("speed: 0.02"), gain_with("flow_rate: 80 uL/s")}) {
    CHECK_THAT(volume, WithinRel(1e-9, 0.02));
    CHECK_THAT(speed, WithinRel(0.02, 0.02));
  }
}

TEST_CASE("a lid that gives way to an inlet leaves room") {
  // The disc is 0.503 of the cup's section.
  const Readings cup(cup_with({lid_moving_at("0.01 * pi * 0.16"), pump_at("0.01")}), 0.05);
  CHECK_THAT(cup["volume"], WithinRel(1.6e-9 + 0.05 * 0.01 * pi * 0.16e-6, 0.01));
}

TEST_CASE("a closed channel between two inlets has Poiseuille's pressure, round a mean of zero", "[slow]") {
  const Readings channel(
      {"spacing=0.1mm", "time.end=0.1",
       "domain={min: [-1mm, 0, -2mm], max: [9mm, 0.2mm, 2mm], periodic: [y]}",
       "fill=[box: {min: [0, 0, -0.8mm], max: [8mm, 0.2mm, 0.8mm]}]",
       "walls=[difference: [box: {min: [-1, -1, -1], max: [1, 1, 1]}]]",
       "walls.0.difference.1={box: {min: [0, -2, -0.8mm], max: [8mm, 2, 0.8mm]}}",
       "inlets=[{center: [0, 0.1mm, 0], direction: [1, 0, 0], radius: 0.8mm, speed: 0.05}]",
       "inlets.1={center: [8mm, 0.1mm, 0], direction: [-1, 0, 0], radius: 0.8mm, speed: -0.05}",
       "probes=[{name: a, point: [2.5mm, 0, 0]}, {name: b, point: [5.5mm, 0, 0]}]"},
      0.1);
  const double drop = 12 * 0.05 * 0.05 / (1.6e-3 * 1.6e-3) * 3e-3;
  CHECK_THAT(channel["velocity_x"], WithinRel(0.05, 0.02));
  // One instant scatters more than the mean over time does.
  CHECK_THAT(channel["a.pressure"] - channel["b.pressure"], WithinRel(drop, 0.05));
  CHECK_THAT(channel["mean_pressure"], WithinAbs(0, 0.02 * drop));
}

TEST_CASE("plates that close on a drop stop the run before they crush it", "[slow]") {
  StoredRun run({"scheme=sharp", "time.end=0.2", "domain={min: [0, 0, -2mm], mirror: [x, y]}",
                 "fill=[cylinder: {from: [0, 0, 0], to: [0, 0, 1.6mm], radius: 1mm}]",
                 lid_moving_at("-0.01")});
  CHECK_THAT(run.go().report, ContainsSubstring("no room: a gap"));
  const double gap = 1.6e-3 - 0.01 * last_time(run);
  CHECK(gap > 0.2e-3);
  CHECK(gap < 0.5e-3);
}

TEST_CASE("a pump that needs more than a vacuum stops the run") {
  // The meniscus holds next to nothing, and the column takes about 0.4 MPa.
  StoredRun run(cup_with({"liquid.viscosity=300", "fill.0.box.max.2=6mm", pump_at("-0.05")}));
  const RunResult result = run.go();
  CHECK(result.status == Status::diverged);
  CHECK_THAT(result.report, ContainsSubstring("below a vacuum"));
}

TEST_CASE("a piston draws a viscous column after it", "[slow]") {
  const Readings column(cup_with({"liquid=glycerol", "fill=[box: {min: [0, 0, 2mm], max: [1mm, 1mm, 8mm]}]",
                                  "walls.1={name: piston, plane: {point: [0, 0, 2mm], normal: [0, 0, 1]}, "
                                  "motion: {velocity: [0, 0, -0.02]}}"}),
                        0.04);
  CHECK_THAT(column["piston.wetted_area"], WithinRel(1e-6, 0.05));
  CHECK_THAT(column["enclosed_volume"], WithinRel(6e-9, 0.02));
}

TEST_CASE("a run says so if an inlet draws less than it is asked to", "[slow]") {
  StoredRun run(cup_with({"fill.0.box.max.2=1mm", pump_at("-0.05")}));
  CHECK(run.go().status == Status::finished);
  CHECK_THAT(run.warnings, ContainsSubstring("'pump' drew gas"));
  StoredRun gentle(cup_with({pump_at("-0.005")}));
  gentle.go();
  CHECK_THAT(gentle.warnings, !ContainsSubstring("drew gas"));
}

}  // namespace isph
