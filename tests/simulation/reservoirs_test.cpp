#include "simulation/live_case.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

const std::string well = R"(
geometry: axisymmetric
spacing: 0.125 mm
gravity: [0, 0, -9.81]
walls:
  - name: well
    contact_angle: {angle: 90, dynamic: none}
    difference:
      - cylinder: {from: [0, 0, -1mm], to: [0, 0, 7mm], radius: 2mm}
      - cylinder: {from: [0, 0, 0], to: [0, 0, 8mm], radius: 1mm}
inlets: [{name: tap, center: [0, 0, 0], direction: [0, 0, 1], radius: 1mm, pressure: 20 Pa}]
)";
const std::string syrup = "liquid={density: 1000, viscosity: 0.01, surface_tension: 0.02}";

}  // namespace

TEST_CASE("a well fills to the head of its reservoir, and follows it down") {
  const auto [mouth, fill] = GENERATE(table<std::string, std::string>(
      {{"1mm", "[]"}, {"0.6mm", "[cylinder: {from: [0, 0, 0], to: [0, 0, 0.5mm], radius: 1mm}]"}}));
  LiveCase run(well,
               {syrup, "inlets.0.radius=" + mouth, "fill=" + fill, "inlets.0.pressure='t < 0.3 ? 20 : 10'"});
  const double first = run["volume"];
  CHECK_THAT(run.at(0.3)["volume"], WithinRel(pi * 1e-6 * 20 / 9810, 0.03));
  CHECK_THAT(run["tap.delivered_volume"], WithinRel(run["volume"] - first, 1e-4));
  CHECK_THAT(run.at(0.6)["volume"], WithinRel(pi * 1e-6 * 10 / 9810, 0.05));
  CHECK(run["max_speed"] < 2e-3);
  CHECK(run.simulation.scheme().shortfalls().empty());
}

TEST_CASE("a reservoir that sucks leaves a film, and says so") {
  LiveCase run(well, {syrup, "fill=[cylinder: {from: [0, 0, 0], to: [0, 0, 1mm], radius: 1mm}]",
                      "inlets.0.pressure=-20"});
  CHECK_THAT(run.at(0.1)["volume"] / (pi * 1e-6), WithinAbs(0.25e-3, 0.1e-3));
  CHECK_THAT(run.simulation.scheme().shortfalls().at(0),
             ContainsSubstring("drawn down to the reservoir 'tap'"));
}

TEST_CASE("water leaves a reservoir by a hole at Torricelli's speed") {
  LiveCase run(R"(
geometry: axisymmetric
spacing: 0.1 mm
domain: {max: [1, 1, 5mm]}
walls: [{plane: {point: [0, 0, 0], normal: [0, 0, 1]}, contact_angle: 120}]
inlets: [{center: [0, 0, 0], direction: [0, 0, 1], radius: 0.8mm, pressure: 5 kPa}]
probes: [{name: jet, point: [0.2mm, 0, 3mm]}]
)");
  const double in_jet = 0.0728 / 0.8e-3;
  CHECK_THAT(run.at(0.008)["jet.velocity_z"], WithinRel(std::sqrt(2 * (5000 - in_jet) / 998.2), 0.03));
}

TEST_CASE("a flow that turns round stays on its reservoirs, though its core lags its rim") {
  LiveCase run(R"(
geometry: axisymmetric
spacing: 0.05 mm
fill: [cylinder: {from: [0, 0, 0], to: [0, 0, 2mm], radius: 1mm}]
walls: [difference: [cylinder: {from: [0, 0, -1mm], to: [0, 0, 3mm], radius: 2mm}, cylinder: {from: [0, 0, 0], to: [0, 0, 2mm], radius: 1mm}]]
inlets:
  - {center: [0, 0, 0], direction: [0, 0, 1], radius: 1mm, pressure: "t < 0.03 ? 100 : -150"}
  - {center: [0, 0, 2mm], direction: [0, 0, -1], radius: 1mm, pressure: 0}
)",
               {syrup, "liquid.viscosity=0.004"});
  const double full = run["volume"];
  for (int row = 1; row <= 50; ++row) {
    CHECK(run.at(row * 1e-3)["surface_area"] == 0);
    CHECK_THAT(run["volume"], WithinRel(full, 0.02));
  }
  CHECK(run["velocity_z"] < 0);
}

TEST_CASE("a pump drives liquid down a slit into a reservoir, which sets the level of its pressure") {
  LiveCase run(R"(
geometry: planar
spacing: 0.1 mm
fill: [box: {min: [0, -1, -0.6mm], max: [5mm, 1, 0.6mm]}]
walls: [difference: [box: {min: [-1mm, -1, -2mm], max: [6mm, 1, 2mm]}, box: {min: [0, -2, -0.6mm], max: [5mm, 2, 0.6mm]}]]
inlets:
  - {name: pump, center: [0, 0, 0], direction: [1, 0, 0], radius: 0.6mm, speed: 0.05}
  - {name: drain, center: [5mm, 0, 0], direction: [-1, 0, 0], radius: 0.6mm, pressure: 500 Pa}
probes: [{name: gauge, point: [3mm, 0, 0]}]
)",
               {syrup});
  CHECK_THAT(run.at(0.08)["drain.delivered_volume"], WithinRel(-0.08 * 0.05 * 1.2e-3, 0.02));
  CHECK_THAT(run["gauge.pressure"] - 500, WithinRel(12 * 0.01 * 0.05 * 2e-3 / 1.44e-6, 0.05));
}

}  // namespace isph
