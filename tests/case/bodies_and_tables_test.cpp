#include "case/sample_case.hpp"
#include "storage/scratch_folder.hpp"

namespace isph {
namespace {

std::string ball_with(const std::string& motion, const std::string& more = "") {
  return "walls.1={name: ball, sphere: {center: [0, 0, 3mm], radius: 1mm}, motion: " + motion + more + "}";
}

FreeBody free_body_of(const Wall& wall) { return wall.motion.value().free.value(); }

}  // namespace

TEST_CASE("a free body's mass, centre and inertia are those of its shape") {
  const std::string turned =
      "walls.1={box: {min: [0, 0, 2mm], max: [1mm, 2mm, 5mm]}, rotate: {axis: [0, 0, 1], "
      "angle: 30}, motion: {free: {density: 2000}}}";
  const Wall box = parsed(sample_case, {turned}).walls[1];
  CHECK_THAT(free_body_of(box).mass, WithinRel(12e-6, 1e-3));
  CHECK_THAT(free_body_of(box).inertia(2, 2), WithinRel(12e-6 * 5e-6 / 12, 3e-3));
  CHECK_THAT(box.motion.value().center.y(), WithinRel(1e-3 * (0.25 + std::sqrt(0.75)), 1e-3));

  const FreeBody ball = free_body_of(parsed(sample_case, {ball_with("{free: {mass: 5 mg}}")}).walls[1]);
  CHECK_THAT(ball.mass, WithinRel(5e-6, 1e-12));
  CHECK_THAT(ball.inertia(0, 0), WithinRel(0.4 * 5e-6 * 1e-6, 3e-3));
}

TEST_CASE("mirror planes take their share of a body's mass and forces, and lock it") {
  std::vector<std::string> settings{
      ball_with("{free: {mass: 8 mg, force: [0, 0, 4 uN], spring: {stiffness: 2}}}"),
      "domain={min: [0, 0, -1], mirror: [x, y]}"};
  const FreeBody quarter = free_body_of(parsed(sample_case, settings).walls[1]);
  CHECK_THAT(quarter.mass, WithinRel(2e-6, 1e-12));
  CHECK_THAT(quarter.force(0).z(), WithinRel(1e-6, 1e-12));
  CHECK(quarter.stiffness == 0.5);
  CHECK(quarter.locked == std::array{true, true, false, true, true, true});
  settings.emplace_back("geometry=axisymmetric");
  CHECK_THAT(free_body_of(parsed(sample_case, settings).walls[1]).mass, WithinRel(8e-6, 1e-12));
}

TEST_CASE("each copy of a free body is a wall of its own, also in the resolved case") {
  const Case setup = parsed(
      sample_case, {ball_with("{free: {density: 900}}",
                              ", repeat: {count: [2, 3, 1], pitch: [3mm, 4mm, 0]}, translate: [1mm, 0, 0]")});
  REQUIRE(setup.walls.size() == 7);
  CHECK(setup.walls[6].name == "ball_5");
  CHECK((setup.walls[6].motion.value().center - Vec3(4e-3, 8e-3, 3e-3)).norm() < 1e-8);
  CHECK(changed_keys(setup.resolved_yaml, parsed(setup.resolved_yaml).resolved_yaml).empty());
}

TEST_CASE("what cannot work with gas, reservoirs or free bodies is refused by name") {
  const std::string free = "{free: {density: 900}}";
  const std::string inlet =
      "inlets=[{center: [0, 0, 0], direction: [0, 0, 1], radius: 0.5mm, pressure: 1 kPa";
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{ball_with("{free: {}}")}, "either density or mass"},
      {{ball_with("{free: {density: 1, mass: 1}}")}, "either density or mass"},
      {{ball_with("{velocity: [0, 0, t], free: {density: 1}}")}, "cannot depend on t"},
      {{ball_with("{center: [0, 0, 0], free: {density: 1}}")}, "centre of mass"},
      {{"walls.0.motion=" + free}, "has no end"},
      {{ball_with(free), "walls.1.sphere.radius=0.03mm"}, "smaller than a particle"},
      {{ball_with(free), "walls.1.sphere.center=[0, 0, 0.8mm]"}, "starts inside 'floor'"},
      {{ball_with(free), "scheme=csf"}, "csf has no free bodies"},
      {{ball_with("{free: {density: 1, force: [1 uN, 0, 0]}}"), "domain={min: [0, -1, -1], mirror: [x]}"},
       "mirror plane along x"},
      {{ball_with("{free: {density: 1, force: [1 uN, 0, 0]}}"), "geometry=axisymmetric"},
       "its force and spring"},
      {{ball_with(free), "domain={min: [-5mm, -1, -1], max: [5mm, 1, 1], periodic: [x]}",
        "walls.1.sphere=null", "walls.1.box={min: [-1mm, -7mm, 3mm], max: [1mm, 7mm, 4mm]}"},
       "its own image"},
      {{ball_with(free), inlet + "}]", "inlets.0.center=[0, 0, 4mm]"}, "cannot carry an inlet"},
      {{inlet + ", speed: 1}]"}, "only one of"},
      {{"gas={pressure: 0}"}, "above zero"},
      {{"gas=air"}, "none, or keys"},
      {{"gas={}", "scheme=csf"}, "csf has no trapped gas"},
  };
  for (const auto& [settings, cause] : cases)
    CHECK_THAT(errors_of(sample_case, settings), ContainsSubstring(cause));
}

