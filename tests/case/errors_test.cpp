#include <algorithm>

#include "case/sample_case.hpp"

using namespace isph;

TEST_CASE("an error gives the place, the key, the value and what was expected") {
  CHECK(
      errors_of(sample_with("0.05 Pa s", "5 cSt")) ==
      "folder/drop.yaml:3:14: liquid.viscosity: found '5 cSt', expected a dynamic viscosity of zero or more, "
      "such as 1 mPa s: it is a kinematic viscosity or diffusivity");
  CHECK(errors_of(sample_with("angle: 60", "angle: 200")) ==
        "folder/drop.yaml:11:20: walls.floor.contact_angle: found '200', expected an angle from 0 to 180");
}

TEST_CASE("columns count characters") {
  CHECK_THAT(errors_of(sample_with("[0, 0, 0], radius: 1 mm", "[1\u00b5m, 0, 0], radius: -1")),
             ContainsSubstring("drop.yaml:7:43:"));
}

TEST_CASE("all errors come at once, in the order of the file, and each once") {
  std::string text = sample_with("density", "Densty");
  text = replace_all(replace_all(text, "0.1 mm", "-1"), "[0, 0, 1]", "[a, b, 1]");
  const std::string errors = errors_of(replace_all(text, "end: 1 s", "end: 1 m"));
  CHECK(std::ranges::count(errors, '\n') == 4);
  std::size_t from = 0;
  for (const char* part : {":2:3: liquid: unknown key 'Densty'; the nearest is 'density'", ":5:10: spacing",
                           "normal.0", "normal.1", ":13:8: time.end"}) {
    from = errors.find(part, from);
    CAPTURE(errors, part);
    REQUIRE(from != std::string::npos);
  }
}

TEST_CASE("each bad setting is refused with its cause") {
  const std::vector<std::pair<std::string, std::string>> refusals{
      {"spacing", "expected KEY=VALUE"},
      {"spacing=", "no value"},
      {"spacing=0", "above zero"},
      {"spacing=1e-40", "limited to"},
      {"spacing=1/0", "not finite"},
      {"spacing=[1", "not valid YAML"},
      {"spacing.x=1", "single value"},
      {"spacing=null", "'spacing' is missing"},
      {"spcing=null", "no such key"},
      {"spcing=1mm", "set spcing=1mm: unknown key 'spcing'; the nearest is 'spacing'"},
      {"time..end=1", "empty part"},
      {"time.stop_when_steady=maybe", "true or false"},
      {"scheme=SPH", "sharp or csf"},
      {"liquid=honey", "expected water or glycerol or ethanol or silicone oil"},
      {"walls.flor.contact_angle=1", "nearest name is 'floor'"},
      {"walls.7.contact_angle=1", "no entry '7'"},
      {"walls.0.name==SUM(A1)", "expected a name"},
      {"walls.0.name=a,b", "expected a name"},
      {"walls.1={name: floor, sphere: {center: [0, 0, 0], radius: 1}}", "already taken, on line 9"},
      {"walls.0.contact_angle=60 mm", "it is a length"},
      {"walls.0.plane.normal=[0, 0, 0]", "zero vector"},
      {"walls.0.plane.point=[0, 0]", "a list of 2, expected three"},
      {"walls.0.plane=null", "there is no shape"},
      {"walls.0.cap={}", "unknown key 'cap'"},
      {"fill=[]", "at least one shape"},
      {"fill={sphere: 1}", "begin each entry with '- '"},
      {"fill.0.box={min: [0, 0, 0], max: [1, 1, 1]}", "already has the key 'sphere'"},
      {"fill.0={box: {min: [0, 2, 0], max: [1, 1, 1]}}", "along y"},
      {"fill.0={cylinder: {from: [0, 0, 0], to: [0, 0, 0], radius: 1}}", "same point"},
      {"fill.0={union: []}", "a list of shapes"},
      {"fill.0={formula: {inside: x - 1, min: [0, 0, 0], max: [1mm, 1mm, 1mm]}}", "expected a condition"},
      {"fill.0={formula: {inside: x > 1, min: [0, 0, 0], max: [1mm, 1mm, 1mm]}}", "holds nowhere"},
      {"fill.0.velocity=[t, 0, 0]", "cannot depend on t"},
      {"gravity=-9.81", "expected three values"},
      {"domain={min: [0, 0, 0], max: [1, 0, 1]}", "expected min below max"},
      {"domain.periodic=[w]", "x or y or z"},
      {"output.every=1 ns", "fewer than a million"},
  };
  for (const auto& [setting, cause] : refusals)
    CHECK_THAT(errors_of(sample_case, {setting}), ContainsSubstring(cause));
}

TEST_CASE("a file that cannot be read is named") {
  CHECK_THROWS_WITH(read_case("no/such.yaml"),
                    ContainsSubstring("no/such.yaml: cannot read the case: No such"));
  CHECK_THROWS_WITH(read_case(ISPH_SOURCE_DIR), ContainsSubstring("Is a directory"));
}
