#include "sweep/convergence.hpp"

#include <array>
#include <cmath>

#include "support/catch.hpp"

namespace isph {
namespace {

constexpr std::array<double, 3> three_spacings{0.3, 0.2, 0.15};

Limit limit_of(const std::array<double, 3>& values) { return find_limit(three_spacings, values); }

Limit limit_of_power(double order) {
  std::array<double, 3> values{};
  for (int i = 0; i < 3; ++i) values[i] = 5 - 2 * std::pow(three_spacings[i], order);
  return limit_of(values);
}

}  // namespace

TEST_CASE("a power of the spacing is extrapolated, and the error covers what is left of it") {
  for (const double order : {0.7, 1.0, 1.5, 2.0, 3.0, 5.0}) {
    INFO(order);
    const Limit limit = limit_of_power(order);
    REQUIRE(limit.verdict == Limit::Verdict::extrapolated);
    CHECK_THAT(limit.order.value_or(0), WithinRel(order, 1e-6));
    CHECK(std::abs(limit.value.value_or(0) - 5) < (order <= 2 ? 1e-6 : limit.error.value_or(0)));
    CHECK(limit.error > 2 * std::pow(three_spacings[2], order));
  }
}

TEST_CASE("values that grow, creep or swing have not converged, unless they hardly differ") {
  for (const Limit& limit :
       {limit_of_power(-1), limit_of_power(0.2), limit_of({5, 6, 5.2}), limit_of({5, 5, 6})}) {
    CHECK(limit.verdict == Limit::Verdict::not_converged);
    CHECK(!limit.value);
  }
  const Limit level = limit_of({5, 5.004, 5.001});
  CHECK((level.verdict == Limit::Verdict::level && level.value == 5.001 && level.error >= 0.004));
  CHECK(limit_of({0, 0, 0}).verdict == Limit::Verdict::constant);
}

TEST_CASE("finer spacings keep a period whole") {
  for (const std::string period : {"1.0mm", "1.1mm"}) {
    const std::string text =
        "liquid: water\nspacing: 0.1mm\ntime: {end: 1}\nfill: [{sphere: {center: [0, 0, 0], radius: "
        "0.3mm}}]\n"
        "domain: {min: [0, -1mm, -1mm], max: [" +
        period + ", 1mm, 1mm], periodic: [x]}\n";
    const Variations members = refined_spacings(parse_case(text, "box.yaml"), most_refinements);
    for (int i = 0; i < most_refinements; ++i)
      CHECK_NOTHROW(parse_case(text, "box.yaml", members.settings(i)));
  }
}

}  // namespace isph
