// Heat, solutes, evaporation, surfactant and yield stress, beside the rest of what a case may have.

#include "isph/core/errors.hpp"
#include "simulation/live_case.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

const std::string small_ball = R"(
spacing: 0.1 mm
domain: {min: [0, 0, 0], mirror: [x, y, z]}
fill: [sphere: {center: [0, 0, 0], radius: 0.7 mm}]
)";
const std::string small_cap = R"(
spacing: 0.1 mm
domain: {min: [0, 0, -1], mirror: [x, y]}
fill: [sphere: {center: [0, 0, 0], radius: 0.8 mm}]
walls: [{name: floor, plane: {point: [0, 0, 0], normal: [0, 0, 1]}, contact_angle: {advancing: 120, receding: 0}}]
)";
const std::string small_ridge = R"(
geometry: planar
spacing: 0.1 mm
domain: {min: [0, -1, -1], mirror: [x]}
fill: [cylinder: {from: [0, -1, 0], to: [0, 1, 0], radius: 1.2 mm}]
walls: [{name: floor, plane: {point: [0, 0, 0], normal: [0, 0, 1]}, contact_angle: {advancing: 120, receding: 0}}]
)";
const std::string with_salt = "solutes=[{name: salt, diffusivity: 1e-8, initial: 5 g/L}]";

/// The areas lack a third of a spacing along the line, which is this share of the small cap's base.
constexpr double edge_error = 2 / 3.0 / 8;

void run_until_dry(LiveCase& live) {
  while (!live.simulation.has_run_dry() && live.simulation.time() < 1) live.simulation.step_toward(1);
  REQUIRE(live.simulation.has_run_dry());
}

}  // namespace

TEST_CASE("a flux through a wall or the surface passes that much for each area") {
  const std::string geometry = GENERATE("geometry=3d", "geometry=axisymmetric");
  INFO(geometry);
  LiveCase live(small_cap, {geometry, with_salt, "heat={walls: [{name: floor, flux: 1 MW/m^2}]}",
                            "solutes.0.surface={flux: 0.1}"});
  const double first_heat = live["heat"];
  const double first_salt = live["salt.mass"];
  live.at(2e-3);
  CHECK_THAT(live["heat"] - first_heat, WithinRel(1e6 * 2e-3 * live["floor.wetted_area"], edge_error));
  CHECK_THAT(live["salt.mass"] - first_salt, WithinRel(0.1 * 2e-3 * live["surface_area"], edge_error));
  CHECK_THAT(live["gained_heat"], WithinRel(live["heat"] - first_heat, 1e-3));
}

TEST_CASE("a sink takes no more solute than there is") {
  LiveCase live(small_ball, {with_salt, "solutes.0.surface={flux: -100}", "geometry=axisymmetric"});
  const double first = live["salt.mass"];
  CHECK(live.at(5e-3)["salt.min_concentration"] == 0);
  CHECK_THAT(live["salt.mass"] - live["salt.gained_mass"], WithinRel(first, 1e-3));
}

TEST_CASE("a change that is smaller than a temperature's last digit is not lost") {
  LiveCase live(small_ball, {"geometry=axisymmetric", "heat={surface: {flux: 0.1 W/m^2}}"});
  const double rise = 0.1 * 5e-3 * live["surface_area"] / (live["volume"] * 998.2 * 4184);
  CHECK_THAT(live.at(5e-3)["mean_temperature"] - 293.15, WithinRel(rise, 0.05));
}

TEST_CASE("a pulse of heat is not missed in long steps", "[slow]") {
  LiveCase live(small_cap, {"geometry=axisymmetric", "time.end=10", "output={every: 10, series_every: 10}",
                            "heat={walls: [{name: floor, flux: 't > 8 && t < 8.01 ? 1e4 : 0'}]}"});
  live.at(10);
  CHECK_THAT(live["gained_heat"], WithinRel(1e4 * 0.01 * live["floor.wetted_area"], edge_error));
  CHECK(live.simulation.state().step < 10000);
}

TEST_CASE("an inlet brings its own values") {
  const std::string geometry = GENERATE("geometry=3d", "geometry=axisymmetric");
  INFO(geometry);
  LiveCase live(
      small_cap,
      {geometry, "inlets=[{name: hole, center: [0, 0, 0], direction: [0, 0, 1], radius: 0.4mm, speed: 0.1}]",
       with_salt, "solutes.0.inlets=[{name: hole, value: 20 g/L}]", "heat={initial: 300 K}"});
  const double volume = live["volume"];
  const double salt = live["salt.mass"];
  live.at(4e-3);
  CHECK_THAT(live["salt.mass"] - salt, WithinRel(20 * (live["volume"] - volume), 1e-3));
  CHECK(live["volume"] > 1.1 * volume);
  CHECK_THAT(live["min_temperature"], WithinRel(300, 1e-6));
}

