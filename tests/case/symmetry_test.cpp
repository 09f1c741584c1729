#include "case/sample_case.hpp"

namespace isph {
namespace {

const std::string mirrored = "domain={min: [0, 0, -1mm], mirror: [x, y]}";
const std::string periodic = "domain={min: [-2mm, -2mm, -1mm], max: [2mm, 2mm, 4mm], periodic: [x, y]}";

double distance_to_second_wall(const std::string& domain, const std::string& wall, const Vec3& millimetres) {
  return 1e3 * parsed(sample_case, {domain, "walls.1=" + wall}).walls[1].shape->distance(1e-3 * millimetres);
}

}  // namespace

TEST_CASE("what contradicts a mirror plane or a period is refused by its key") {
  const auto [domain, setting, key] = GENERATE(table<std::string, std::string, std::string>({
      {mirrored, "gravity=[1, 0, -9]", "gravity"},
      {mirrored, "gravity=[0, 't > 0.5 ? 1 : 0', -9]", "gravity"},
      {mirrored, "walls.0.motion={angular_velocity: [0, 0, 100 rad/s]}", "motion"},
      {mirrored, "walls.0.motion={velocity: [0.1, 0, 0]}", "motion"},
      {mirrored, "walls.0.plane.normal=[0.01, 0, 1]", "walls"},
      {mirrored, "walls.1={sphere: {center: [0.3mm, 0, 2mm], radius: 0.8mm}}", "walls"},
      {mirrored, "walls.0.contact_angle=90 + 1e4 * y", "contact_angle"},
      {mirrored, "liquid.surface_tension=0.01 + x", "surface_tension"},
      {mirrored, "fill.0.velocity=[0.1, 0, 0]", "velocity"},
      {mirrored, "fill.0.velocity=[-10 * y, 10 * x, 0]", "velocity"},
      {mirrored, "inlets=[{center: [0, 0, 3mm], direction: [1, 0, -1], radius: 0.5mm, speed: 1}]", "inlets"},
      {mirrored, "inlets=[{center: [0.2mm, 0, 0], direction: [0, 0, 1], radius: 0.5mm, speed: 1}]", "inlets"},
      {periodic, "walls.0.plane.normal=[0.2, 0, 1]", "walls"},
      {periodic, "walls.0.contact_angle=90 + 1e4 * x", "contact_angle"},
      {periodic, "walls.0.motion={angular_velocity: [0, 0, 1 rad/s]}", "motion"},
      {periodic, "fill.0={box: {min: [-2mm, -2mm, 0], max: [2mm, 2mm, 1mm]}, velocity: [0, 0, 10 * x]}",
       "velocity"},
  }));
  CAPTURE(setting);
  CHECK_THAT(errors_of(sample_case, {domain, setting}),
             ContainsSubstring(key) && ContainsSubstring(domain == mirrored ? "contradicts the mirror plane"
                                                                            : "contradicts the period"));
}

TEST_CASE("what has its own image is accepted") {
  const auto [domain, setting] = GENERATE(table<std::string, std::string>({
      {mirrored, "gravity=[0, 0, -9 * sin(t)]"},
      {mirrored, "walls.0.motion={velocity: [0, 0, 0.1]}"},
      {mirrored, "walls.0.contact_angle=90 + 1e4 * abs(y)"},
      {mirrored,
       "walls.1={plane: {point: [3mm, 0, 0], normal: [-1, 0, 0]}, motion: {velocity: [-1mm/s, 0, 0]}}"},
      {mirrored, "walls.1={sphere: {center: [2mm, 0, 2mm], radius: 0.8mm}}"},
      {mirrored, "fill.0.velocity=[10 * x, 10 * y, -20 * z]"},
      {mirrored, "fill.0={sphere: {center: [2mm, 0, 2mm], radius: 1mm}, velocity: [-0.1, 0, 0]}"},
      {mirrored, "inlets=[{center: [2mm, 0, 3mm], direction: [-1, 0, -1], radius: 0.5mm, speed: 1}]"},
      {periodic, "gravity=[5, 1, -5]"},
      {periodic, "walls.0.motion={velocity: [0.1, 0.2, 0]}"},
      {periodic, "walls.0.contact_angle='mod(x, 1mm) < 0.5mm ? 60 : 110'"},
      {periodic, "walls.0.contact_angle=90 + 20 * sin(2 * pi * x / 4mm)"},
      {periodic, "fill.0.velocity=[0, 0, 10 * x]"},
  }));
  CAPTURE(setting);
  CHECK(errors_of(sample_case, {domain, setting}) == "accepted");
}

TEST_CASE("a wall that lies across a periodic face comes back in on the other side") {
  const std::string ball = "{sphere: {center: [1.9mm, 1.8mm, 2mm], radius: 0.5mm}}";
  CHECK_THAT(distance_to_second_wall(periodic, ball, {-1.9, 1.8, 2}), WithinAbs(-0.3, 1e-9));
  CHECK_THAT(distance_to_second_wall(periodic, ball, {-1.8, -1.8, 2}), WithinAbs(0, 1e-9));
  const std::string far = "{sphere: {center: [13mm, 0, 2mm], radius: 0.5mm}}";
  CHECK_THAT(distance_to_second_wall(periodic, far, {1, 0, 2}), WithinAbs(-0.5, 1e-9));
}

TEST_CASE("a wall that ends on a mirror plane or a periodic face has no edge there") {
  const std::string quarter = "{box: {min: [0, 0, 2mm], max: [2mm, 2mm, 3mm]}}";
  CHECK_THAT(distance_to_second_wall(mirrored, quarter, {-0.2, -0.2, 1.9}), WithinAbs(0.1, 1e-9));
  const std::string tile = "{box: {min: [-2mm, -2mm, 2mm], max: [2mm, 2mm, 3mm]}}";
  CHECK_THAT(distance_to_second_wall(periodic, tile, {2.2, -2.2, 1.9}), WithinAbs(0.1, 1e-9));
}

}  // namespace isph
