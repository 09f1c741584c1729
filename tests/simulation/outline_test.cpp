#include "simulation/live_case.hpp"
#include "support/catch.hpp"

namespace isph {

TEST_CASE("sections measure a dumbbell as its shape has it") {
  // Two circles of 1 mm radius, 1.2 mm apart, cross 0.8 mm from their axis. The start rounds that crease.
  const auto fills = [](const std::string& low, const std::string& high) {
    return "spacing: 0.05 mm\nfill: [{" + low + "}, {" + high +
           "}]\n"
           "probes: [{name: side, point: [0, 0, 0.6mm], to: [-2mm, 0, 0.6mm]}]\n";
  };
  const auto ball = [](const std::string& z) { return "sphere: {center: [0, 0, " + z + "], radius: 1mm}"; };
  const auto rod = [](const std::string& z) {
    return "cylinder: {from: [0, -1, " + z + "], to: [0, 1, " + z + "], radius: 1mm}";
  };
  for (const std::string& text : {"geometry: axisymmetric\n" + fills(ball("-0.6mm"), ball("0.6mm")),
                                  "geometry: planar\n" + fills(rod("-0.6mm"), rod("0.6mm"))}) {
    INFO(text);
    LiveCase liquid(text);
    CHECK_THAT(liquid["extent_x"], WithinRel(2e-3, 0.01));
    CHECK_THAT(liquid["min_z"], WithinRel(-1.6e-3, 0.01));
    CHECK_THAT(liquid["widest_radius"], WithinRel(1e-3, 0.01));
    CHECK_THAT(liquid["side.level"], WithinRel(1e-3, 0.01));
    CHECK_THAT(liquid["neck_radius"], WithinAbs(0.8e-3, 0.05e-3));
  }
}

TEST_CASE("the flat top of a spreading sheet is no neck, and the sheet is widest at its rim") {
  LiveCase liquid(
      "geometry: axisymmetric\nspacing: 0.05 mm\n"
      "walls: [{name: floor, plane: {point: [0, 0, 0], normal: [0, 0, 1]}, contact_angle: 110}]\n"
      "fill: [{sphere: {center: [0, 0, 1mm], radius: 1mm}, velocity: [0, 0, -0.85]}]\n");
  for (int sample = 0; sample <= 30; ++sample) {
    CHECK(std::isnan(liquid.at(2.5e-3 + sample * 5e-5)["neck_radius"]));
    CHECK(liquid["widest_radius"] >= liquid["floor.base_radius"]);
  }
}

TEST_CASE("the dip of a pool is no neck") {
  LiveCase pool(
      "geometry: planar\nspacing: 0.1 mm\ndomain: {min: [-2mm, -1, -1], max: [2mm, 1, 1], periodic: [x]}\n"
      "walls: [{plane: {point: [0, 0, 0], normal: [0, 0, 1]}}]\n"
      "fill: [{difference: [{box: {min: [-3mm, -1, 0], max: [3mm, 1, 1.5mm]}},\n"
      "  {cylinder: {from: [0, -2, 3mm], to: [0, 2, 3mm], radius: 1.8mm}}]}]\n");
  CHECK(std::isnan(pool["neck_radius"]));
  CHECK_THAT(pool["extent_z"], WithinRel(1.5e-3, 0.02));
}

TEST_CASE("the second moments are those of a turned ellipsoid, whole or as a half") {
  for (const std::string domain : {"", "domain: {min: [-1, 0, -1], mirror: [y]}\n"}) {
    INFO(domain);
    LiveCase liquid(domain +
                    "spacing: 0.1 mm\nfill:\n- formula: {inside: 'x^2 + y^2 + z^2 - x * z / 2 < (1mm)^2', "
                    "min: [-2mm, -2mm, -2mm], max: [2mm, 2mm, 2mm]}\n");
    // A fifth of the inverse of the quadratic form.
    CHECK_THAT(liquid["second_moment_yy"], WithinRel(2e-7, 0.02));
    CHECK_THAT(liquid["second_moment_xx"], WithinRel(2e-7 * 16 / 15, 0.02));
    CHECK_THAT(liquid["second_moment_xz"], WithinRel(2e-7 * 4 / 15, 0.02));
    CHECK_THAT(liquid["second_moment_xy"], WithinAbs(0, 1e-9));
  }
}

TEST_CASE("the drops hold all liquid, down to a lone particle") {
  LiveCase liquid(
      "spacing: 0.2 mm\nfill:\n- sphere: {center: [0, 0, 0], radius: 1mm}\n"
      "- {box: {min: [3mm, 0, 0], max: [3.2mm, 0.2mm, 0.2mm]}, velocity: [0.1, 0, 0]}\n"
      "- box: {min: [0, 3mm, 0], max: [0.4mm, 3.4mm, 0.4mm]}\n");
  const std::vector<Drop> before = liquid.simulation.follow_drops();
  const std::vector<Drop> drops = liquid.at(1e-3).simulation.follow_drops();
  REQUIRE(drops.size() == 3);
  CHECK(liquid["bodies"] == 1);
  double volume = 0;
  for (std::size_t d = 0; d < drops.size(); ++d) {
    CHECK((drops[d].number == before[d].number && drops[d].volume == before[d].volume));
    volume += drops[d].volume;
  }
  CHECK_THAT(volume, WithinRel(liquid["volume"], 1e-12));
  CHECK_THAT(std::ranges::min(drops, {}, &Drop::volume).velocity.x(), WithinRel(0.1, 0.01));
}

}  // namespace isph
