#include "simulation/live_case.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

/// The liquid is far from all of it.
const std::string dry_ball = R"(
spacing: 0.2 mm
fill: [sphere: {center: [0, 20mm, 1], radius: 0.4mm}]
walls:
  - {name: ball, sphere: {center: [0, 0, 1mm], radius: 1mm}, motion: {free: {mass: 10 mg}}}
  - {name: floor, plane: {point: [0, 0, 0], normal: [0, 0, 1]}}
)";

const std::string rod_in_trough = R"(
geometry: planar
spacing: 0.2 mm
gravity: [0, 0, -9.81]
domain: {min: [-5mm, -1, -1], max: [5mm, 1, 1], periodic: [x]}
fill: [box: {min: [-6mm, -1, -5mm], max: [6mm, 1, 0]}]
walls:
  - {name: rod, cylinder: {from: [4.7mm, -1, -2.5mm], to: [4.7mm, 1, -2.5mm], radius: 1mm}, motion: {free: {density: 1000}}}
  - {name: floor, plane: {point: [0, 0, -5mm], normal: [0, 0, 1]}}
)";

}  // namespace

TEST_CASE("a ball rolls down a slope, or slides if it has no friction") {
  const std::string slope = "gravity=[9.81 * sind(10), 0, -9.81 * cosd(10)]";
  const double slide = 9.81 * std::sin(to_radians(10)) * 0.05 * 0.05 / 2;
  LiveCase rolling(dry_ball, {slope});
  CHECK_THAT(rolling.at(0.05)["ball.displacement_x"], WithinRel(5 * slide / 7, 0.02));
  CHECK_THAT(rolling["ball.rotation_y"], WithinRel(to_degrees(5 * slide / 7 / 1e-3), 0.02));
  CHECK_THAT(rolling["ball.displacement_z"], WithinAbs(0, 1e-6));
  LiveCase sliding(dry_ball, {slope, "walls.0.motion.free.friction=0"});
  CHECK_THAT(sliding.at(0.05)["ball.displacement_x"], WithinRel(slide, 0.02));
}

TEST_CASE("a spring, a force and locks act as they would in a textbook") {
  LiveCase run(
      dry_ball,
      {"walls.0.sphere.center=[0, 0, 9mm]", "gravity=[0, 0, -9.81]",
       "walls.0.motion={velocity: [0, 0, 0.01], free: {mass: 10 mg, locked: [z], force: [0.1 mN, 0, 0], "
       "spring: {stiffness: 0.1}}}"});
  CHECK_THAT(run.at(pi / 100)["ball.displacement_x"], WithinRel(2e-3, 0.01));
  CHECK_THAT(run["ball.displacement_z"], WithinRel(0.01 * pi / 100, 1e-9));
}

TEST_CASE("a light ball that passes close by a drop does not feel it") {
  LiveCase run(dry_ball, {"fill.0.sphere={center: [0, 2.9mm, 3mm], radius: 1.2mm}",
                          "walls.0.sphere.center=[-1mm, 0, 3mm]",
                          "walls.0.motion={velocity: [0.2, 0, 0], free: {density: 50}}"});
  CHECK_THAT(run.at(0.01)["ball.velocity_x"], WithinRel(0.2, 1e-12));
  CHECK(run["ball.velocity_y"] == 0);
}

TEST_CASE("blocks that fall askew come to rest on each other") {
  LiveCase run(dry_ball, {"gravity=[0, 0, -9.81]", "walls.0.sphere=null",
                          "walls.0.box={min: [-1mm, -1mm, 0.5mm], max: [1mm, 1mm, 1.5mm]}",
                          "walls.0.rotate={axis: [1, 1, 0], angle: 10, about: [0, 0, 1mm]}",
                          "walls.2={name: top, motion: {free: {mass: 1 mg}}}",
                          "walls.2.box={min: [-0.5mm, -0.5mm, 2mm], max: [0.5mm, 0.5mm, 2.5mm]}"});
  CHECK_THAT(run.at(0.04)["ball.displacement_z"], WithinAbs(-0.5e-3, 1e-5));
  CHECK_THAT(run["top.displacement_z"], WithinAbs(-1e-3, 1e-5));
  CHECK(std::abs(run["top.velocity_x"]) < 1e-5);
}

