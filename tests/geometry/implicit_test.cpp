#include <cmath>

#include "geometry/random_points.hpp"
#include "isph/core/errors.hpp"
#include "isph/geometry/fill.hpp"
#include "isph/geometry/shapes.hpp"
#include "support/catch.hpp"

using namespace isph;

namespace {

const Bounds sampled_box(Vec3(-12, -12, -12), Vec3(12, 12, 12));

bool in_ball(const Vec3& point) { return point.norm() < 10; }

}  // namespace

TEST_CASE("a ball given as a condition has a ball's distance and normal within five cells") {
  const ShapePtr ball = make_implicit(in_ball, sampled_box, 1);
  for (const Vec3& point : random_points(3000, 25)) {
    const double exact = point.norm() - 10;
    REQUIRE(ball->distance_bound(point) / exact > 0);
    REQUIRE(std::abs(ball->distance_bound(point)) < std::abs(exact) + 0.05);
    REQUIRE_THAT(ball->distance(point), WithinAbs(exact, 0.1));
    if (std::abs(exact) > 5) continue;
    REQUIRE_THAT(ball->distance(point), WithinAbs(exact, 0.02));
    REQUIRE((ball->normal(point) - point.normalized()).norm() < to_radians(0.5 + 0.6 * std::abs(exact)));
  }
}

TEST_CASE("a slope given as a condition is flat, and ends at its box") {
  const Vec3 normal = Vec3(1, 2, 9).normalized();
  const ShapePtr slope = make_implicit([&](const Vec3& p) { return p.dot(normal) < 0; }, sampled_box, 1);
  for (const Vec3& point : random_points(300, 4)) {
    REQUIRE_THAT(slope->distance(point), WithinAbs(point.dot(normal), 1e-6));
    REQUIRE((slope->normal(point) - normal).norm() < 1e-3);
  }
  CHECK_THAT(slope->distance({0, 0, -15}), WithinAbs(3, 1e-6));
}

TEST_CASE("a ball given as a condition holds a ball's particles") {
  FillPlan plan;
  plan.fills = {{"ball", make_implicit(in_ball, sampled_box, 1)}};
  CHECK(fill_lattice(plan).size() == 4224);
}

TEST_CASE("a condition that never holds is refused") {
  CHECK_THROWS_AS(make_implicit([](const Vec3& /*point*/) { return false; }, sampled_box, 1), InputError);
}
