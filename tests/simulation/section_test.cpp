#include <fmt/format.h>

#include "isph/core/spelling.hpp"
#include "simulation/case_readings.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

using Settings = std::vector<std::string>;

Settings with(Settings settings, const Settings& more) {
  settings.insert(settings.end(), more.begin(), more.end());
  return settings;
}

/// A frustum round the z axis, with the top of 2 mm radius at z = 0.
std::string faceted_stand(int sides) {
  std::string obj = "v 0 0 0\nv 0 0 -2\n";
  for (int side = 0; side < sides; ++side) {
    const double angle = 2 * pi * (side + 0.3) / sides;
    obj += fmt::format("v {0} {1} 0\nv {2} {3} -2\n", 2 * std::cos(angle), 2 * std::sin(angle),
                       3 * std::cos(angle), 3 * std::sin(angle));
  }
  for (int side = 0; side < sides; ++side) {
    const int a = 3 + 2 * side;
    const int b = 3 + 2 * ((side + 1) % sides);
    obj += fmt::format("f 1 {0} {1}\nf {0} {2} {3} {1}\nf 2 {3} {2}\n", a, b, a + 1, b + 1);
  }
  return obj;
}

}  // namespace

TEST_CASE("an axisymmetric run measures the whole body, as one in three dimensions does", "[slow]") {
  MeshFiles files;
  const std::string apparatus = GENERATE(values<std::string>({
      "gravity=[0, 0, -9.81]",
      "walls.0.contact_angle={advancing: 70 + 1e4 * sqrt(x^2 + y^2), receding: 40}",
      "liquid.surface_tension=0.01 + 2 * z",
      "liquid.viscosity={carreau: {zero_shear: 0.05, infinite_shear: 0.001, time: 0.1, index: 0.5}}",
      "walls.0.motion={velocity: [0, 0, 5 * t], angular_velocity: [0, 0, 100 rad/s], center: [0, 0, 0]}",
      "inlets=[{center: [0, 0, 0], direction: [0, 0, 1], radius: 0.6mm, flow_rate: 50uL/s}]",
      "walls=[{name: floor, contact_angle: 60, mesh}]",
  }));
  const Settings shared =
      with({"spacing=0.125mm", "fill.0.volume=2.1uL", "probes=[{name: p, point: [0.3mm, -0.4mm, 0.4mm]}]"},
           {replace_all(apparatus, "mesh}", files.mesh(faceted_stand(48)) + "}")});
  CAPTURE(apparatus);
  const Readings solid(shared, 0.01);
  const Readings round(with(shared, {"geometry=axisymmetric"}), 0.01);
  for (const char* name :
       {"volume", "enclosed_volume", "surface_area", "centroid_z", "mean_pressure", "p.pressure"}) {
    CAPTURE(name);
    CHECK_THAT(round[name], WithinRel(solid[name], 0.02));
  }
  CHECK_THAT(round["floor.wetted_area"], WithinRel(solid["floor.wetted_area"], 0.04));
  CHECK_THAT(round["kinetic_energy"], WithinRel(solid["kinetic_energy"], 0.15));
  for (const char* name : {"p.velocity_x", "p.velocity_y", "p.velocity_z"})
    CHECK_THAT(round[name], WithinAbs(solid[name], 0.05 * solid["max_speed"]));
  // On the scale of the line's pull.
  CHECK_THAT(round["floor.force_z"], WithinAbs(solid["floor.force_z"], 0.03 * 2 * pi * 1e-3 * 0.01));
  CHECK_THAT(round["floor.torque_z"], WithinAbs(solid["floor.torque_z"], 0.03 * 2 * pi * 1e-6 * 0.01));
  CHECK(round["floor.force_x"] == 0);
}

TEST_CASE("a planar run gives its totals for each metre") {
  const Settings ridge{"fill=[{cap: {wall: floor, volume: 1uL}}]", "spacing=0.125mm", "gravity=[0, 0, -2]",
                       "domain={min: [-1, 0, -1], max: [1, 0.5mm, 1], periodic: [y]}"};
  const Readings slab(ridge, 2e-3);
  const Readings planar(with(ridge, {"geometry=planar"}), 2e-3);
  for (const char* name :
       {"volume", "surface_area", "floor.wetted_area", "surface_energy", "potential_energy"}) {
    CAPTURE(name);
    CHECK_THAT(planar[name], WithinRel(slab[name] / 0.5e-3, 0.02));
  }
  CHECK_THAT(planar["floor.force_z"], WithinAbs(slab["floor.force_z"] / 0.5e-3, 0.03 * 2 * 0.01));
  CHECK_THAT(planar["floor.height"], WithinRel(slab["floor.height"], 0.01));
}

TEST_CASE("a planar inlet is a slot that blows at the disc's speed") {
  const Readings jet(
      {"geometry=planar", "fill=null", "walls=[]",
       "inlets=[{name: slot, center: [0, 0, 0], direction: [1, 0, 2], radius: 1mm, speed: 0.4}]"},
      5e-3);
  CHECK_THAT(jet["slot.delivered_volume"], WithinRel(2e-3 * 0.4 * 5e-3, 0.01));
  CHECK_THAT(jet["velocity_z"], WithinRel(2 * jet["velocity_x"], 0.05));
}

TEST_CASE("drops that meet on the axis merge, also with their image in a mirror") {
  const Readings met({"geometry=axisymmetric", "walls=[]", "domain={min: [-1, -1, 0], mirror: [z]}",
                      "fill=[{sphere: {center: [0, 0, 1.3mm], radius: 1mm}, velocity: [0, 0, -0.1]},"
                      "{sphere: {center: [0, 0, 3.9mm], radius: 1mm}, velocity: [0, 0, -0.2]}]"},
                     0.1);
  CHECK(met["bodies"] == 1);
  CHECK(met["centroid_z"] == 0);
  CHECK_THAT(met["core_pressure"], WithinRel(2 * 0.01 / std::cbrt(4e-9), 0.02));
}

TEST_CASE("a viscous solve that the section's slight asymmetry jams is freed") {
  for (const char* spacing : {"spacing=0.083333mm", "spacing=1mm/12"}) {
    const Case setup =
        read_case(ISPH_SOURCE_DIR "/cases/fitting/pendant.yaml",
                  {spacing, "liquid.surface_tension=0.072", "walls.needle.contact_angle.angle=55"});
    Simulation simulation(setup, lay_sites(setup));
    while (simulation.time() < 0.01) REQUIRE_NOTHROW(simulation.step_toward(0.01));
  }
}

}  // namespace isph