TEST_CASE("a ball meets another across a period, or its own mirror image, and does not bounce") {
  const std::string thrown = "walls.0.motion.velocity=[-0.1, 0, 0]";
  LiveCase pair(dry_ball, {thrown, "domain={min: [-1.6mm, -1, -1], max: [20mm, 1, 2], periodic: [x]}",
                           "walls.1={name: other, sphere: {center: [18.6mm, 0, 1mm], radius: 1mm}, motion: "
                           "{free: {mass: 30 mg}}}"});
  CHECK_THAT(pair.at(0.02)["other.velocity_x"], WithinRel(-0.025, 0.01));
  CHECK_THAT(pair["ball.velocity_x"], WithinRel(-0.025, 0.01));
  LiveCase mirrored(dry_ball, {thrown, "domain={min: [-2mm, -1, -1], mirror: [x]}"});
  CHECK_THAT(mirrored.at(0.02)["ball.displacement_x"], WithinAbs(-1e-3, 1e-5));
}

TEST_CASE("a wall that crushes a body stops the run") {
  LiveCase run(dry_ball, {"walls.2={name: press, box: {min: [-2mm, -2mm, 2.1mm], max: [2mm, 2mm, 3mm]}, "
                          "motion: {velocity: [0, 0, -0.1]}}"});
  CHECK_THROWS_WITH(run.at(0.02), ContainsSubstring("'ball' has no room"));
}

TEST_CASE("a body as dense as its liquid stays put, and the walls bear the weight of both") {
  LiveCase run(rod_in_trough, {"liquid.density=1000"});
  CHECK_THAT(run.at(0.03)["rod.displacement_z"], WithinAbs(0, 2e-5));
  CHECK_THAT(run["rod.force_z"], WithinRel(9810 * pi * 1e-6, 0.01));
  CHECK_THAT(run["floor.force_z"], WithinRel(-9810 * (run["volume"] + pi * 1e-6), 0.01));
}

TEST_CASE(
    "in water, a body twenty times as dense comes to rest on the floor, and one a twentieth floats up") {
  LiveCase heavy(rod_in_trough, {"walls.0.motion.free.density=20000"});
  CHECK_THAT(heavy.at(0.06)["rod.displacement_z"], WithinAbs(-1.45e-3, 0.06e-3));
  CHECK(std::abs(heavy["rod.velocity_z"]) < 1e-3);
  LiveCase light(rod_in_trough, {"walls.0.motion.free.density=50"});
  const double splash = light.at(0.05)["kinetic_energy"];
  CHECK_THAT(light.at(0.4)["rod.displacement_z"], WithinAbs(2.45e-3, 0.6e-3));
  CHECK(light["kinetic_energy"] < splash / 5);
}

TEST_CASE("a light block that lies flat on the floor has its buoyancy") {
  LiveCase run(rod_in_trough,
               {"walls.0.cylinder=null", "walls.0.box={min: [-1mm, -1, -5mm], max: [1mm, 1, -3mm]}",
                "walls.0.motion.free={density: 500, locked: [z]}"});
  CHECK_THAT(run.at(0.02)["rod.force_z"], WithinRel(998.2 * 9.81 * 4e-6, 0.1));
}

TEST_CASE("a drop that is pinned on the rim of a rod moves with that as if both were at rest") {
  const std::string drop = R"(
geometry: axisymmetric
spacing: 0.125 mm
fill: [intersection: [sphere: {center: [0, 0, 0], radius: 1mm}, plane: {point: [0, 0, 0], normal: [0, 0, -1]}]]
walls: [{cylinder: {from: [0, 0, -3mm], to: [0, 0, 0], radius: 1mm}, contact_angle: 45}]
)";
  LiveCase still(drop, {"time.max_step=5e-5"});
  LiveCase moving(
      drop, {"time.max_step=5e-5", "fill.0.velocity=[0, 0, 0.5]", "walls.0.motion.velocity=[0, 0, 0.5]"});
  CHECK_THAT(moving.at(0.004)["centroid_z"] - 0.002, WithinAbs(still.at(0.004)["centroid_z"], 1e-6));
  CHECK_THAT(moving["velocity_z"] - 0.5, WithinAbs(still["velocity_z"], 1e-3));
}

TEST_CASE("a free piston rests on the air under it") {
  LiveCase run(R"(
geometry: axisymmetric
spacing: 0.2 mm
gravity: [0, 0, -9.81]
fill: [cylinder: {from: [0, 0, 0], to: [0, 0, 2mm], radius: 2mm}]
walls:
  - difference: [cylinder: {from: [0, 0, -1mm], to: [0, 0, 9mm], radius: 3mm}, cylinder: {from: [0, 0, 0], to: [0, 0, 10mm], radius: 2mm}]
  - {name: piston, cylinder: {from: [0, 0, 5mm], to: [0, 0, 6mm], radius: 1.98mm}, motion: {free: {mass: 0.1 g}}}
)");
  CHECK_THAT(run.at(0.1).simulation.pockets().at(0).pressure, WithinRel(1e-4 * 9.81 / (pi * 4e-6), 0.05));
  CHECK_THAT(run["piston.displacement_z"], WithinAbs(0, 1e-5));
}

}  // namespace isph
