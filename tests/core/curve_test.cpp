#include "isph/core/curve.hpp"

#include "isph/core/errors.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

std::string refusal_of(const std::string& text, const ColumnChoice& argument = {},
                       const ColumnChoice& value = {}) {
  try {
    parse_curve(text, "wave.csv", argument, value);
    return "accepted";
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace

TEST_CASE("a curve joins its points, jumps where an argument is repeated, and keeps its ends") {
  const Curve curve{.arguments = {-1, 1, 1, 3}, .values = {2, 4, 10, 0}};
  for (const auto& [argument, value] :
       {std::pair(-5.0, 2.0), {0, 3}, {0.5, 3.5}, {1, 10}, {2.5, 2.5}, {9, 0}})
    CHECK(curve.at(argument) == value);
  CHECK(std::isnan(curve.at(NAN)));
}

TEST_CASE("a curve's landmarks hold a spike among many points") {
  Curve curve;
  for (int i = 0; i < 10'000; ++i) {
    curve.arguments.push_back(i);
    curve.values.push_back(i == 7777 ? -1 : 0);
  }
  CHECK(std::ranges::count(curve.landmarks(), 7777) == 1);
  CHECK(curve.landmarks().size() < 100);
}

TEST_CASE("a curve is the same however it was saved") {
  const std::string text = GENERATE(
      as<std::string>(), "time (ms),pressure (kPa)\n0,0\n0.5,-1.5\n2,3\n", "0,0\n5e-4,-1500\n0.002,3000",
      "\xef\xbb\xbf\"t [ms]\",\"p [kPa]\"\r\n\"0\",\"0\"\r\n\"0.5\",\"-1.5\"\r\n\"2\",\"3\"\r\n,\r\n",
      "sep=;\nZeit / ms;Druck / kPa\n0;0\n0,5;-1,500\n2;3\n", "time_ms\tp_kPa\n0\t0\n0,5\t\u22121,5\n2\t3\n",
      "# made by a script, once\n# time_s,p_Pa\n0.000e+00,0.0\n5.0E-04,-1.5e+03\n# a remark\n2e-3,+3e3\n",
      "0,0\n5e-4,-1500\n#Note, a remark\n0.002,3000", "  0.0    0\n  0.0005   -1500\n  0.002  3000\n",
      ",t (\xb5s),p (mbar)\n0,0,0\n1,500,-15\n2,2000,30\n",
      "Model,Scope 4\nRecord length,3\n\nTime,Ch1\nms,kPa\n0,0\n0.5,-1.5\n2,3\n",
      "t,p\n2 ms,3 kPa\n500 us,-1500 Pa\n0,0\n",
      "| time in ms | p (kPa) |\n|---|---|\n| 0 | 0 |\n| 0.5 | -1.5 |\n| 2 | 3 |\n",
      "t\uff08ms\uff09,p\uff3bkPa\uff3d\n0,0\n0.5,-1.5\n2,3\n", "t (ms) raw,p(t) / kPa\n0,0\n0.5,-1.5\n2,3\n",
      "Points,3\n\n0,0\n5e-4,-1500\n0.002,3000", "t,gain\nms,1\n0,0\n0.5,-1500\n2,3000\n",
      "t (ms),p (kPa)\n0,0\n\"0,5\",\"-1,5\"\n2,3\n");
  INFO(text);
  const Curve curve = parse_curve(text, "wave.csv", {}, {});
  REQUIRE(curve.arguments.size() == 3);
  CHECK_THAT(curve.arguments[1], WithinRel(5e-4, 1e-12));
  CHECK_THAT(curve.values[1], WithinRel(-1500, 1e-12));
  CHECK_THAT(curve.values[2], WithinRel(3000, 1e-12));
}

TEST_CASE("columns are chosen by name or number, and a given unit overrides the heading's") {
  const std::string text = "frame,Time (ms),drive (V)\n1,0,1\n2,4,3\n";
  const Curve curve = parse_curve(text, "wave.csv", {"time", ""}, {"3", "kPa"});
  CHECK(curve.at(2e-3) == 2000);
  CHECK(curve.value_dimension == UnitDimension{dimension::pressure});
  CHECK(parse_curve(text, "wave.csv", {"2", ""}, {"drive", "1"}).at(2e-3) == 2);
  CHECK_THAT(refusal_of(text), ContainsSubstring("over two columns"));
  CHECK_THAT(refusal_of(text, {"tim", ""}), ContainsSubstring("no column 'tim'"));
  CHECK_THAT(refusal_of(text, {"2", ""}, {"3", ""}), ContainsSubstring("'V' is not a unit"));
}

TEST_CASE("a table that could mean two things, or is damaged, is refused with its line") {
  const auto [text, cause] = GENERATE(table<std::string, std::string>({
      {"t;p\n0;1,500\n1;2,500\n", "wave.csv:2: '1,500' could have a decimal mark"},
      {"t;p\n0,5;1.500\n1;2\n", "could have a decimal mark"},
      {"t,p\n0,0\n1,1\n1,5,1,5\n", "wave.csv:4: it has more numbers"},
      {"t,p\n0,5,1,5\n1,5,2,5\n", "over two columns"},
      {"t,p\n0,0\n1,#N/A\n2,1\n", "wave.csv:3: found '#N/A'"},
      {"t,p\n0,nan\n1,1\n2,1\n", "wave.csv:2: found 'nan'"},
      {"t,p\nNaN,0\n1,1\n2,1\n", "wave.csv:2: found 'NaN'"},
      {"t,p\nca. 0,0\n1,1\n2,1\n", "wave.csv:2: found 'ca. 0'"},
      {"t,p\n,0\n1,1\n2,1\n", "wave.csv:2: there is no argument"},
      {"t (ms),p\nnan,nan\n#N/A,#N/A\n1,1\n2,1\n", "wave.csv:2: found 'nan'"},
      {"Time,Ch1\nms,mV\n0,0\n1,1\n", "'mV' is not a unit"},
      {"t,p\n0,0\n#DIV/0!,1\n2,1\n", "wave.csv:3: found '#DIV/0!'"},
      {"t,p\n0,0\n#N/A N/A,1\n2,1\n", "wave.csv:3: found '#N/A N/A'"},
      {"t;p\n#WERT!;0\n1;1\n2;1\n", "wave.csv:2: found '#WERT!'"},
      {"t,p\n0,\n1,1\n2,1\n", "wave.csv:2: there is no value"},
      {"t,p\n0,0\n2,1\n1,1\n3,0\n", "wave.csv:4: the argument is out of order"},
      {"t,p\n0,0\n1,1\n1,2\n1,3\n", "too few digits"},
      {"t,p\n0,1 kPa\n1,2\n", "not like the others"},
      {"t,p\n0,1\n", "two or more rows"},
      {"", "two or more rows"},
      {"PK\x03\x04", "workbook"},
  }));
  INFO(text);
  CHECK_THAT(refusal_of(text), ContainsSubstring(cause));
}

}  // namespace isph
