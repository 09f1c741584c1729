// What YAML, or yaml-cpp, would let through with another meaning than the writer's.

#include <fmt/format.h>

#include <locale>
#include <random>

#include "case/node.hpp"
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

TEST_CASE("a micro sign is read as Windows saves it") {
  CHECK(parsed(sample_with("0.1 mm", "50 \xb5m")).spacing == 5e-5);
}

TEST_CASE("UTF-16 is read in both byte orders, with or without a mark") {
  const std::string text =
      "# \U0001f4a7\n" + replace_all(sample_with("0.1 mm", "100 \u00b5m"), "floor", "\u5e8a\U0001f4a7");
  std::u16string wide = u"# \U0001f4a7\n" + std::u16string(sample_case.begin(), sample_case.end());
  wide.replace(wide.find(u"0.1 mm"), 6, u"100 \u00b5m");
  wide.replace(wide.find(u"floor"), 5, u"\u5e8a\U0001f4a7");
  for (const std::u16string& marked : {wide, u'\ufeff' + wide}) {
    for (const int first : {0, 8}) {
      std::string bytes;
      for (const char16_t unit : marked)
        bytes += {static_cast<char>(unit >> first), static_cast<char>(unit >> (8 - first))};
      CHECK(parsed(bytes).resolved_yaml == parsed(text).resolved_yaml);
    }
  }
}

TEST_CASE("a case pasted from a document means the same") {
  const std::string clean = parsed(sample_case).resolved_yaml;
  for (const std::string& text : {
           "```yaml\n" + sample_case + "```\n",
           sample_with("  - ", "  \u2013 "),
           sample_with("\n  ", "\n\u2003\u2003"),
           sample_with(": ", ":\u202f"),
           sample_with("spacing", "\u200bspacing"),
           sample_with("angle: 60", "angle: \u201cmax(60, 1)\u201d"),
           sample_with("angle: 60", "angle: 60\u00b0"),
           sample_with("angle: 60", "angle: 60 \u00ba"),
           sample_with("0.1 mm", "100\u00a0\u00b5m"),
           sample_with("0.1 mm", "100 \u03bcm"),
           sample_with("0.1 mm", "1\u00d710\u207b\u00b9 mm"),
           sample_with("0.1 mm", "1e\u22124"),
           sample_with("kg/m^3", "kg m\u207b\u00b3"),
           sample_with("kg/m^3", "kg m-3"),
           sample_with("Pa s", "kg m-1 s-1"),
           sample_case + "scheme: Sharp\n",
           sample_case + "  stop_when_steady: NO\n",
       }) {
    CAPTURE(text);
    CHECK(changed_keys(clean, parsed(text).resolved_yaml).empty());
  }
}

TEST_CASE("punctuation inside a path is left alone") {
  const std::string folder = "Anna\u2019s \u201cbest\u201d run \u2013 10\u202fh, \u00e9t\u00e9";
  CHECK(parsed(sample_case + "output:\n  directory: " + folder).output.directory == "folder/" + folder);
}

TEST_CASE("the resolved case keeps the name of the case's folder, whatever is in it") {
  const std::string text = sample_with("sphere: {center: [0, 0, 0], radius: 1 mm}", "from: settled");
  for (const std::string folder :
       {"/a\u00a0b", "/a, \u201cb\u201d \U0001f4a7", "/a #1: 'b\"", "/caf\u00e9\u200b"}) {
    const Case again = parsed(parse_case(text, folder + "/drop.yaml").resolved_yaml);
    CHECK(again.earlier_runs.at(0).directory == folder + "/settled");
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
      {sample_with("0.1 mm", "100 \x02m"), "5:14: found the byte 0x02"},
      {std::string("\xff\xfel\0i", 5), "cut short"},
      {std::string("l\0\0\xd8", 4), "UTF-8"},
      {sample_with("density", "Density"), "keys are in lower case: write 'density'"},
      {sample_with("\nspacing", "\n  spacing"), "it belongs at the top level, so check its indentation"},
      {sample_with("    contact_angle", "contact_angle"), "it belongs in walls[], so check its indentation"},
      {sample_with("  end: 1 s", "  end: 1 s\nmax_step: 1 ms"),
       "it belongs in time, so check its indentation"},
      {sample_with("    contact_angle", "  contact_angle"), "check the indentation"},
      {sample_with("0.1 mm", "0.1 MM"), "letter case matters, as in mm"},
      {sample_with("0.1 mm", "1/10 mm"), "write 0.5 mm or"},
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

TEST_CASE("each limit is enforced, and real use is well inside it") {
  std::string deep = "a0: &a0 1\n";
  std::string parameters = "parameters:\n";
  for (int i = 1; i <= 1001; ++i) {
    if (i < 100) deep += fmt::format("a{0}: &a{0} [*a{1}]\n", i, i - 1);
    parameters += "  p" + std::to_string(i) + ": 1\n";
  }
  const std::string nowhere = "fill.0={formula: {inside: x > 2, min: [0, 0, 0], max: [0.2, 0.2, 0.2]}}";
  CHECK_THAT(errors_of(sample_case, {nowhere, "spacing=1 um"}), ContainsSubstring("at most 1e+10"));
  CHECK_THAT(errors_of(sample_case, {nowhere, "output.every=1 ns"}), !ContainsSubstring("holds nowhere"));
  CHECK(errors_of("a: [" + replace_all(std::string(200'001, '1'), "1", "1,") + "]") ==
        "folder/drop.yaml: the case has over 200000 values");
  CHECK_THAT(errors_of(replace_all(parameters, "  ", "")),
             ContainsSubstring("'p90'") && ContainsSubstring("\nand more"));
  CHECK_THAT(errors_of(sample_case, {"fill.0.repeat={count: [9, 1, 1], pitch: [1nm, 0, 0]}"}),
             ContainsSubstring("a tenth of a spacing"));
  CHECK_THAT(errors_of(deep), ContainsSubstring("nested more than 64"));
  CHECK_THAT(errors_of(parameters + sample_case), ContainsSubstring("over 1000"));
  CHECK_THAT(errors_of(sample_case, {"spacing=1" + std::string(4000, '0')}),
             ContainsSubstring("longer than 4000"));
  CHECK_THAT(errors_of(sample_case, {"output.series_every=10 ns"}), ContainsSubstring("at most ten million"));
  CHECK_THAT(errors_of(sample_case, {"fill.0.repeat={count: [2e6, 1, 1], pitch: [1, 1, 1]}"}),
             ContainsSubstring("from 1 to 1000000"));
  CHECK(errors_of(sample_case, {"output.every=2 us",
                                "walls.1={sphere: {center: [0, 0, 0], radius: 0.1}, repeat: {count: [1e6, "
                                "1e6, 1], pitch: [1, 1, 0]}}"}) == "accepted");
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

TEST_CASE("the values of a --set share its text, since copies would grow with the square of its length") {
  std::vector<Problem> problems;
  Node root = parse_yaml("walls: []", problems);
  apply_setting(root, "walls=[{name: a}, {name: b}]");
  const std::vector<Node>& walls = root.children.at(0).children;
  const Place& first = walls.at(0).children.at(0).place;
  REQUIRE(first.setting != nullptr);
  CHECK(*first.setting == "walls=[{name: a}, {name: b}]");
  CHECK(first.setting.get() == walls.at(1).children.at(0).place.setting.get());
}
