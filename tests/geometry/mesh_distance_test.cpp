#include <limits>

#include "geometry/random_points.hpp"
#include "geometry/sample_meshes.hpp"
#include "isph/geometry/shapes.hpp"
#include "support/catch.hpp"

using namespace isph;

namespace {

double distance_to_facet(const std::array<Vec3, 3>& facet, const Vec3& point) {
  Mat3 axes;
  axes << facet[1] - facet[0], facet[2] - facet[0],
      (facet[1] - facet[0]).cross(facet[2] - facet[0]).normalized();
  const Vec3 local = axes.inverse() * (point - facet[0]);
  if (local.x() >= 0 && local.y() >= 0 && local.x() + local.y() <= 1) return std::abs(local.z());
  double least = std::numeric_limits<double>::infinity();
  for (int i = 0; i < 3; ++i) {
    const Vec3 edge = facet[(i + 1) % 3] - facet[i];
    const double share = std::clamp((point - facet[i]).dot(edge) / edge.squaredNorm(), 0.0, 1.0);
    least = std::min(least, (facet[i] + share * edge - point).norm());
  }
  return least;
}

/// The sign is from the solid angle that the facets fill.
double distance_by_trying_all(const Facets& facets, const Vec3& point) {
  double least = std::numeric_limits<double>::infinity();
  double angle = 0;
  for (const auto& facet : facets) {
    least = std::min(least, distance_to_facet(facet, point));
    const Vec3 a = (facet[0] - point).normalized();
    const Vec3 b = (facet[1] - point).normalized();
    const Vec3 c = (facet[2] - point).normalized();
    angle += 2 * std::atan2(a.dot(b.cross(c)), 1 + a.dot(b) + b.dot(c) + c.dot(a));
  }
  return angle > 2 * pi ? -least : least;
}

double degrees_between(const Vec3& a, const Vec3& b) {
  return to_degrees(std::atan2(a.cross(b).norm(), a.dot(b)));
}

}  // namespace

TEST_CASE("a mesh's distance is that of its nearest triangle, near and far") {
  Facets facets = sphere_facets({0, 0, 0}, 1, 4);
  for (auto& facet : facets) {
    for (Vec3& corner : facet)
      corner *= 1 + 0.5 * std::sin(5 * corner.x() + 3 * corner.y()) * std::cos(4 * corner.z());
  }
  const ShapePtr shape = mesh_of(facets, 0.05).shape;
  for (const double reach : {1.2, 30.0}) {
    for (const Vec3& point : random_points(reach < 2 ? 80 : 20, reach)) {
      const double exact = distance_by_trying_all(facets, point);
      REQUIRE_THAT(shape->distance(point), WithinAbs(exact, 1e-12));
      const double share = shape->distance_bound(point) / exact;
      REQUIRE_THAT(share, std::abs(exact) < 0.2 ? WithinAbs(1, 1e-9) : WithinAbs(0.75, 0.25 + 1e-9));
      for (const double near : {0.02, 0.1, 0.5}) {
        const double found = shape->distance_within(point, near);
        if (std::abs(exact) < near) REQUIRE_THAT(found, WithinAbs(exact, 1e-12));
        if (std::abs(exact) >= near)
          REQUIRE((found / exact > 0 && std::abs(found) >= near && found / exact < 1 + 1e-9));
      }
    }
  }
}

TEST_CASE("rays through corners and along faces give the right side") {
  const ShapePtr shape =
      mesh_of(box_facets({-2, -2, -2}, {2, 2, 2}, 4) + box_facets({-1, -1, -1}, {1, 1, 1}, 2)).shape;
  const ShapePtr exact =
      make_difference({make_box({-2, -2, -2}, {2, 2, 2}), make_box({-1, -1, -1}, {1, 1, 1})});
  for (int i = 0; i < 11 * 11 * 11; ++i) {
    const Vec3 point = Eigen::Vector3i(i % 11 - 5, i / 11 % 11 - 5, i / 121 - 5).cast<double>() / 2;
    CAPTURE(point.x(), point.y(), point.z());
    REQUIRE_THAT(shape->distance(point), WithinAbs(exact->distance(point), 1e-5));
  }
}

