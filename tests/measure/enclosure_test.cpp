#include "measure/synthetic.hpp"
#include "support/catch.hpp"

namespace isph {

TEST_CASE("the enclosed volume of a ball resolves 0.1%, however many particles are inside") {
  const double radius = GENERATE(10.0, 10.01, 10.37);
  Synthetic liquid;
  liquid.pitch = GENERATE(0.9, 1.15);
  liquid.add_ball({0.3, -41.2, 7.9}, radius);
  const Measurements measured = liquid.measured();
  CAPTURE(radius, liquid.pitch);
  CHECK_THAT(number(measured, "enclosed_volume"), WithinRel(4 * pi / 3 * std::pow(radius, 3), 5e-4));
  CHECK_THAT(number(measured, "surface_area"), WithinRel(4 * pi * radius * radius, 0.005));
  CHECK(std::abs(number(measured, "volume") / number(measured, "enclosed_volume") - 1) > 0.1);
}

TEST_CASE("the enclosed volume of an ellipsoid") {
  Synthetic liquid;
  liquid.add_ellipsoid({0.2, 0.1, 0.4}, {13, 10, 8});
  CHECK_THAT(number(liquid.measured(), "enclosed_volume"), WithinRel(4 * pi / 3 * 13 * 10 * 8, 1e-3));
}

TEST_CASE("the volume and areas of a cap, on a level or a tilted plane") {
  const double angle = GENERATE(30.0, 60.0, 90.0, 120.0, 150.0);
  const Vec3 up = GENERATE(Vec3(0, 0, 1), Vec3(Vec3(1, 2, -3).normalized()));
  const double volume = 2 * pi / 3 * 1000;  // half a ball of 10 spacings
  const double radius = std::cbrt(volume / cap_volume(1, angle));
  Synthetic liquid;
  liquid.add_cap(radius, angle, up);
  const Measurements measured = liquid.measured();
  CAPTURE(angle, up.z());
  CHECK_THAT(number(measured, "enclosed_volume"), WithinRel(volume, 2e-3));
  const double free_area = 2 * pi * radius * radius * (1 - std::cos(to_radians(angle)));
  CHECK_THAT(number(measured, "surface_area"), WithinRel(free_area, 0.02));
  CHECK_THAT(number(measured, "floor.wetted_area"),
             WithinAbs(pi * std::pow(radius * std::sin(to_radians(angle)), 2), 0.02 * free_area));
}

TEST_CASE("a layer in a thin periodic box, and a channel with no free surface") {
  Synthetic liquid;
  liquid.model.domain = {.min = {0, 0.25, -9}, .max = {3, 2.25, 99}, .periodic = {true, true, false}};
  liquid.model.walls.push_back({.name = "floor", .shape = make_plane(Vec3::Zero(), Vec3::UnitZ())});
  const bool has_lid = GENERATE(false, true);
  if (has_lid) liquid.model.walls.push_back({.name = "lid", .shape = make_plane({0, 0, 12}, -Vec3::UnitZ())});
  for (int cell = 0; cell < 6 * 12; ++cell) {
    const Eigen::Array3i index(cell % 3, cell / 3 % 2, cell / 6);
    liquid.add(index.cast<double>() + 0.5, index.z() == 11 && !has_lid ? Vec3(0, 0, 1) : Vec3(0, 0, 0));
  }
  const Measurements measured = liquid.measured();
  CHECK_THAT(number(measured, "enclosed_volume"), WithinRel(72, 1e-6));
  CHECK_THAT(number(measured, "surface_area"), WithinAbs(has_lid ? 0 : 6, 1e-5));
  CHECK_THAT(number(measured, "floor.wetted_area"), WithinRel(6, 1e-6));
  CHECK_FALSE(value_of(measured, "floor.contact_angle"));
  CHECK_FALSE(value_of(measured, "floor.base_radius"));
  CHECK_FALSE(value_of(measured, "centroid_x"));
}

TEST_CASE("two drops a narrow gap apart keep their volumes, and strays are counted") {
  Synthetic liquid;
  liquid.add_ball({0, 0, 0}, 10);
  liquid.add_ball({17.5, 0, 0}, 6, 1);
  liquid.add({1e7, 0, 0}, Vec3::UnitX(), 2);
  liquid.add({0, -30, 0}, Vec3::Zero(), 3);
  const Measurements measured = liquid.measured();
  CHECK(number(measured, "bodies") == 2);
  CHECK(number(measured, "detached_particles") == 2);
  CHECK_THAT(number(measured, "enclosed_volume"), WithinRel(4 * pi / 3 * (1000 + 216) + 2, 1e-3));
}

TEST_CASE("no liquid and a lone particle give no NaN") {
  Synthetic liquid;
  liquid.model.walls.push_back({.name = "floor", .shape = make_plane(Vec3::Zero(), Vec3::UnitZ())});
  const Measurements none = liquid.measured();
  CHECK(number(none, "volume") == 0);
  CHECK_FALSE(value_of(none, "centroid_z"));
  liquid.add({0, 0, 0.5}, Vec3::UnitZ());
  const Measurements lone = liquid.measured();
  REQUIRE(lone.size() == none.size());
  for (const auto& [name, value, unit] : lone) CHECK(std::isfinite(value.value_or(0)));
}

}  // namespace isph
