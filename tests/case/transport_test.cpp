// The keys of heat, solutes, evaporation, surfactant and yield stress.

#include "case/sample_case.hpp"
#include "storage/scratch_folder.hpp"

using namespace isph;

namespace {

const std::string salty = "solutes=[{name: salt, diffusivity: 1e-9, initial: 2 g/L}]";
const std::string in_air = "evaporation={diffusion: {humidity: 0.5}}";

double temperature_of(const std::string& text) {
  const Case setup = parsed(sample_case, {"liquid=water", "heat.initial=" + text});
  return setup.transport.initial_state(Vec3(1e-3, 0, 0))[0];
}

}  // namespace

TEST_CASE("a temperature is read in kelvins or degrees Celsius, as people write them") {
  for (const char* text : {"25 degC", "25 °C", "25°C", "25 ℃", "298.15 K", "20 degC + 5 K",
                           "20 °C + 5 K/mm * x", "-5 degC + 30 K", "40 degC - 20 degC + 278.15 K"})
    CHECK_THAT(temperature_of(text), WithinRel(298.15, 1e-12));
  CHECK_THAT(temperature_of("-10 °C"), WithinRel(263.15, 1e-12));
}

TEST_CASE("laws may use the temperature and the solutes") {
  const Case setup =
      parsed(sample_case, {"liquid=water", "heat={}", salty,
                           "liquid.surface_tension=70 mN/m - 0.1 mN/m/°C * (T - 10 °C) + 1e-3 * salt",
                           "liquid.viscosity=1 mPa s * exp(salt / (2 g/L))"});
  CHECK_THAT(setup.transport.tension(Vec3::Zero(), 0, {303.15, 5}), WithinRel(0.073, 1e-12));
  CHECK_THAT(setup.liquid.surface_tension, WithinRel(0.071, 1e-12));
  CHECK_THAT(setup.liquid.viscosity, WithinRel(1e-3 * std::exp(1), 1e-12));
  CHECK(changed_keys(setup.resolved_yaml, parsed(setup.resolved_yaml).resolved_yaml).empty());
}

TEST_CASE("a table may be in degrees Celsius") {
  const ScratchFolder folder;
  folder.write(
      "tension.csv",
      GENERATE("T (°C),tension (mN/m)\n-10,80\n30,70\n", "T_degC;tension [mN/m]\n-10;80\n30;70\n",
               "-10 °C,80 mN/m\n30 °C,70 mN/m\n", "T (K),tension (N/m)\n263.15,0.08\n303.15,0.07\n"));
  const Case setup = parsed(
      sample_case, {"liquid={name: water, surface_tension: measured(T)}", "heat={}",
                    "tables=[{name: measured, file: " + (folder.path / "tension.csv").string() + "}]"});
  CHECK_THAT(setup.liquid.surface_tension, WithinRel(0.0725, 1e-9));
}

TEST_CASE("a named liquid brings the values of its vapour") {
  for (const auto& [name, saturation] : {std::pair{"water", 0.0173}, {"ethanol", 0.110}}) {
    const Case setup = parsed(sample_case, {std::string("liquid=") + name, in_air});
    CHECK_THAT(setup.transport.evaporation.value().vapour.value().far_density,
               WithinRel(saturation / 2, 0.01));
  }
}

TEST_CASE("parameters may have the names of thermal units in a case that has no use for those") {
  const Case setup =
      parsed(sample_case, {"parameters={W: 4, K: 2, T: 0.5}", "spacing=1mm/W/K", "time.end=T"});
  CHECK_THAT(setup.spacing, WithinRel(1e-3 / 8, 1e-12));
}

TEST_CASE("transport that is unclear or cannot be done is refused with its cause") {
  const auto [settings, cause] = GENERATE(table<std::vector<std::string>, std::string>({
      {{"heat.initial=25"}, "it needs its unit"},
      {{"heat.initial=20 degC + 5 degC"}, "write a difference in K"},
      {{"heat.initial=20 degC + 5 degC * x / 1mm"}, "write a difference in K"},
      {{"parameters.warm=30 degC", "heat.initial=warm - 5 degC"}, "write a difference in K"},
      {{"heat.initial=-300 degC"}, "a temperature above zero"},
      {{"heat={}", "parameters.K=2", "time.end=K"}, "choose another name"},
      {{"liquid.surface_tension=0.07 - 1e-4 * T"}, "only with heat"},
      {{"heat.walls=[{name: flor, value: 300 K}]"}, "they are floor"},
      {{"heat.walls=[{name: floor, value: 300 K}, {name: floor, flux: 1}]"}, "listed twice"},
      {{"heat.surface={transfer: 10}"}, "needs 'value'"},
      {{"heat.surface={value: 300 K, flux: 10}"}, "sets the flux"},
      {{"heat.surface={flux: 10 K}"}, "it is a temperature"},
      {{"liquid=glycerol", "heat={}", "evaporation.flux=1e-4"}, "'latent_heat' is missing"},
      {{"liquid=glycerol", in_air}, "'saturation' is missing"},
      {{"evaporation={}"}, "give one of"},
      {{"evaporation={diffusion: {humidity: 40}}"}, "from 0 to 2"},
      {{in_air, "walls.1={sphere: {center: [0, 0, 5mm], radius: 1mm}}"}, "a second one"},
      {{in_air, "walls=[sphere: {center: [0, 0, -1mm], radius: 1mm}]"}, "not a plane"},
      {{in_air, "domain={min: [-2mm, -1, -1], max: [2mm, 1, 1], periodic: [x]}"}, "periodic in x"},
      {{in_air, "geometry=planar", "fill=[box: {min: [-1mm, -1, 0], max: [1mm, 1, 1mm]}]"},
       "'distance' is missing"},
      {{in_air, "scheme=csf"}, "sharp"},
      {{salty, "solutes.0.name=floor"}, "already"},
      {{salty, "solutes.0.name=mm"}, "already has a meaning"},
      {{salty, "solutes.0.initial=x"}, "zero or more"},
      {{salty, "solutes.0.initial=1 + x / 2mm", "domain={min: [0, -1, -1], mirror: [x]}"}, "mirror"},
      {{salty, "solutes.0.initial=1 + x / 2mm", "geometry=axisymmetric"}, "round the z axis"},
      {{"surfactant={initial: 1e-6}"}, "give one of"},
      {{"surfactant={initial: 4 umol/m^2, langmuir: {saturation: 4 umol/m^2}}"}, "collapsed"},
      {{"liquid.viscosity={herschel_bulkley: {yield_stress: 5, consistency: 2 Pa}}"}, "it is a pressure"},
      {{"liquid.viscosity={}"}, "give one of"},
  }));
  std::vector<std::string> all{"liquid=water"};
  all.insert(all.end(), settings.begin(), settings.end());
  CHECK_THAT(errors_of(sample_case, all), ContainsSubstring(cause));
}

TEST_CASE("a key for what is not simulated points to the limits") {
  for (const char* setting : {"freezing={}", "liquid.viscosity={oldroyd_b: {}}", "Electric-Field=3",
                              "walls.floor.permeability=1", "air={}", "liquids=[]"}) {
    CHECK_THAT(errors_of(sample_case, {setting}),
               ContainsSubstring("limits.md") && !ContainsSubstring("nearest"));
  }
  CHECK_THAT(errors_of(sample_case, {"evaporaton={}"}), ContainsSubstring("the nearest is 'evaporation'"));
}