TEST_CASE("a meshed ball has the ball's normal to within half a degree") {
  // Its 1200 facets are up to 8 degrees off.
  Facets facets = sphere_facets({0, 0, 0}, 1, 10);
  const ShapePtr solid = mesh_of(facets, 0.05).shape;
  facets.resize(1000);
  const ShapePtr bowl = mesh_of(facets, 0.05).shape;
  for (const Vec3& point : random_points(500, 1)) {
    const Vec3 outward = point.normalized();
    for (const double radius : {0.97, 1.01, 1.05}) {
      REQUIRE(degrees_between(solid->normal(radius * outward), outward) < 0.5);
      if (outward.z() < 0.3)
        REQUIRE(degrees_between(bowl->normal(radius * outward), radius > 1 ? outward : -outward) < 0.5);
    }
  }
}

TEST_CASE("a meshed cylinder is round, but its rims stay sharp") {
  const ShapePtr meshed = mesh_of(prism_facets(circle_outline(1, 48))).shape;
  const ShapePtr exact = make_cylinder({0, 0, -1}, {0, 0, 1}, 1);
  for (const Vec3& point : random_points(3000, 1.2)) {
    if (exact->distance(point) < 0.03 || exact->distance(point) > 0.1) continue;  // within a spacing
    const bool round_rim = point.head<2>().norm() > 0.99 && std::abs(point.z()) > 1;
    REQUIRE(degrees_between(meshed->normal(point), exact->normal(point)) < (round_rim ? 5 : 0.5));
  }
}

TEST_CASE("a flat face stays flat up to its fillet") {
  std::vector<Vec3> outline;
  for (int quarter = 0; quarter < 4; ++quarter) {
    const Eigen::AngleAxisd turn(quarter * pi / 2, Vec3::UnitZ());
    for (int i = 0; i <= 6; ++i) {
      outline.emplace_back(turn * Vec3(1 + 0.2 * std::cos(i * pi / 12), 1 + 0.2 * std::sin(i * pi / 12), 0));
    }
  }
  const ShapePtr shape = mesh_of(prism_facets(outline)).shape;
  CHECK(degrees_between(shape->normal({1.25, 0.95, 0.3}), Vec3::UnitX()) < 1e-4);
  for (const double angle : {0.02, 0.1, 0.5}) {
    const Vec3 outward(std::cos(angle), std::sin(angle), 0);
    CHECK(degrees_between(shape->normal(Vec3(1, 1, 0.3) + 0.2 * outward), outward) < 0.5);
  }
}

TEST_CASE("a plate far thinner than the spacing has two sides and an inside") {
  const Vec3 half(2, 2, 0.001);
  const auto tilted = [](const Vec3& point) {
    return Vec3(Eigen::AngleAxisd(0.7, Vec3(1, 2, 3).normalized()) * point);
  };
  Facets facets = box_facets(-half, half, 3);
  for (auto& facet : facets) {
    for (Vec3& corner : facet) corner = tilted(corner);
  }
  const ShapePtr plate = mesh_of(facets).shape;
  for (const Vec3& point : random_points(100, 1.9)) {
    for (const double height : {-0.2, -0.0011, -0.0005, 0.0005, 0.0011, 0.2}) {
      const Vec3 place = tilted({point.x(), point.y(), height});
      REQUIRE_THAT(plate->distance(place), WithinAbs(std::abs(height) - half.z(), 1e-9));
      REQUIRE(degrees_between(plate->normal(place), tilted({0, 0, height})) < 1e-4);
    }
  }
}

TEST_CASE("meshes join other shapes and copies of themselves without seams") {
  // In single precision the tile falls short of the pitch.
  const ShapePtr tile =
      parse_mesh(binary_stl(box_facets({0, 0, 0}, {0.7, 0.7, 0.7}, 4)), "tile.stl", 1, 0.1).shape;
  const ShapePtr slab = repeated(tile, {100, 100, 1}, {0.7, 0.7, 0});
  CHECK_THAT(slab->distance({7.01, 7.02, 0.5}), WithinAbs(-0.2, 1e-5));
  CHECK(degrees_between(slab->normal({7.01, 7.02, 0.5}), Vec3::UnitZ()) < 1e-3);
  const ShapePtr pit = make_difference({make_plane({0, 0, 0.7}, {0, 0, 1}), tile});
  CHECK_THAT(pit->distance({0.3, 0.35, 0.69}), WithinAbs(0.3, 1e-5));
  CHECK_THAT(pit->distance({0.3, 0.35, 1.1}), WithinAbs(0.5, 1e-5));
}
