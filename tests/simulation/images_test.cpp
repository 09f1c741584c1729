// A run in a periodic or mirrored box, against the same one set up in another way.
#include <fmt/format.h>

#include "simulation/case_readings.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

const std::string slab = "domain={min: [0, 0, -2mm], max: [3mm, 0.4mm, 4mm], periodic: [x, y]}";
const std::string layer = "fill=[box: {min: [0, 0, 0], max: [3mm, 0.4mm, 2mm]}]";

std::string post_at(double millimetres, const std::string& keys = "") {
  return fmt::format(
      "walls.1={{name: post, cylinder: {{from: [{0}mm, -2mm, 1mm], to: [{0}mm, 2mm, 1mm], radius: "
      "0.5mm}}{1}}}",
      millimetres, keys);
}

}  // namespace

TEST_CASE("a post feels the same anywhere in a periodic box, with or without its neighbours listed",
          "[slow]") {
  const auto flow_round = [](const std::string& post) {
    return Readings({"spacing=0.1mm", slab, layer, "gravity=[5, 0, -5]", post}, 0.02);
  };
  const Readings middle = flow_round(post_at(1.5));
  for (const std::string& post :
       {post_at(0), post_at(2.8), post_at(-3, ", repeat: {count: [4, 1, 1], pitch: [3mm, 0, 0]}")}) {
    const Readings moved = flow_round(post);
    for (const char* name : {"volume", "velocity_x", "post.force_x", "post.wetted_area", "enclosed_volume"}) {
      CAPTURE(post, name);
      CHECK_THAT(moved[name], WithinRel(middle[name], 0.02));
    }
  }
}

TEST_CASE("walls that go round a period many times act as they do at rest", "[slow]") {
  const auto carried_at = [](double speed) {
    const std::string motion = fmt::format("{{velocity: [{}, 0, 0]}}", speed);
    return Readings(
        {"spacing=0.1mm", slab, layer, "gravity=[5, 0, -5]", post_at(1.5, ", motion: " + motion),
         "walls.0={name: floor, box: {min: [0, 0, -1mm], max: [3mm, 0.4mm, 0]}, motion: " + motion + "}",
         fmt::format("fill.0.velocity=[{}, 0, 0]", speed), "time.end=0.02"},
        0.02);
  };
  const Readings still = carried_at(0);
  const Readings carried = carried_at(-0.4);
  CHECK_THAT(carried["velocity_x"] + 0.4, WithinRel(still["velocity_x"], 0.02));
  for (const char* name :
       {"volume", "centroid_z", "post.force_x", "post.wetted_area", "floor.force_z", "enclosed_volume"}) {
    CAPTURE(name);
    CHECK_THAT(carried[name], WithinRel(still[name], 0.02));
  }
}

TEST_CASE("a roller turns the same across a periodic face", "[slow]") {
  const auto roller_at = [](double place) {
    return Readings(
        {"spacing=0.1mm", slab, layer,
         post_at(
             place,
             fmt::format(", motion: {{angular_velocity: [0, 50 rad/s, 0], center: [{}mm, 0, 1mm]}}", place))},
        0.01);
  };
  const Readings middle = roller_at(1.5);
  const Readings across = roller_at(0.1);
  for (const char* name : {"volume", "kinetic_energy", "post.torque_y"}) {
    CAPTURE(name);
    CHECK_THAT(across[name], WithinRel(middle[name], 0.02));
  }
}

TEST_CASE("an inlet feeds a drop the same across a periodic face", "[slow]") {
  const auto fed_at = [](const std::string& place) {
    return Readings(
        {"spacing=0.125mm", "domain={min: [0, 0, -2mm], max: [4mm, 4mm, 4mm], periodic: [x, y]}",
         "fill=[cap: {wall: floor, volume: 1 uL, at: " + place + "}]",
         "inlets=[{center: " + place + ", direction: [0, 0, 1], radius: 0.5mm, flow_rate: 50 uL/s}]"},
        0.02);
  };
  const Readings middle = fed_at("[2mm, 2mm, 0]");
  const Readings across = fed_at("[0.25mm, 3.75mm, 0]");
  CHECK_THAT(middle["enclosed_volume"], WithinRel(2e-9, 0.015));
  for (const char* name : {"enclosed_volume", "centroid_z", "floor.base_radius", "floor.wetted_area"}) {
    CAPTURE(name);
    CHECK_THAT(across[name], WithinRel(middle[name], 0.02));
  }
}

TEST_CASE("a drop from an inlet on a ball spreads to the ball's angle", "[slow]") {
  const auto drop_by = [](const std::string& fill, const std::string& inlets) {
    return Readings(
        {"spacing=0.1mm", "domain={min: [0, 0, -3mm], mirror: [x, y]}", "time.end=0.2",
         "liquid.viscosity=0.02",
         "walls=[{name: ball, sphere: {center: [0, 0, 0], radius: 2mm}, contact_angle: 70}]", fill, inlets},
        0.2);
  };
  const Readings laid = drop_by("fill=[cap: {wall: ball, at: [0, 0, 2mm], volume: 0.5 uL}]", "inlets=[]");
  const Readings fed = drop_by("fill=[]",
                               "inlets=[{center: [0, 0, 2mm], direction: [0, 0, 1], radius: 0.6mm, "
                               "flow_rate: 't < 0.1 ? 20 uL/s : 0'}]");
  for (const char* name : {"enclosed_volume", "centroid_z", "ball.wetted_area", "ball.contact_angle"}) {
    CAPTURE(name);
    CHECK_THAT(fed[name], WithinRel(laid[name], 0.03));
  }
}

TEST_CASE("a quarter of a plate between mirror planes carries a drop as a plane does", "[slow]") {
  const auto drop_on = [](const std::string& shape) {
    return Readings({"spacing=0.125mm", "domain={min: [0, 0, -2mm], mirror: [x, y]}", "gravity=[0, 0, -9.81]",
                     "walls.0={name: floor, contact_angle: 60, " + shape + "}"},
                    0.02);
  };
  const Readings plane = drop_on("plane: {point: [0, 0, 0], normal: [0, 0, 1]}");
  const Readings plate = drop_on("box: {min: [0, 0, -1mm], max: [3mm, 3mm, 0]}");
  for (const char* name : {"enclosed_volume", "centroid_z", "floor.wetted_area", "floor.force_z"}) {
    CAPTURE(name);
    CHECK_THAT(plate[name], WithinRel(plane[name], 0.01));
  }
}

}  // namespace isph
