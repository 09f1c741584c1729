#include <fmt/format.h>

#include "simulation/case_readings.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

/// The height of the centroid of a spherical cap.
double centroid_height(double volume, double degrees) {
  const double rise = 1 - std::cos(to_radians(degrees));
  const double radius = std::cbrt(3 * volume / (pi * rise * rise * (3 - rise)));
  return radius * rise * (4 - rise) / (4 * (3 - rise));
}

std::string cap_of(const std::string& volume, const char* at = "[0, 0, 1mm]") {
  return fmt::format("fill=[cap: {{wall: floor, at: {}, volume: {}}}]", at, volume);
}

std::string wetted_at(double degrees) { return fmt::format("walls.floor.contact_angle={}", degrees); }

}  // namespace

TEST_CASE("a cap between mirror planes is part of a whole one at its angle") {
  const double angle = GENERATE(30, 60, 120, 150);
  const Readings quarter(
      {"spacing=0.1mm", "domain={min: [0, 0, -1mm], mirror: [x, y]}", cap_of("0.5 uL"), wetted_at(angle)});
  CHECK_THAT(quarter["volume"], WithinRel(0.5e-9, 1e-9));
  CHECK(quarter["centroid_z"] > centroid_height(2e-9, angle - 2));
  CHECK(quarter["centroid_z"] < centroid_height(2e-9, angle + 2));
}

TEST_CASE("a cap in a periodic slab is a cylinder at its angle") {
  const double angle = GENERATE(30, 60, 120, 150);
  const Readings slab({"spacing=0.1mm",
                       "domain={min: [-9mm, 0, -1mm], max: [9mm, 0.2mm, 9mm], periodic: [y]}",
                       cap_of("0.6 uL"), wetted_at(angle)});
  const double half = to_radians(angle);
  const double segment = half - std::sin(half) * std::cos(half);
  const double radius = std::sqrt(3e-6 / segment);
  CHECK_THAT(slab["centroid_z"],
             WithinRel(radius * (2 * std::pow(std::sin(half), 3) / (3 * segment) - std::cos(half)), 0.02));
}

TEST_CASE("a cap across a periodic face is whole") {
  const Readings cap({"spacing=0.125mm", "domain={min: [0, 0, -1mm], max: [4mm, 4mm, 9mm], periodic: [x, y]}",
                      cap_of("2 uL", "[3.75mm, 0.25mm, 0]"), wetted_at(120)});
  CHECK_THAT(cap["centroid_z"], WithinRel(centroid_height(2e-9, 120), 0.02));
  CHECK(cap["bodies"] == 1);
}

TEST_CASE("a cap on a ball meets it at its angle") {
  // Two equal spheres that meet at a right angle are sqrt(2) radii apart.
  const double lens = 2 * pi * std::pow(1 - std::sqrt(0.5), 2) * (2 + std::sqrt(0.5)) / 3;
  const double volume = 4 * pi / 3 - lens;
  const Readings cap({"spacing=0.125mm", "walls=[{name: floor, sphere: {center: [0, 0, 0], radius: 1mm}}]",
                      cap_of(fmt::format("{} uL", volume), "[0, 2mm, 0]")});
  CHECK_THAT(cap["centroid_y"], WithinRel(1e-3 * std::sqrt(2) * (4 * pi / 3 - lens / 2) / volume, 0.01));
}

TEST_CASE_METHOD(MeshFiles, "a cap stands on the side of an open scan that it is given") {
  const double side = GENERATE(1, -1);
  const double angle = GENERATE(45, 120);
  const Readings cap({"spacing=0.125mm", "walls=[{name: floor, " + sheet() + "}]", wetted_at(angle),
                      cap_of("2 uL", side > 0 ? "[0, 0, 1mm]" : "[0, 0, -1mm]")});
  constexpr double half_of_sheet = 0.05 * 0.125e-3;
  CHECK_THAT(side * cap["centroid_z"] - half_of_sheet, WithinRel(centroid_height(2e-9, angle), 0.015));
}

}  // namespace isph