TEST_CASE("a flux evaporates or condenses that much for each area, and the surface follows") {
  const auto [text, geometry] =
      GENERATE(table<std::string, std::string>({{small_ball, "geometry=3d"},
                                                {small_ball, "geometry=axisymmetric"},
                                                {small_ridge, "geometry=planar"}}));
  const double flux = GENERATE(3.0, -3.0);
  INFO(geometry << ", flux " << flux);
  LiveCase live(text, {geometry, with_salt, "evaporation.flux=" + std::to_string(flux)});
  const double volume = live["volume"];
  const double salt = live["salt.mass"];
  const double half_way = live.at(0.015)["surface_area"];
  CHECK_THAT(volume - live.at(0.03)["volume"], WithinRel(flux / 998.2 * 0.03 * half_way, 0.06));
  CHECK_THAT(live["evaporated_volume"], WithinRel(volume - live["volume"], 1e-4));
  CHECK_THAT(live["enclosed_volume"], WithinRel(live["volume"], 0.02));
  CHECK_THAT(live["salt.mass"], WithinRel(salt, 1e-4));
}

TEST_CASE("a drop dries to nothing, and its solute is left on the wall or in the air", "[slow]") {
  const auto [text, geometry, left] = GENERATE(table<std::string, std::string, std::string>({
      {small_ball, "geometry=3d", "salt.airborne_mass"},
      {small_ball, "geometry=axisymmetric", "salt.airborne_mass"},
      {small_cap, "geometry=3d", "salt.deposited_mass"},
      {small_cap, "geometry=axisymmetric", "salt.deposited_mass"},
      {small_ridge, "geometry=planar", "salt.deposited_mass"},
  }));
  INFO(geometry << ", " << left);
  LiveCase live(text, {geometry, with_salt, "solutes.0.deposit_above=15 g/L", "evaporation.flux=4",
                       "surfactant={initial: 1e-6, linear: {slope: 2400}}", "heat={latent_heat: 20 kJ/kg}"});
  const double volume = live["volume"];
  const double salt = live["salt.mass"];
  run_until_dry(live);
  CHECK_THAT(live[left], WithinRel(salt, 1e-3));
  CHECK_THAT(live["evaporated_volume"], WithinRel(volume, 1e-4));
}

TEST_CASE("a film that dries in place gives its volume, and no angle") {
  LiveCase live(small_cap, {"geometry=axisymmetric", "evaporation.flux=4"});
  const double first = live["volume"];
  while (live["volume"] > 0.1 * first) live.at(live.simulation.time() + 2e-3);
  CHECK_THAT(live["floor.base_radius"], WithinRel(0.8e-3, 0.05));
  for (const char* name : {"floor.contact_angle", "floor.height", "enclosed_volume"})
    CHECK(std::isnan(live[name]));
}

TEST_CASE("drying that is slower than a volume's last digit in a step is not lost", "[slow]") {
  LiveCase live(small_ball, {"geometry=axisymmetric", "evaporation.flux=2e-5", "time.long_steps=false"});
  live.at(1);
  CHECK_THAT(live["evaporated_volume"], WithinRel(live["evaporation_rate"] / 998.2, 0.15));
}

TEST_CASE("a ridge dries as a cylinder of its radius does") {
  LiveCase live(small_ridge,
                {"evaporation.diffusion={diffusivity: 2e-5, saturation: 0.02, humidity: 0, distance: 0.1}"});
  CHECK_THAT(live["evaporation_rate"], WithinRel(pi / 2 * 2e-5 * 0.02 / std::log(0.1 / 1.2e-3), 0.005));
}

TEST_CASE("a drop that evaporates cools to the wet bulb's temperature", "[slow]") {
  LiveCase live(small_ball, {"geometry=axisymmetric", "spacing=0.05mm", "time.end=100",
                             "evaporation.diffusion={humidity: 0.4}", "heat={}"});
  const double temperature = live.at(60)["mean_temperature"];
  const Vapour vapour = live.simulation.setup().transport.evaporation.value().vapour.value();
  const double excess = vapour.saturation(Vec3::Zero(), 0, {temperature}) - vapour.far_density;
  CHECK_THAT(0.026 * (293.15 - temperature), WithinRel(2454e3 * vapour.diffusivity * excess, 0.01));
}

TEST_CASE("nothing evaporates into trapped gas") {
  LiveCase live(small_ball, {"geometry=axisymmetric", "evaporation.flux=1",
                             "fill=[difference: [sphere: {center: [0, 0, 0], radius: 1.5mm}, sphere: "
                             "{center: [0, 0, 0], radius: 0.8mm}]]"});
  live.at(2e-4);
  CHECK_THAT(live["evaporation_rate"], WithinRel(2 * pi * 1.5e-3 * 1.5e-3, 0.03));
}

