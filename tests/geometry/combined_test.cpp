#include <cmath>

#include "geometry/random_points.hpp"
#include "isph/geometry/shapes.hpp"
#include "support/catch.hpp"

using namespace isph;

namespace {

void check_same_solid(const ShapePtr& built, const ShapePtr& exact) {
  for (const Vec3& point : random_points(2000, 3)) {
    CAPTURE(point.x(), point.y(), point.z());
    REQUIRE_THAT(built->distance(point), WithinAbs(exact->distance(point), 1e-7));
    REQUIRE((built->normal(point) - exact->normal(point)).norm() < 1e-6);
  }
}

}  // namespace

TEST_CASE("combinations that add up to a simple solid have its distance everywhere") {
  const ShapePtr box = make_box({-2, -1, -1}, {2, 1, 1});
  SECTION("boxes that touch") {
    check_same_solid(make_union({make_box({-2, -1, -1}, {0, 1, 1}), make_box({0, -1, -1}, {2, 1, 1})}), box);
  }
  SECTION("boxes that overlap, turned") {
    const auto turned = [](const ShapePtr& shape) { return rotated(shape, {1, 2, 3}, 1, {0, 0, 0}); };
    check_same_solid(
        make_union({turned(make_box({-2, -1, -1}, {0.3, 1, 1})), turned(make_box({0, -1, -1}, {2, 1, 1}))}),
        turned(box));
  }
  SECTION("six planes") { check_same_solid(make_intersection(box->faces()), box); }
  SECTION("a flush cut") {
    check_same_solid(make_difference({make_box({-2, -1, -1}, {2, 1, 2}), make_box({-2, -1, 1}, {2, 1, 2})}),
                     box);
  }
  SECTION("a cylinder cut to length, in two steps") {
    const ShapePtr shortened =
        make_intersection({make_cylinder({0, 0, -9}, {0, 0, 9}, 1), make_plane({0, 0, 1}, {0, 0, 1})});
    check_same_solid(make_difference({shortened, make_plane({0, 0, -1}, {0, 0, 1})}),
                     make_cylinder({0, 0, -1}, {0, 0, 1}, 1));
  }
}

TEST_CASE("the mouth of a cup is open") {
  const ShapePtr cup =
      make_difference({make_box({-3, -3, -3}, {3, 3, 0}), make_cylinder({0, 0, -2}, {0, 0, 0}, 2)});
  CHECK_THAT(cup->distance({0.5, 0, -0.1}), WithinAbs(1.5, 1e-7));
  CHECK_THAT(cup->distance({0.5, 0, 0}), WithinAbs(1.5, 1e-7));
  CHECK_THAT(cup->distance({0, 1.7, 0.4}), WithinAbs(0.5, 1e-7));
  CHECK_THAT(cup->distance({0, 0, 1}), WithinAbs(std::sqrt(5), 1e-7));
  CHECK((cup->normal({0, 1.7, 0.4}) - Vec3(0, -0.6, 0.8)).norm() < 1e-6);
}

TEST_CASE("the seam under a pillar is inside the wall") {
  const ShapePtr wall = make_union({make_plane({0, 0, 0}, {0, 0, 1}), make_box({-1, -1, 0}, {1, 1, 5})});
  CHECK_THAT(wall->distance({0.25, 0, 0}), WithinAbs(-0.75, 1e-7));
  CHECK_THAT(wall->distance({0.7, 0, -0.4}), WithinAbs(-0.5, 1e-7));
}

TEST_CASE("the neck of two spheres is the nearest surface from between them") {
  const ShapePtr pair = make_union({make_sphere({-3, 0, 0}, 5), make_sphere({3, 0, 0}, 5)});
  CHECK_THAT(pair->distance({0, 1, 0}), WithinAbs(-3, 1e-7));
  CHECK_THAT(pair->distance({0.1, 0, 2}), WithinAbs(-std::hypot(0.1, 2), 1e-7));
  CHECK_THAT(pair->distance({0.1, 0, 0}), WithinAbs(-std::hypot(0.1, 4), 1e-7));
}

TEST_CASE("a large union never overstates its distance") {
  std::vector<ShapePtr> parts{make_plane({0, 0, 0}, {0, 0, 1})};
  for (int i = -3; i <= 3; ++i) {
    for (int j = -3; j <= 3; ++j) parts.push_back(make_box(Vec3(i, j, 0), Vec3(i + 0.5, j + 0.5, 1)));
  }
  const ShapePtr pillars = make_union(parts);
  const std::vector<Vec3> points = random_points(500, 2);
  for (const Vec3& point : points) {
    const double distance = pillars->distance(point);
    REQUIRE(distance / pillars->distance_bound(point) > 1 - 1e-9);
    for (const Vec3& other : points) {
      if ((other - point).norm() < std::abs(distance)) REQUIRE(pillars->distance_bound(other) * distance > 0);
    }
  }
}
