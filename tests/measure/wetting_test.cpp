#include "isph/measure/cap.hpp"
#include "measure/synthetic.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

void check_cap(const Measurements& measured, double radius, double angle, double degrees, double spacings) {
  const double base = radius * std::sin(to_radians(angle));
  CHECK_THAT(number(measured, "floor.contact_angle"), WithinAbs(angle, degrees));
  CHECK_THAT(number(measured, "floor.height"),
             WithinAbs(radius * (1 - std::cos(to_radians(angle))), spacings));
  CHECK_THAT(number(measured, "floor.base_radius"), WithinAbs(base, spacings));
  CHECK_THAT(number(measured, "floor.base_length"), WithinAbs(2 * base, 10 * spacings));
  CHECK_THAT(number(measured, "floor.base_width"), WithinAbs(2 * base, 10 * spacings));
}

/// The cell centres of a plain lattice that lie in a ball.
void add_lattice_ball(Synthetic& liquid, const Vec3& center, double radius) {
  liquid.for_lattice(center, radius + 1, [&](const Vec3& point) {
    if ((point - center).norm() < radius) liquid.add(point);
  });
}

}  // namespace

TEST_CASE("the cap's formulas agree with known shapes and invert each other") {
  const Cap half = spherical_cap(2 * pi / 3, pi / 2);
  CHECK_THAT(half.height, WithinRel(1, 1e-12));
  CHECK_THAT(half.centroid_height, WithinRel(3.0 / 8, 1e-12));
  CHECK_THAT(spherical_cap(2 * pi / 3, pi / 3).base_radius, WithinRel(1.27618595, 1e-8));
  CHECK_THAT(segment_angle(pi / 2, 4 / (3 * pi)), WithinRel(pi / 2, 1e-9));
  const double angle = GENERATE(0.1, 1.0, 2.0, 3.0);
  const Cap cap = spherical_cap(5, angle);
  CHECK_THAT(cap_angle(5, cap.centroid_height), WithinRel(angle, 1e-8));
  CHECK_THAT(angle_from_outline(cap.height, cap.base_radius), WithinRel(angle, 1e-12));
}

TEST_CASE("the angle, height and base of a cap, whatever angle the wall asks for") {
  const double angle = GENERATE(30.0, 60.0, 90.0, 120.0, 150.0);
  const Vec3 up = GENERATE(Vec3(0, 0, 1), Vec3(Vec3(-2, 1, 1).normalized()));
  const double radius = std::cbrt(4000 / cap_volume(1, angle));
  Synthetic liquid;
  liquid.add_cap(radius, angle, up);
  CAPTURE(angle, up.z());
  const Measurements measured = liquid.measured();
  check_cap(measured, radius, angle, 0.5, 0.05);
  CHECK(number(measured, "floor.contact_angle_max") - number(measured, "floor.contact_angle_min") < 4);
  CHECK_FALSE(value_of(measured, "floor.contact_angle_front"));
}

TEST_CASE("the outer layer is found within a thick band") {
  const double angle = GENERATE(45.0, 90.0, 135.0);
  const double radius = std::cbrt(8000 / cap_volume(1, angle));
  Synthetic liquid;
  liquid.add_cap(radius, angle);
  CAPTURE(angle);
  check_cap(liquid.measured(SurfaceMarks::thick_band), radius, angle, 1, 0.1);
}

TEST_CASE("a quarter drop, and one across a periodic boundary, measure as the whole drop") {
  const Domain quarter{.min = {0, 0, -50}, .mirror = {true, true, false}};
  const Domain periodic{.min = {-3, -38, -50}, .max = {37, 2, 50}, .periodic = {true, true, false}};
  const Domain domain = GENERATE_COPY(quarter, periodic);
  Synthetic smooth;
  smooth.model.domain = domain;
  smooth.add_cap(16, 60);
  const Measurements measured = smooth.measured();
  check_cap(measured, 16, 60, 0.6, 0.05);
  CHECK_THAT(number(measured, "enclosed_volume"),
             WithinRel(cap_volume(16, 60) / (domain.mirror[0] ? 4 : 1), 2e-3));

  Synthetic lattice;
  lattice.model = smooth.model;
  add_lattice_ball(lattice, {0, 0, -8}, 16);
  const Measurements moments = lattice.measured();
  CHECK_THAT(number(moments, "floor.cap_angle"), WithinAbs(60, 0.7));
  CHECK_THAT(number(moments, "centroid_x"), WithinAbs(0, 1e-9));
  CHECK_THAT(number(moments, "centroid_y"), WithinAbs(0, 1e-9));
}

TEST_CASE("the angle and wetted area on a ball") {
  const double angle = GENERATE(50.0, 120.0);
  const double solid = 15;
  const double radius = 10;
  const double apart =
      std::sqrt(solid * solid + radius * radius - 2 * solid * radius * std::cos(to_radians(angle)));
  Synthetic liquid;
  liquid.model.walls.push_back({.name = "ball", .shape = make_sphere(Vec3::Zero(), solid)});
  liquid.add_ball(apart * Vec3(1, 1, 2).normalized(), radius);
  const Measurements measured = liquid.measured();
  CHECK_THAT(number(measured, "ball.contact_angle"), WithinAbs(angle, 0.6));
  const double rim = (solid * solid + apart * apart - radius * radius) / (2 * apart);
  CHECK_THAT(number(measured, "ball.wetted_area"), WithinRel(2 * pi * solid * (solid - rim), 0.04));
  CHECK_FALSE(value_of(measured, "ball.height"));
}

TEST_CASE("a planar drop that leans has a front and a rear angle") {
  // Half a disc sheared by x += z / 4, which turns its upright ends by atan(1/4) = 14 degrees.
  constexpr double radius = 20;
  Synthetic liquid;
  liquid.roughness = 0;
  liquid.model.domain = {.min = {-99, 0, -99}, .max = {99, 2, 99}, .periodic = {false, true, false}};
  liquid.model.walls.push_back({.name = "floor", .shape = make_plane(Vec3::Zero(), Vec3::UnitZ())});
  liquid.model.gravity = [](double /*time*/) { return Vec3(1, 0, -3); };
  for (int i = 0; i < 2 * 63; ++i) {
    const double turn = pi * (i + 0.5) / (2 * 63);
    const Vec3 normal = Vec3(std::cos(turn), 0, std::sin(turn) - std::cos(turn) / 4).normalized();
    liquid.add_outer({radius * (std::cos(turn) + std::sin(turn) / 4), 0.5 + i % 2, radius * std::sin(turn)},
                     normal);
  }
  liquid.for_lattice(Vec3::Zero(), 30, [&](const Vec3& point) {
    if (std::abs(point.y() - 1) < 1 && std::hypot(point.x() - point.z() / 4, point.z()) < radius - 1.1)
      liquid.add(point);
  });
  const Measurements measured = liquid.measured();
  CHECK_THAT(number(measured, "floor.contact_angle_front"), WithinAbs(104, 1));
  CHECK_THAT(number(measured, "floor.contact_angle_rear"), WithinAbs(76, 1));
  CHECK_THAT(number(measured, "floor.base_length"), WithinAbs(2 * radius, 0.1));
  CHECK_THAT(number(measured, "enclosed_volume"), WithinRel(pi * radius * radius, 2e-3));
  CHECK_FALSE(value_of(measured, "floor.base_width"));
}

}  // namespace isph