TEST_CASE("a viscosity follows a solute") {
  const auto energy_with = [](const std::string& viscosity) {
    return LiveCase(small_ball, {with_salt, "fill.0.velocity=[-20 * x, -20 * y, 40 * z]",
                                 "time.max_step=2e-5", "liquid.viscosity=" + viscosity})
        .at(3e-4)["kinetic_energy"];
  };
  CHECK_THAT(energy_with("0.01 * salt"), WithinRel(energy_with("0.05"), 1e-3));
  CHECK(energy_with("0.01 * salt") < 0.8 * energy_with("0.001"));
}

TEST_CASE("a law that fails in the state that the liquid reaches stops the run with its cause") {
  const auto [law, cause] = GENERATE(table<std::string, std::string>({
      {"liquid.viscosity=1e-3 * (300 - T)", "viscosity is negative"},
      {"liquid.surface_tension=0.01 * (300 - T)", "tension is negative"},
      {"evaporation.flux=1e-9 * sqrt(300 - T)", "evaporation is not finite"},
  }));
  LiveCase live(small_ball, {"geometry=axisymmetric", "heat={conductivity: 100, surface: 350 K}", law});
  CHECK_THROWS_WITH(live.at(0.01), ContainsSubstring(cause));
}

TEST_CASE("surfactant lowers a drop's pressure by its law, and diffuses along the surface") {
  const std::string geometry = GENERATE("geometry=3d", "geometry=axisymmetric");
  INFO(geometry);
  LiveCase clean(small_ball, {geometry});
  LiveCase coated(small_ball,
                  {geometry, "surfactant={initial: 3 umol/m^2, langmuir: {saturation: 4 umol/m^2}}"});
  CHECK_THAT(coated.at(1e-3)["mean_pressure"] / clean.at(1e-3)["mean_pressure"],
             WithinRel(1 + 8.3145 * 293.15 * 4e-6 * std::log(0.25) / 0.0728, 0.005));

  LiveCase passive(
      small_ball,
      {geometry, "spacing=0.07mm",
       "surfactant={initial: 1e-6 * (1 + (z / 0.7mm)^2), diffusivity: 2e-5, linear: {slope: 0}}"});
  const auto contrast = [&] { return passive["max_coverage"] - passive["min_coverage"]; };
  const double first = contrast();
  passive.at(3e-3);
  CHECK_THAT(-std::log(contrast() / first), WithinRel(6 * 2e-5 * 3e-3 / (0.7e-3 * 0.7e-3), 0.07));
}

TEST_CASE("surfactant piles up until it cancels another pull along the surface", "[slow]") {
  const std::vector<std::string> pulled{"geometry=axisymmetric", "spacing=0.07mm", "liquid.viscosity=0.02",
                                        "liquid.surface_tension=0.07 + 0.002 * (z / 0.7mm)^2"};
  LiveCase clean(small_ball, pulled);
  std::vector<std::string> with_layer = pulled;
  with_layer.emplace_back("surfactant={initial: 4e-6, linear: {slope: 2500}}");
  LiveCase coated(small_ball, with_layer);
  CHECK(coated.at(0.1)["max_speed"] < 0.03 * clean.at(0.1)["max_speed"]);
  CHECK_THAT(2500 * (coated["max_coverage"] - coated["min_coverage"]), WithinRel(0.002, 0.05));
}

TEST_CASE("a flux dries the tip of a flat drop too, where there are no particles") {
  LiveCase live(small_cap,
                {"evaporation.flux=1e-6", "fill.0.sphere={center: [0, 0, -4mm * cosd(30)], radius: 4mm}"});
  live.at(1e-3);
  CHECK_THAT(live["evaporation_rate"], WithinRel(1e-6 * live["surface_area"], 0.04));
}

TEST_CASE("a paste below its yield stress stands still and loads its wall, but falls if nothing holds it") {
  const std::string paste = "liquid.viscosity={herschel_bulkley: {yield_stress: 300, consistency: 0.1}}";
  LiveCase held(small_cap,
                {paste, "domain={min: [-1, 0, -1], mirror: [y]}", "spacing=0.16mm", "gravity=[100, 0, -10]"});
  const double place = held.at(2e-3)["centroid_x"];
  CHECK_THAT(held.at(6e-3)["centroid_x"], WithinAbs(place, 1e-7));
  CHECK(held["max_speed"] < 1e-9);
  CHECK(held["yielded_volume"] == 0);
  CHECK_THAT(held["floor.force_x"], WithinRel(998.2 * 100 * held["volume"], 0.03));

  LiveCase falling(small_ball, {paste, "geometry=axisymmetric", "domain={}", "gravity=[0, 0, -10]"});
  CHECK_THAT(falling.at(3e-3)["velocity_z"], WithinRel(-0.03, 1e-3));
}

}  // namespace isph
