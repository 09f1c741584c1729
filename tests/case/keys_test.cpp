#include <cmath>
#include <fstream>
#include <sstream>

#include "case/sample_case.hpp"

using namespace isph;

TEST_CASE("a case is read into SI, with defaults") {
  const Case setup = parsed(sample_case);
  CHECK(setup.name == "drop");
  CHECK(setup.scheme == default_scheme);
  CHECK(setup.liquid.density == 1000);
  CHECK(setup.liquid.viscosity == 0.05);
  CHECK(setup.liquid.surface_tension == 0.01);
  CHECK(setup.spacing == 1e-4);
  CHECK(setup.gravity.at(0.5) == Vec3::Zero());
  CHECK(setup.fills.at(0).name == "fill_0");
  CHECK(setup.walls.at(0).contact_angle == 60);
  CHECK(setup.walls.at(0).slip_length == 0);
  CHECK_FALSE(setup.time.stop_when_steady);
  CHECK(setup.output.every == 0.05);
  CHECK(setup.output.series_every == 0.005);
  CHECK(setup.output.directory == "results/drop");
  CHECK(fill_lattice(fill_plan(setup)).size() == 4224 / 2);
}

TEST_CASE("the smoothing ratio is larger only where a liquid wets a wall") {
  CHECK(parsed(sample_case).csf.smoothing_ratio == 2.5);
  CHECK(parsed(sample_case, {"walls=[]"}).csf.smoothing_ratio == 2);
  CHECK(parsed(sample_case, {"liquid.surface_tension=0"}).csf.smoothing_ratio == 2);
  CHECK(parsed(sample_case, {"csf.smoothing_ratio=3"}).csf.smoothing_ratio == 3);
}

TEST_CASE("one parameter moves everything that names it") {
  const std::string text =
      "parameters: {R: 1 mm, depth: R / 2}\n" +
      replace_all(sample_with("radius: 1 mm", "radius: R"), "point: [0, 0, 0]", "point: [0, 0, -depth]");
  const Case setup = parsed(text, {"parameters.R=4mm"});
  CHECK(setup.fills[0].shape->distance(Vec3::Zero()) == -4e-3);
  CHECK(setup.walls[0].shape->distance(Vec3::Zero()) == 2e-3);
  CHECK(errors_of(text, {"parameters.r=4mm"}) ==
        "set parameters.r=4mm: the case has no parameter 'r'; the nearest is 'R'");
  CHECK_THAT(errors_of(text, {"time.end=R"}), ContainsSubstring("it is a length"));
  CHECK_THAT(errors_of(text, {"parameters.t=1"}), ContainsSubstring("already has a meaning"));
  CHECK(errors_of(text, {"parameters.R=oops"}).find('\n') == std::string::npos);
}

TEST_CASE("shapes are rotated and then translated, in whatever order that is written") {
  const Case setup =
      parsed(sample_case, {"fill.0={translate: [0, 0, 5], rotate: {axis: [0, 0, 2], angle: 90}, "
                           "cylinder: {from: [1, 0, 0], to: [3, 0, 0], radius: 0.5}}"});
  CHECK_THAT(setup.fills[0].shape->distance({0, 2, 5}), WithinAbs(-0.5, 1e-12));
}

TEST_CASE("a shape is repeated before it is rotated") {
  const std::string row =
      "fill.0={rotate: {axis: [0, 0, 1], angle: 90}, sphere: {center: [0, 0, 0], radius: 0.25}, repeat: "
      "{count: [0.3 / 0.1, 1, 1], pitch: [1, 0, 0]}}";
  const ShapePtr shape = parsed(sample_case, {row}).fills[0].shape;
  CHECK_THAT(shape->distance({0, 2, 0}), WithinAbs(-0.25, 1e-12));
  CHECK_THAT(shape->distance({0, 3, 0}), WithinAbs(0.75, 1e-12));
  CHECK_THAT(errors_of(sample_case, {row, "fill.0.repeat.count.0=2.5"}),
             ContainsSubstring("count.0: found '2.5', expected a whole"));
  CHECK_THAT(errors_of(sample_case, {row, "fill.0.repeat.count.1=2"}),
             ContainsSubstring("along y, but the pitch"));
}

