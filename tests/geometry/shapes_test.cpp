#include "isph/geometry/shapes.hpp"
#include "isph/geometry/cap.hpp"

#include <cmath>
#include <limits>

#include "geometry/random_points.hpp"
#include "support/catch.hpp"

using namespace isph;

namespace {

std::vector<ShapePtr> finite_shapes() {
  const ShapePtr box = make_box({-1, -2, -0.5}, {2, 1, 1});
  return {make_sphere({0.5, 0, -1}, 2),
          make_ellipsoid({0, 0.5, 0}, {3, 1, 2}),
          box,
          make_cylinder({-1, 0, -1}, {1, 2, 1}, 1.5),
          make_cap({make_plane({0, 0, -1}, {0, 1, 2}), {0, 0, -1}, 20, 1}, {}),
          scaled(translated(rotated(box, {1, 2, 3}, 0.7, {1, 0, 0}), {0, 1, 0}), 1.3)};
}

}  // namespace

TEST_CASE("a step of the distance against the normal lands on the surface, and nothing is nearer") {
  for (const ShapePtr& shape : finite_shapes()) {
    const std::vector<Vec3> points = random_points(400, 4);
    std::vector<Vec3> feet;
    for (const Vec3& point : points) {
      REQUIRE_THAT(shape->normal(point).norm(), WithinAbs(1, 1e-12));
      feet.emplace_back(point - shape->distance(point) * shape->normal(point));
      REQUIRE_THAT(shape->distance_bound(feet.back()), WithinAbs(0, 1e-7));
      REQUIRE(shape->bounds().exteriorDistance(feet.back()) < 1e-7);
    }
    for (const Vec3& point : points) {
      double nearest = std::numeric_limits<double>::infinity();
      for (const Vec3& foot : feet) nearest = std::min(nearest, (point - foot).norm());
      REQUIRE_THAT(std::abs(shape->distance(point)), WithinAbs(nearest, 1e-7));
      const double ratio = shape->distance_bound(point) / shape->distance(point);
      REQUIRE((ratio > 0 && ratio < 1 + 1e-9));
    }
  }
}

TEST_CASE("distances at centres and on axes of symmetry") {
  const ShapePtr ellipsoid = make_ellipsoid({0, 0, 0}, {3, 1, 2});
  CHECK_THAT(ellipsoid->distance({0, 0, 0}), WithinAbs(-1, 1e-9));
  CHECK_THAT(ellipsoid->distance({5, 0, 0}), WithinAbs(2, 1e-9));
  // From inside on the long axis of an ellipse the nearest point is off the axis.
  CHECK_THAT(ellipsoid->distance({1, 0, 0}), WithinAbs(-std::sqrt(1 - 1.0 / 8), 1e-9));
  CHECK(make_sphere({1, 1, 1}, 2)->normal({1, 1, 1}).norm() == 1);
  CHECK(make_cylinder({0, 0, 0}, {0, 0, 9}, 1)->normal({0, 0, 4}).z() == 0);
  CHECK(make_box({0, 0, 0}, {1, 1, 1})->distance({4, 5, 0.5}) == 5);
}

TEST_CASE("a plane stays a plane when it is moved") {
  const ShapePtr floor = make_plane({5, 5, 1}, {0, 0, 3});
  const ShapePtr side = scaled(translated(rotated(floor, {0, 1, 0}, pi / 2, {0, 0, 0}), {1, 0, 0}), 10);
  REQUIRE(side->half_space());
  CHECK(side->half_space()->normal == Vec3(1, 0, 0));
  CHECK_THAT(side->distance({23, 7, -8}), WithinAbs(3, 1e-12));
  CHECK_THAT(side->bounds().max().x(), WithinAbs(20, 1e-12));
  CHECK(std::isinf(side->bounds().max().y()));
  CHECK_FALSE(make_sphere({0, 0, 0}, 1)->half_space());
}

TEST_CASE("frames run along flat faces") {
  const ShapePtr plane = make_plane({1, 2, 3}, {1, -2, 2});
  CHECK_THAT(plane->distance(plane->frame() * Vec3(3, -4, 0.5)), WithinAbs(0.5, 1e-12));
  CHECK_THAT(plane->frame().linear().determinant(), WithinAbs(1, 1e-12));
  const ShapePtr box = scaled(rotated(make_box({1, 1, 1}, {3, 3, 3}), {1, 1, 0}, 0.4, {0, 0, 2}), 10);
  CHECK_THAT(box->distance(box->frame() * Vec3(0.5, 10, 10)), WithinAbs(-0.5, 1e-12));
  CHECK_THAT(box->distance(box->frame() * Vec3(10, 10, 20.5)), WithinAbs(0.5, 1e-12));
}
