#include "isph/core/formula.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <random>

#include "isph/core/errors.hpp"
#include "support/catch.hpp"

using namespace isph;

TEST_CASE("formulas follow the rules of arithmetic") {
  const std::vector<std::pair<const char*, double>> sums{
      {"1 + 2 * 3", 7},
      {"-2^2", -4},
      {"2^3^2", 512},
      {"2**-1", 0.5},
      {"2 - -1", 3},
      {"1/4", 0.25},
      {"1 < 2 ? 10 : 20", 10},
      {"1 > 2 ? 10 : 2 >= 2 ? 30 : 40", 30},
      {"1 < 2 && 2 != 2", 0},
      {"1 < 2 and 2 < 1 or 3 == 3", 1},
      {"0.5 && 1", 1},
      {"0 || 1e-9", 1},
      {"max(1, 5, 2) + min(3, 4)", 8},
      {"mod(-1, 3)", 2},
      {"log(exp(2)) + log10(1000)", 5},
      {"sin(pi / 6) + sind(30 deg) + cosd(60)", 1.5},
      {"sin(30 deg * pi / 180)", 0.5},
      {"atan2d(1, -1) + tand(45)", 136},
      {"1mm + 500um", 1.5e-3},
      {"5 * 10^-2 mm", 5e-5},
      {"10^2^0.5", std::pow(10, std::sqrt(2))},
      {"10^1.5 - 10^1e0", std::pow(10, 1.5) - 10},
      {"9.81 m s-2", 9.81},
      {"3mm-1mm + 3 mm-1 mm + 1m-2*3 + 1 m/s-0.5", 4e-3 - 5 + 0.5},
      {"1/4 s + 1 / (2 mm)", 500.25},
      {"2 inch", 0.0508},
  };
  for (const auto& sum : sums) {
    CAPTURE(sum.first);
    CHECK_THAT(Formula(sum.first).value(), WithinRel(sum.second, 1e-14));
  }
}

TEST_CASE("pi has all its digits and right angles are exact") {
  CHECK(Formula("1 * pi").value() == std::numbers::pi);
  CHECK(Formula("cosd(90)").value() == 0);
  CHECK(Formula("sind(180)").value() == 0);
  CHECK(Formula("sind(-450)").value() == -1);
}

TEST_CASE("formulas see parameters and only the variables they are given") {
  const Parameters parameters{{"gap", {-2e-3, UnitDimension{dimension::length}}}};
  const Formula formula("gap^2 * x + y - z * t", parameters, "xyzt");
  CHECK_THAT(formula({1e6, 2, 3, 4}), WithinRel(4.0 + 2 - 12, 1e-14));
  CHECK(formula.uses("gap"));
  CHECK_FALSE(formula.is_constant());
  CHECK_THROWS_WITH(Formula("x * t", {}, "t"), ContainsSubstring("cannot depend on x"));
  CHECK_THROWS_WITH(Formula("gapp", parameters), ContainsSubstring("nearest parameter is 'gap'"));
}

TEST_CASE("a formula's dimension is known when all of its values have units") {
  const Parameters parameters{{"R", {1e-3, UnitDimension{dimension::length}}}};
  CHECK(Formula("sqrt(1000 kg/m^3 * R^3 / 72 mN/m)", parameters).dimension() ==
        UnitDimension{dimension::time});
  CHECK(Formula("pi * R^2", parameters).dimension() == UnitDimension{dimension::area});
  CHECK_FALSE(Formula("R / 0.1", parameters).dimension());
  CHECK_THROWS_WITH(Formula("R + 1 ms", parameters), ContainsSubstring("units do not agree"));
}

TEST_CASE("what could be misread is refused with its cause") {
  const std::vector<std::pair<const char*, const char*>> refusals{
      {"0,5*x", "decimal point"},
      {"(0,5)", "decimal point"},
      {"x=3", "write =="},
      {"0 < x < 1", "chained"},
      {"sin(60 deg)", "use sind"},
      {"_pi", "not a parameter"},
      {"1 000", "two numbers"},
      {"2 x", "write *"},
      {"3 furlongs", "'furlongs' is not a unit"},
      {"x * mm", "needs a number"},
      {"1.2.3", "not a number"},
      {"1e999", "out of range"},
      {"0x10", "not a unit"},
      {".nan", "no meaning"},
      {"(1 + 2", "not closed"},
      {"1 + 2)", "closes nothing"},
      {"1 +", "missing"},
      {"sqrt(1, 2)", "number of arguments"},
      {"x ? 1", "condition ? a : b"},
      {" ", "empty"},
      {"10 s-1 * x", "write ^-1 for a power"},
      {"-1/2 mm", "fraction"},
      {"2^-1 mm", "part of the power"},
      {"1 cp", "as in cP"},
  };
  for (const auto& refusal : refusals) {
    CAPTURE(refusal.first);
    CHECK_THROWS_AS(Formula(refusal.first, {}, "x"), InputError);
    CHECK_THROWS_WITH(Formula(refusal.first, {}, "x"), ContainsSubstring(refusal.second));
  }
  CHECK_THROWS_WITH(Formula(std::string(5000, '(')), ContainsSubstring("longer than"));
}

TEST_CASE("any jumble of tokens is a formula or an InputError") {
  const std::vector<std::string> pieces{"1", "2.5", "e", "mm", "/", "s", "^", "(", ")",  ",",    "x",
                                        "-", "?",   ":", "<",  "*", " ", ".", "+", "&&", "min(", "sin("};
  std::mt19937 random(1);
  int accepted = 0;
  for (int trial = 0; trial < 20000; ++trial) {
    std::string text;
    for (int i = 0; i <= trial % 8; ++i) text += pieces[random() % pieces.size()];
    try {
      const Formula formula(text, {}, "x");
      accepted += std::isfinite(formula({.x = 0.5})) ? 1 : 0;
    } catch (const InputError&) {
      continue;
    }
  }
  CHECK(accepted > 100);
}

TEST_CASE("a formula changes in time only through its parts in time") {
  const auto parts_at = [](const char* text, double time) {
    std::vector<double> values;
    for (const Formula& part : Formula(text, {}, "xt").parts_in_time()) values.push_back(part({.t = time}));
    return values;
  };
  CHECK(parts_at("x + 1", 5).empty());
  CHECK(parts_at("2 * t + 1", 5) == std::vector<double>{11});
  CHECK(parts_at("t < 1 ? x : -max(x, (min(t, 2)), 3 * t) + x * t", 5) == std::vector<double>{0, 2, 15, 5});
}

TEST_CASE("one formula serves many threads") {
  const Formula formula("x * y + 1", {}, "xy");
  int wrong = 0;
#pragma omp parallel for num_threads(4) reduction(+ : wrong)
  for (int i = 0; i < 200000; ++i) wrong += formula({.x = 1.0 * i, .y = 3}) == 3.0 * i + 1 ? 0 : 1;
  CHECK(wrong == 0);
}

TEST_CASE("a formula is worked out as it is written") {
  for (int start = 1; start < 100; ++start) {
    const std::string at = std::to_string(start) + " ms";
    const Formula ramp(fmt::format("t < {0} ? 0 : sqrt((t - {0}) / (3 ms))", at), {}, "t");
    CHECK(ramp({.t = Formula(at).value()}) == 0);
  }
}