TEST_CASE("a named liquid supplies the properties that are not given") {
  const Case::Liquid water = parsed(sample_case, {"liquid=water"}).liquid;
  CHECK(water.density == 998.2);
  CHECK(water.viscosity == 1.002e-3);
  CHECK(water.surface_tension == 0.0728);
  const Case thick = parsed(sample_case, {"liquid=Water", "liquid.viscosity=2 cP"});
  CHECK(thick.liquid.viscosity == 2e-3);
  CHECK(thick.liquid.density == water.density);
  CHECK_THAT(thick.resolved_yaml, ContainsSubstring("density: 998.2 kg/m^3"));
  CHECK(parsed(sample_case, {"liquid={name: silicone_oil, viscosity: 350 cSt * 970 kg/m^3}"})
            .liquid.surface_tension == 0.0209);
  CHECK(parsed(sample_case, {"liquid=glycerol"}).liquid.viscosity >
        1000 * parsed(sample_case, {"liquid=ethanol"}).liquid.viscosity);
  CHECK_THAT(errors_of(sample_case, {"liquid.name=ethanol"}), ContainsSubstring("would change nothing"));
  CHECK_THAT(errors_of(sample_case, {"liquid.density=null"}), ContainsSubstring("'density' is missing"));
  CHECK(errors_of(sample_case, {"liquid=honey"}).find('\n') == std::string::npos);
}

TEST_CASE("--set adds to a value that was written short") {
  const Case setup = parsed(sample_case, {"walls.floor.contact_angle.receding=40"});
  CHECK(setup.walls[0].wetting->advancing(Vec3::Zero(), 0) == 60);
  CHECK(parsed(sample_case, {"walls.floor.contact_angle.angle=40"}).walls[0].contact_angle == 40);
}