TEST_CASE("pockets hold gas at one atmosphere unless the case says otherwise") {
  CHECK(parsed(sample_case).gas.value().pressure == 101325);
  CHECK(parsed(sample_case, {"gas.pressure=1 atm"}).gas.value().pressure == 101325);
  CHECK(parsed(sample_case, {"gas.pressure=20 mbar"}).gas.value().pressure == 2000);
  CHECK_FALSE(parsed(sample_case, {"gas=none"}).gas);
  CHECK_FALSE(parsed(sample_case, {"scheme=csf"}).gas);
}

TEST_CASE("formulas call tables, whose units are checked") {
  const ScratchFolder folder;
  folder.write("g.csv", "t (ms),g (m/s^2)\n0,0\n100,-10\n200,-4\n");
  folder.write("spin.csv", "t (s),rate (rpm)\n0,0\n1,60\n");
  const std::string tables = "tables=[{name: pull, file: " + (folder.path / "g.csv").string() +
                             "}, {name: spin, file: " + (folder.path / "spin.csv").string() + "}]";
  const std::vector<std::string> settings{tables, "parameters={gain: 2, peak: pull(0.1 s)}",
                                          "gravity=[peak, 0, gain * pull(t)]",
                                          "walls.0.motion.angular_velocity=[0, 0, 'spin(min(t, 0.1s))']"};
  const Case setup = parsed(sample_case, settings);
  CHECK((setup.gravity.at(0.15) - Vec3(-10, 0, -14)).norm() < 1e-12);
  CHECK_THAT(setup.gravity.constant_from, WithinRel(0.2, 1e-3));
  CHECK_THAT(setup.walls[0].motion.value().angular_velocity(0.05).z(), WithinRel(0.1 * pi, 1e-12));
  CHECK(changed_keys(setup.resolved_yaml, parsed(setup.resolved_yaml, {"parameters.gain=3"}).resolved_yaml) ==
        std::vector<std::string>{"gravity"});

  for (const auto& [setting, cause] : {std::pair("liquid.surface_tension=pull(t)", "it is an acceleration"),
                                       {"gravity=[0, 0, pull(2 mm)]", "its argument is a time"},
                                       {"gravity=[0, 0, 'pull(t, t)']", "one argument"},
                                       {"parameters.pull=1", "a table has this name"},
                                       {"tables.0.name=sin", "already has a meaning"},
                                       {"tables.0.file=nowhere.csv", "cannot read the table"}})
    CHECK_THAT(errors_of(sample_case, {tables, setting}), ContainsSubstring(cause));
}

}  // namespace isph
