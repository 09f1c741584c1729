#include "isph/core/units.hpp"

#include <numbers>

#include "isph/core/errors.hpp"
#include "isph/core/formula.hpp"
#include "isph/core/spelling.hpp"
#include "support/catch.hpp"

using namespace isph;

TEST_CASE("units are read as people spell them") {
  struct Spelling {
    const char* text;
    double value;
    Dimension dimension;
  };
  const std::vector<Spelling> spellings{
      {"1mm", 1e-3, dimension::length},
      {"50 um", 5e-5, dimension::length},
      {"50 \u00b5m", 5e-5, dimension::length},
      {"50\u00a0\u03bcm", 5e-5, dimension::length},
      {"\u22122.5e-1 cm", -2.5e-3, dimension::length},
      {"72 mN/m", 0.072, dimension::tension},
      {"72 dyn/cm", 0.072, dimension::tension},
      {"72 mJ/m^2", 0.072, dimension::tension},
      {"1 cP", 1e-3, dimension::viscosity},
      {"1 mPa.s", 1e-3, dimension::viscosity},
      {"1 mPa\u00b7s", 1e-3, dimension::viscosity},
      {"1 mPas", 1e-3, dimension::viscosity},
      {"0.05 Pa s", 0.05, dimension::viscosity},
      {"0.05 Pa*s", 0.05, dimension::viscosity},
      {"2 kg/(m s)", 2, dimension::viscosity},
      {"2 kg/m/s", 2, dimension::viscosity},
      {"2 kg/m.s", 2, dimension::viscosity},
      {"2 N s/m^2", 2, dimension::viscosity},
      {"1 g/cm^3", 1000, dimension::density},
      {"1 g/mL", 1000, dimension::density},
      {"998 kg/m3", 998, dimension::density},
      {"998 kg/m\u00b3", 998, dimension::density},
      {"998 kg m^-3", 998, dimension::density},
      {"2 uL/s", 2e-9, {0, 3, -1}},
      {"6 uL/min", 1e-10, {0, 3, -1}},
      {"2 mm^3", 2e-9, dimension::volume},
      {"-9.81 m/s**2", -9.81, dimension::acceleration},
      {"10 ms", 0.01, dimension::time},
      {"2 min", 120, dimension::time},
      {"10 1/s", 10, {0, 0, -1}},
      {"10/s", 10, {0, 0, -1}},
      {"3 kHz", 3000, {0, 0, -1}},
  };
  for (const Spelling& spelling : spellings) {
    CAPTURE(spelling.text);
    const Formula formula(spelling.text);
    CHECK_THAT(formula.value(), WithinRel(spelling.value, 1e-15));
    CHECK(formula.dimension() == UnitDimension{spelling.dimension});
  }
}

TEST_CASE("every spelling of a decimal is the same double") {
  for (int microns = 1; microns < 1000; ++microns) {
    const std::string digits = std::to_string(1000 + microns).substr(1);
    const double bare = Formula("0.000" + digits).value();
    REQUIRE(Formula("0." + digits + " mm").value() == bare);
    REQUIRE(Formula(digits + " um").value() == bare);
  }
}

TEST_CASE("angles come out in degrees") {
  for (const char* text : {"60", "060", "60 deg", "60\u00b0", "60 degrees"})
    CHECK(Formula(text).value() == 60);
  CHECK_THAT(Formula("1 rad").value(), WithinRel(180 / std::numbers::pi, 1e-15));
  CHECK(describe(*Formula("60 deg").dimension()) == "an angle");
  CHECK_FALSE(Formula("60").dimension());
}

TEST_CASE("a unit ends where a parameter or a function begins") {
  const Parameters parameters{{"h", {4}}, {"g", {10}}, {"L", {3}}};
  CHECK(Formula("2 m / h", parameters).value() == 0.5);
  CHECK(Formula("2/h", parameters).value() == 0.5);
  CHECK(Formula("2m*L", parameters).value() == 6);
  CHECK(Formula("2 m/min(4, 8)").value() == 0.5);
  CHECK(Formula("1 g/cm^3 * g", parameters).value() == 10000);
  CHECK(Formula("6 m/s*2").value() == 12);
  CHECK(Formula("6 m/2 s").value() == 3);
  CHECK_THROWS_WITH(Formula("2 m/h", parameters), ContainsSubstring("both a unit and a parameter"));
}

TEST_CASE("a dimension with no common word is described in SI") {
  CHECK(describe(*Formula("1 uL/s^2").dimension()) == "a value in m^3 s^-2");
  CHECK(describe(*Formula("5 cSt").dimension()) == "a kinematic viscosity or diffusivity");
}

TEST_CASE("the nearest word allows for case, slips and missing halves") {
  const std::vector<std::string> keys{"density", "viscosity", "surface_tension"};
  CHECK(nearest_word("Viscocity", keys) == "viscosity");
  CHECK(nearest_word("DENSITY", keys) == "density");
  CHECK(nearest_word("tension", keys) == "surface_tension");
  CHECK_FALSE(nearest_word("anything", {}));
}

TEST_CASE("durations are read as people and Slurm write them") {
  const std::vector<std::pair<const char*, double>> durations{
      {"90", 90},      {"0.5s", 0.5},      {"10 min", 600}, {"3h50m", 13800},       {"1d 2 hours", 93600},
      {"50 ms", 0.05}, {"3:50:00", 13800}, {"5:30", 330},   {"1-12:00:01", 129601}, {"2-1", 176400}};
  for (const auto& [text, seconds] : durations) CHECK(parse_duration(text) == seconds);
  for (const char* text : {"", "h", "-1", "3h50", "1 mm", "1:2:3:4", "1:", "1.2.3s", "1e308d", "1,5h"}) {
    CAPTURE(text);
    CHECK_THROWS_AS(parse_duration(text), InputError);
  }
}