TEST_CASE("combined shapes nest") {
  const Case setup = parsed(sample_with("  - sphere: {center: [0, 0, 0], radius: 1 mm}\n", R"(  - difference:
      - union:
          - box: {min: [0, 0, 0], max: [1mm, 1mm, 1mm]}
          - box: {min: [0, 0, 0], max: [1mm, 1mm, 1mm]}
            translate: [0, 0, 1mm]
      - intersection:
          - ellipsoid: {center: [0, 0, 0], radii: [1, 2, 3]}
          - formula: {inside: x < 0.3mm, min: [-1mm, -1mm, -1mm], max: [2mm, 2mm, 3mm]}
)"));
  CHECK(fill_lattice(fill_plan(setup)).size() == 7 * 10 * 20);
}

TEST_CASE("a cap stands on its wall, at the wall's angle unless it has its own") {
  const std::vector<std::string> settings{"fill.0={cap: {wall: floor, at: [1mm, 0, 9mm], volume: 2 uL}}",
                                          "walls.floor.plane.point.2=1mm"};
  const Case setup = parsed(sample_case, settings);
  CHECK(fill_lattice(fill_plan(setup)).size() == 2000);
  const double radius = std::cbrt(2e-9 / (pi * 0.25 * 2.5 / 3));
  CHECK_THAT(setup.fills[0].shape->distance({1e-3, 0, 1e-3 + radius / 2}), WithinAbs(0, 1e-15));
  const Case ball = parsed(setup.resolved_yaml, {"fill.0.cap.angle=180"});
  CHECK_THAT(ball.fills[0].shape->bounds().max().z(), WithinRel(1e-3 + std::cbrt(6 * 2e-9 / pi), 1e-12));
  CHECK_THAT(errors_of(setup.resolved_yaml,
                       {"walls.0={name: floor, box: {min: [0, -5mm, 0], max: [1.2mm, 5mm, 1mm]}}",
                        "fill.0.cap.angle=60"}),
             ContainsSubstring("ends or is too uneven"));
  CHECK_THAT(errors_of(setup.resolved_yaml, {"fill.0.cap.wall=flor"}), ContainsSubstring("they are floor"));
}

TEST_CASE("a fill's velocity is a function of position") {
  const Case setup = parsed(sample_case, {"fill.0.velocity=[-10 * y, 1 cm/s, sqrt(z)]"});
  CHECK(setup.fills[0].velocity({1, 2, 4}) == Vec3(-20, 0.01, 2));
  CHECK_THROWS_AS(setup.fills[0].velocity({0, 0, -1}), InputError);
}

TEST_CASE("gravity counts as constant only after its last change") {
  const auto constant_from = [](const std::string& formula) {
    return parsed(sample_case, {"gravity=[0, 0, '" + formula + "']"}).gravity.constant_from;
  };
  CHECK(constant_from("-9.81") == 0);
  CHECK(constant_from("t < 2 ? 1 : 0") == 0);
  CHECK(constant_from("sin(2 * pi * 65536 * t)") == 1);
  const std::vector<std::pair<std::string, double>> last_changes{
      {"t > 50 ms && t < 150 ms ? 7.5 : 0", 0.15},
      {"min(t / 0.3, 1)", 0.3},
      {"t > 0.7 && t < 0.7 + 1 ns ? 1 : 0", 0.7 + 1e-9},
      {"abs(t - 0.4) < 1 ns", 0.4 + 1e-9}};
  for (const auto& [formula, time] : last_changes) {
    CHECK(constant_from(formula) >= time);
    CHECK(constant_from(formula) < time + 1e-4);
  }
  CHECK_THAT(errors_of(sample_case, {"gravity=[0, 0, sqrt(0.5 - t)]"}),
             ContainsSubstring("not finite at t = 0.5"));
}

TEST_CASE("a periodic domain is a whole number of spacings") {
  const std::string text =
      sample_case + "domain: {min: [0, 0, 0], max: [0.3mm, 0.25mm, 0.1mm], periodic: [x]}\n";
  CHECK(parsed(text).domain.periodic == std::array{true, false, false});
  CHECK(parsed(text).domain.max.x() == 3 * 1e-4);
  CHECK_THAT(errors_of(text, {"domain.periodic=[y]"}), ContainsSubstring("2.5 spacings long in y"));
  CHECK_THAT(errors_of(text, {"domain.periodic=[z]"}), ContainsSubstring("two or more"));
  CHECK_THAT(errors_of(text, {"domain.max=null"}), ContainsSubstring("needs the domain's min and max"));
  CHECK_THAT(errors_of(text, {"scheme=sharp", "domain.mirror=[x]"}), ContainsSubstring("cannot be mirrored"));
}

TEST_CASE("slip belongs to the sharp scheme, which lets csf's keys pass") {
  const std::string text = sample_case + "scheme: sharp\ncsf: {smoothing_ratio: 2}\n";
  CHECK(parsed(text, {"walls.0.slip=2um", "walls.0.solid_angle=65"}).walls[0].slip_length == 2e-6);
  CHECK(std::isinf(parsed(text, {"walls.0.slip=free"}).walls[0].slip_length));
  const std::string mirror = "domain={min: [0, 0, 0], mirror: [x, y]}";
  CHECK(parsed(text, {mirror}).domain.mirror == std::array{true, true, false});
  CHECK_THAT(errors_of(text, {"scheme=csf", "walls.0.slip=free"}), ContainsSubstring("csf has no slip"));
  CHECK(parsed(text, {"scheme=csf", mirror}).domain.mirror == std::array{true, true, false});
}

TEST_CASE("a folder in the file is relative to the file, and one in --set to the working folder") {
  CHECK(parsed(sample_case + "output: {directory: out}").output.directory == "folder/out");
  CHECK(parsed(sample_case + "output: {directory: /out}").output.directory == "/out");
  CHECK(parsed(sample_case, {"output.directory=out"}).output.directory == "out");
}

TEST_CASE("the resolved case holds overrides and defaults, and resolves to itself") {
  const Case first = parsed(
      sample_case, {"walls.floor.contact_angle=120", "time.end=1/3", "walls.0.name='null'",
                    "gravity=['t < 0.1 ? 1 : 2', 'max(t, 1)', -9.81 m/s^2]", "output.directory=elsewhere"});
  CHECK_THAT(first.resolved_yaml, ContainsSubstring("contact_angle: 120") &&
                                      ContainsSubstring("smoothing_ratio: 2.5") &&
                                      ContainsSubstring("series_every:") && !ContainsSubstring("elsewhere"));
  const Case second = parsed(first.resolved_yaml);
  CHECK(second.resolved_yaml == first.resolved_yaml);
  CHECK(second.output.series_every == first.output.series_every);
  CHECK(second.gravity.at(0.2) == Vec3(2, 1, -9.81));
  CHECK(second.walls[0].name == "null");
}

TEST_CASE("--set reaches list entries by name or index, adds and removes") {
  CHECK(parsed(sample_case, {"walls[0].contact_angle=10", "walls.floor.contact_angle=20"})
            .walls[0]
            .contact_angle == 20);
  CHECK(parsed(sample_case, {"walls.floor.contact_angle=null"}).walls[0].contact_angle == 90);
  CHECK(parsed(sample_case, {"walls.floor.contact_angle=1 > 2 ? 30 : 40"}).walls[0].contact_angle == 40);
  CHECK(parsed(sample_case, {"walls.1.plane={point: [0, 0, 1], normal: [0, 0, -1]}"}).walls.at(1).name ==
        "wall_1");
  CHECK(parsed(sample_case, {"walls.floor=null"}).walls.empty());
}

TEST_CASE("every case that comes with isph is sound") {
  int count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(ISPH_SOURCE_DIR "/cases")) {
    if (entry.path().extension() != ".yaml") continue;
    CAPTURE(entry.path());
    // isph verify makes this mesh, and reads those cases itself.
    std::ostringstream text;
    text << std::ifstream(entry.path()).rdbuf();
    if (text.str().find("file: wall.obj") != std::string::npos) continue;
    const Case setup = read_case(entry.path());
    CHECK((setup.fills.empty() || estimate_particle_count(fill_plan(setup)) > 0));
    ++count;
  }
  CHECK(count > 0);
}
