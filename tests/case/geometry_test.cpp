#include "case/sample_case.hpp"

namespace isph {
namespace {

const std::string round_case = sample_case + "geometry: axisymmetric\n";
const std::string ridge_case = replace_all(sample_case, "sphere: {center: [0, 0, 0], radius: 1 mm}",
                                           "cylinder: {from: [0, -2mm, 0], to: [0, 2mm, 0], radius: 1 mm}") +
                               "geometry: planar\n";

double volume_laid(const Case& setup) {
  double volume = 0;
  for (const Site& site : fill_lattice(fill_plan(setup))) {
    REQUIRE(site.position.y() == 0);
    volume += site.volume;
  }
  return volume * std::pow(setup.spacing, 3);
}

}  // namespace

TEST_CASE("an axisymmetric case is refused by the part that lacks the symmetry") {
  const auto [setting, words] = GENERATE(table<std::string, std::string>({
      {"gravity=[0, 't > 0.5 ? 1 : 0', -9.81]", "gravity"},
      {"walls.0.plane.normal=[0.01, 0, 1]", "walls.floor"},
      {"walls.1={name: pin, sphere: {center: [0, -3mm, 0], radius: 0.2mm}}", "walls.pin"},
      {"walls.1={name: slab, box: {min: [-9mm, -9mm, 4mm], max: [9mm, 9mm, 5mm]}}", "walls.slab"},
      {"walls.0.contact_angle=60 + 1e3 * y", "its contact angle"},
      {"walls.0.motion={velocity: [t, 0, 0]}", "its velocity is not along z"},
      {"walls.0.motion={angular_velocity: [0, 0, 1 rpm], center: [1mm, 0, 0]}", "off the axis"},
      {"fill.0.sphere.center=[0.05mm, 0, 0]", "fill.0"},
      {"fill.0.velocity=[0.1, 0, 0]", "its velocity"},
      {"liquid.surface_tension=0.01 + x", "the surface tension"},
      {"inlets=[{center: [1mm, 0, 0], direction: [0, 0, 1], radius: 0.5mm, speed: 1}]", "off the axis"},
      {"domain={min: [-2mm, -2mm, -1], max: [2mm, 2mm, 1], periodic: [x]}", "periodic in x"},
  }));
  CHECK_THAT(errors_of(round_case, {setting}),
             ContainsSubstring("round the z axis") && ContainsSubstring(words));
  CHECK(errors_of(round_case, {setting, "geometry=3d"}) == "accepted");
}

TEST_CASE("a planar case is refused by the part that varies along y") {
  const auto [setting, words] = GENERATE(table<std::string, std::string>({
      {"fill.1={name: ball, sphere: {center: [0, 0, 3mm], radius: 1mm}}", "fill.ball"},
      {"walls.1={name: away, sphere: {center: [0, 9mm, 0], radius: 1mm}}", "walls.away"},
      {"walls.0.plane.normal=[0, 0.1, 1]", "walls.floor"},
      {"walls.0.contact_angle=60 + 1e3 * y", "its contact angle"},
      {"fill.0.velocity=[y, 0, 0]", "its velocity"},
  }));
  CHECK_THAT(errors_of(ridge_case, {setting}), ContainsSubstring("all along y") && ContainsSubstring(words));
}

TEST_CASE("only what can drive a flow across the section gives it swirl") {
  const auto swirls = [](const std::string& text, const std::string& setting) {
    return parsed(text, {setting}).domain.has_swirl;
  };
  CHECK_FALSE(swirls(round_case, "fill.0.velocity=[x, y, -2 * z]"));
  CHECK(swirls(round_case, "fill.0.velocity=[-y, x, 0]"));
  CHECK(swirls(round_case,
               "walls.0.motion={angular_velocity: [0, 0, 't > 0.9 ? 1 rpm : 0'], center: [0, 0, 0]}"));
  CHECK_FALSE(swirls(ridge_case, "walls.0.motion={velocity: [1, 0, 0]}"));
  CHECK(swirls(ridge_case, "gravity=[0, 1, 0]"));
}

TEST_CASE("csf has no sections") {
  CHECK_THAT(errors_of(round_case, {"scheme=csf"}), ContainsSubstring("csf has no axisymmetric geometry"));
  CHECK_THAT(errors_of(ridge_case, {"scheme=csf"}), ContainsSubstring("csf has no planar geometry"));
}

TEST_CASE("a section holds the volume of its shape, or the one that is given") {
  CHECK_THAT(volume_laid(parsed(round_case)), WithinRel(2e-9 * pi / 3, 1e-3));
  CHECK_THAT(volume_laid(parsed(ridge_case)), WithinRel(1e-10 * pi / 2, 1e-3));
  const std::string cap = "fill=[{cap: {wall: floor, volume: 2uL}}]";
  CHECK_THAT(volume_laid(parsed(round_case, {cap})), WithinRel(2e-9, 1e-9));
  CHECK_THAT(volume_laid(parsed(round_case, {"fill.0.volume=3uL"})), WithinRel(3e-9, 1e-9));
  // It is that of a quarter, of a period of ten spacings, and of a metre.
  CHECK_THAT(volume_laid(parsed(round_case, {cap, "domain={min: [0, 0, -1], mirror: [x, y]}"})),
             WithinRel(8e-9, 1e-9));
  CHECK_THAT(
      volume_laid(parsed(ridge_case, {cap, "domain={min: [-1, 0, -1], max: [1, 1mm, 1], periodic: [y]}"})),
      WithinRel(2e-10, 1e-9));
  CHECK_THAT(volume_laid(parsed(ridge_case, {"fill=[{cap: {wall: floor, volume: 2mL}}]"})),
             WithinRel(2e-10, 1e-9));
  CHECK_THAT(errors_of(ridge_case, {cap}), ContainsSubstring("that of one metre"));
}

TEST_CASE("a geometry of 3d is no change from none") {
  CHECK(changed_keys(parsed(sample_case).resolved_yaml, parsed(sample_case, {"geometry=3d"}).resolved_yaml)
            .empty());
  CHECK(changed_keys(parsed(sample_case).resolved_yaml, parsed(round_case).resolved_yaml) ==
        std::vector<std::string>{"geometry"});
}

}  // namespace isph
