#include "simulation/live_case.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

constexpr double atmosphere = 101325;

/// Half full, and closed unless its lid is `null`.
const std::string jar = R"(
geometry: axisymmetric
spacing: 0.2 mm
gravity: [0, 0, -9.81]
fill: [cylinder: {from: [0, 0, 0], to: [0, 0, 3mm], radius: 3mm}]
walls:
  - name: jar
    difference:
      - cylinder: {from: [0, 0, -1mm], to: [0, 0, 7mm], radius: 4mm}
      - cylinder: {from: [0, 0, 0], to: [0, 0, 8mm], radius: 3mm}
  - {name: lid, cylinder: {from: [0, 0, 6mm], to: [0, 0, 7mm], radius: 3mm}}
)";
constexpr double air_in_jar = pi * 27e-9;

const std::string water_layer = R"(
geometry: planar
spacing: 0.1 mm
domain: {min: [-3mm, -1, -1], max: [3mm, 1, 1], periodic: [x]}
fill: [difference: [box: {min: [-4mm, -1, -2mm], max: [4mm, 1, 2mm]}]]
)";

std::string hole_in_layer(int number, const std::string& x, const std::string& radius) {
  return "fill.0.difference." + std::to_string(number) + "={cylinder: {from: [" + x + ", -2, 0], to: [" + x +
         ", 2, 0], radius: " + radius + "}}";
}

}  // namespace

TEST_CASE("gas is closed by whatever closes it, and open if there is any way out") {
  const std::string puddle = "spacing: 0.2 mm\nfill: [box: {min: [-1mm, -1mm, 0], max: [1mm, 1mm, 1mm]}]\n";
  const std::string floor = "plane: {point: [0, 0, 0], normal: [0, 0, 1]}";
  const std::string far_lid = "plane: {point: [0, 0, 31mm], normal: [0, 0, -1]}";
  const std::string period = "domain={min: [-1mm, -1mm, -1], max: [1mm, 1mm, 1], periodic: [x, y]}";
  const std::string hole =
      "walls=[difference: [" + floor + ", cylinder: {from: [0, 0, -9mm], to: [0, 0, 1mm], radius: 0.6mm}]]";
  const std::vector<std::pair<std::vector<std::string>, double>> cases{
      {{"walls=[" + floor + "]", period}, 0},
      {{"walls=[" + floor + ", " + far_lid + "]"}, 0},
      {{"walls=[" + floor + ", " + far_lid + "]", period}, 120e-9},
      {{"walls=[" + floor + ", " + far_lid + "]", period, "domain.max=[1mm, 1mm, 20mm]"}, 0},
      {{"walls=[" + floor + "]", period, "domain.min=[-1mm, -1mm, -2.1mm]", "domain.mirror=[z]", "walls=[]"},
       8.4e-9},
      {{hole}, pi * 0.36 * 9e-9},
      {{hole, "domain={min: [-1, -1, -5mm]}"}, 0},
  };
  for (const auto& [settings, volume] : cases) {
    INFO(settings.back());
    LiveCase run(puddle, settings);
    CHECK(run["gas_pockets"] == (volume > 0 ? 1 : 0));
    CHECK_THAT(run["gas_volume"], WithinRel(volume, 0.04));
  }
}

TEST_CASE("liquid that is pumped into a closed jar compresses its air by the gas's law") {
  const double exponent = GENERATE(1.0, 1.4);
  LiveCase run(jar, {"inlets=[{center: [0, 0, 0], direction: [0, 0, 1], radius: 1mm, flow_rate: 0.3 mL/s}]",
                     "gas.exponent=" + std::to_string(exponent)});
  const double left = air_in_jar - 0.3e-6 * 0.05;
  CHECK_THAT(run.at(0.05)["gas_volume"], WithinRel(left, 0.01));
  CHECK_THAT(run.simulation.pockets().at(0).pressure,
             WithinRel(atmosphere * (std::pow(air_in_jar / left, exponent) - 1), 0.01));
}

TEST_CASE("a slow feed in a closed jar takes long steps") {
  LiveCase run(jar, {"inlets=[{center: [0, 0, 0], direction: [0, 0, 1], radius: 1mm, flow_rate: 0.3 uL/s}]",
                     "time.end=30", "liquid.viscosity=0.005"});
  const double left = air_in_jar - 0.3e-9 * 30;
  CHECK_THAT(run.at(30).simulation.pockets().at(0).pressure,
             WithinRel(atmosphere * (air_in_jar / left - 1), 0.01));
  CHECK_THAT(run["gas_volume"], WithinRel(left, 0.01));
  CHECK(run.simulation.state().step < 8000);  // 80,000 short ones
}

