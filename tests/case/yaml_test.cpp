// What YAML, or yaml-cpp, would let through with another meaning than the writer's.

#include <locale>
#include <random>

#include "case/sample_case.hpp"

using namespace isph;

TEST_CASE("marks of other editors change nothing") {
  const std::string clean = parsed(sample_case).resolved_yaml;
  for (const std::string& text : {"\ufeff" + sample_case, sample_with("\n", "\r\n"), sample_with("\n", "\r"),
                                  sample_with(" ", "\u00a0"), sample_with("\n", " \t# note\n"),
                                  "---\n" + sample_case + "...\n", sample_case + "---\n"}) {
    CHECK(parsed(text).resolved_yaml == clean);
  }
}

TEST_CASE("a merge key brings in the keys that the entry lacks, and --set changes one copy") {
  const std::string text =
      replace_all(sample_with("  - name: floor", "  - &floor\n    name: floor"),
                  "time:", "  - <<: *floor\n    name: roof\n    translate: [0, 0, -1]\ntime:");
  const Case setup = parsed(text, {"walls.floor.contact_angle=10"});
  CHECK(setup.walls.at(1).name == "roof");
  CHECK(setup.walls.at(1).contact_angle == 60);
  CHECK(setup.walls.at(1).shape->distance(Vec3::Zero()) == 1);
}

TEST_CASE("a section whose keys are all commented out is empty") {
  CHECK(parsed(sample_case + "parameters:\noutput:\n  # every: 1 ms\n").output.every == 0.05);
  CHECK_THAT(errors_of(sample_with("  end", "  # end")),
             ContainsSubstring("12:1: time: the key 'end' is missing"));
}

TEST_CASE("a leading zero is not octal") {
  CHECK(parsed(sample_with("angle: 60", "angle: 010")).walls[0].contact_angle == 10);
}

TEST_CASE("a decimal-comma locale changes nothing") {
  struct DecimalComma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
  };
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new DecimalComma));
  const Case setup = parsed(sample_with("0.1 mm", "0.001 * 0.5"));
  std::locale::global(before);
  CHECK(setup.spacing == 0.0005);
  CHECK(setup.output.every == 0.05);
}

TEST_CASE("each slip in the YAML is refused with its cause") {
  const std::vector<std::pair<std::string, std::string>> refusals{
      {sample_case + "spacing: 1 mm\n", "'spacing' is given twice, on lines 5 and 14"},
      {sample_with("0.1 mm", ".nan"), "5:10: spacing: found '.nan'"},
      {sample_with("0.1 mm", ".inf"), "5:10: spacing: found '.inf'"},
      {sample_with("0.1 mm", ""), "5:1: spacing: found nothing"},
      {sample_with("0.1 mm", "0,1 mm"), "decimal point"},
      {sample_with("radius: 1 mm", "radius: 1,5 mm"), "decimal point"},
      {sample_with("center: [0, 0, 0]", "center: [1,5, 2,5]"), "decimal point"},
      {sample_with("radius: 1 mm", "radius: max(1, 2)"), "needs quotes"},
      {sample_with("center: [0, 0, 0]", "center: [0, 0, max(1, 2)]"), "needs quotes"},
      {sample_with("0.1 mm", "1 > 0 ? 1 : 2"), "needs quotes"},
      {sample_case + "gravity: [0, 0, t < 1 ? 1 : 2]", "needs quotes"},
      {sample_case + "gravity:\n- 0\n- 0\n- t < 1 ? 1 : 2", "needs quotes"},
      {sample_with("end: 1 s", "end:1"), "space after the colon"},
      {sample_case + "---\nspacing: 1\n", "15:1: a second YAML document"},
      {"  scheme: csf\n" + sample_case, "2:1: a second YAML document"},
      {sample_with("name: floor", "name: \"floor"), "9:11: this quote is not closed"},
      {sample_with("end: 1 s", "end: '1 s"), "13:8: this quote is not closed"},
      {sample_with("radius: 1 mm}", "radius: 1 mm"), "is not closed"},
      {sample_with("  viscosity", "\tviscosity"), "3:1: found a tab"},
      {sample_with("  viscosity", "    viscosity"), "indentation"},
      {sample_with("  viscosity", "viscosity"), "drop.yaml:4:"},
      {sample_with("0.1 mm", "100 \xb5m"), "5:14: found the byte 0xb5"},
      {std::string("\xff\xfel\0i\0", 6), "UTF-8"},
      {sample_with("0.1 mm", "*nowhere"), "not valid YAML"},
      {sample_case + "gravity: &g [*g, 0, 0]", "inside the value that it names"},
      {sample_case + "<<: 1", "can be merged"},
      {",", "stray comma"},
      {"# nothing\n", "the file is empty"},
      {"- a list", "expected keys from"},
      {std::string(5000, '['), "nested more than 64"},
      {std::string(2 << 20, '#'), "larger than 1 MiB"},
  };
  for (const auto& [text, cause] : refusals) CHECK_THAT(errors_of(text), ContainsSubstring(cause));
}

TEST_CASE("aliases that multiply are stopped") {
  std::string text = "a0: &a0 [1, 1]\n";
  for (int level = 1; level < 60; ++level) {
    text += replace_all(replace_all("aN: &aN [*aM, *aM]\n", "N", std::to_string(level)), "M",
                        std::to_string(level - 1));
  }
  CHECK_THAT(errors_of(text), ContainsSubstring("aliases expanded"));
}

TEST_CASE("a damaged case is refused with its place, or resolves to a case that reads again") {
  const std::string_view characters = " \n\t:-,[]{}&*!|>'\"#?.0e<%";
  std::mt19937 random(3);
  for (int trial = 0; trial < 1500; ++trial) {
    std::string text = sample_case;
    for (int edit = 0; edit <= trial % 3; ++edit) {
      const std::size_t at = random() % text.size();
      const std::size_t erased = random() % 2;
      text.replace(at, erased, 1, characters[random() % characters.size()]);
    }
    CAPTURE(text);
    const std::string errors = errors_of(text);
    if (errors == "accepted") {
      REQUIRE(errors_of(parsed(text).resolved_yaml) == "accepted");
    } else {
      REQUIRE_THAT(errors, ContainsSubstring("folder/drop.yaml:"));
    }
  }
}