TEST_CASE("sloshing or shaking leaves the pressure in a closed jar alone") {
  const std::string shaken = "{velocity: [0, 0, 0.1 * sin(200 * t)]}";
  LiveCase run(jar, {"fill.0.velocity=[0, 0, '0.1 * cos(hypot(x, y) / 1mm) * z / 3mm']",
                     "walls.0.motion=" + shaken, "walls.1.motion=" + shaken});
  CHECK_THAT(run.at(0.04).simulation.pockets().at(0).pressure, WithinAbs(0, 0.1));
}

TEST_CASE("a lid that lifts off expands the air, and then vents it") {
  LiveCase run(jar, {"walls.1.motion={velocity: [0, 0, 0.05]}"});
  CHECK_THAT(run.at(0.015).simulation.pockets().at(0).pressure, WithinRel(atmosphere * (3 / 3.75 - 1), 0.01));
  CHECK(run.at(0.04)["gas_pockets"] == 0);
  CHECK(run["dropped_pockets"] == 0);
  CHECK_THAT(run["mean_pressure"], WithinAbs(15, 10));
}

TEST_CASE("a layer that goes round a period rests on the gas beneath it") {
  LiveCase run(water_layer, {"gravity=[0, 0, -1]", "walls=[plane: {point: [0, 0, -4mm], normal: [0, 0, 1]}]",
                             "spacing=0.2mm"});
  CHECK_THAT(run.at(0.03)["centroid_z"], WithinAbs(0, 1e-5));
  CHECK_THAT(run.simulation.pockets().at(0).pressure, WithinRel(998.2 * 4e-3, 0.01));
}

TEST_CASE("two bubbles merge across a period, and keep their gas") {
  LiveCase run(water_layer, {hole_in_layer(1, "-2.05mm", "0.8mm"), hole_in_layer(2, "2.05mm", "0.8mm"),
                             "fill.0.velocity=[-0.3 * sin(pi * x / 3mm), 0, 0]"});
  const double volume = run["gas_volume"];
  CHECK(run["gas_pockets"] == 2);
  CHECK_THAT(volume, WithinRel(2 * pi * 0.64e-6, 0.03));
  CHECK(run.at(0.005)["gas_pockets"] == 1);
  CHECK_THAT(run["gas_volume"], WithinRel(volume, 0.015));
  CHECK_THAT(std::abs(run.simulation.pockets().at(0).centroid.x()), WithinAbs(3e-3, 3e-4));
}

TEST_CASE("a thread of gas splits into bubbles, which share it") {
  LiveCase run(R"(
geometry: axisymmetric
spacing: 0.1 mm
fill:
  - difference:
      - sphere: {center: [0, 0, 0], radius: 3mm}
      - sphere: {center: [0, 0, 1.5mm], radius: 0.8mm}
      - sphere: {center: [0, 0, -1.5mm], radius: 0.7mm}
      - cylinder: {from: [0, 0, -1.5mm], to: [0, 0, 1.5mm], radius: 0.25mm}
)");
  const double volume = run["gas_volume"];
  CHECK(run["gas_pockets"] == 1);
  const std::vector<PocketRow> pockets = run.at(0.003).simulation.pockets();
  REQUIRE(pockets.size() == 2);
  CHECK(pockets[0].number == 1);
  CHECK(pockets[0].volume > pockets[1].volume);
  CHECK_THAT(pockets[0].volume + pockets[1].volume, WithinRel(volume, 0.05));
}

TEST_CASE("the inside of a drop is not taken for gas as a small hole in it closes") {
  const std::string radius = GENERATE("0.11mm", "0.12mm", "0.13mm");
  const std::string height = GENERATE("0.04mm", "0.05mm");
  LiveCase run(R"(
geometry: axisymmetric
spacing: 0.1 mm
fill: [{difference: [sphere: {center: [0, 0, 0], radius: 1.2mm}], velocity: [0, 0, 3]}]
)",
               {"fill.0.difference.1={sphere: {center: [0, 0, " + height + "], radius: " + radius + "}}"});
  double most = 0;
  for (int row = 1; row <= 40; ++row) most = std::max(most, run.at(row * 5e-5)["gas_volume"]);
  CHECK(most < 5e-11);
}

TEST_CASE("a pocket that is too small is dropped and counted, and without gas any cavity closes") {
  LiveCase small(water_layer, {hole_in_layer(1, "0", "0.14mm")});
  CHECK(small.at(0.003)["dropped_pockets"] == 1);
  CHECK(small["gas_pockets"] == 0);
  LiveCase empty(water_layer, {hole_in_layer(1, "0", "0.5mm"), "gas=none"});
  CHECK_THAT(empty.at(0.01)["surface_area"], WithinRel(12e-3, 0.03));
}

}  // namespace isph
