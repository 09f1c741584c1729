#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "case/free_bodies.hpp"
#include "case/names.hpp"
#include "case/open_meshes.hpp"
#include "case/sampling.hpp"
#include "case/sections.hpp"
#include "case/shape_keys.hpp"
#include "case/symmetry.hpp"
#include "case/wall_images.hpp"

namespace isph {
namespace {

double read_slip(Reader& in, Node& node, const Case& setup) {
  const auto is_written = [&](const std::string& word) { return equal_ignoring_case(node.text, word); };
  const bool is_word =
      !in.is_parameter(node.text) && std::ranges::any_of(node.description->form.words, is_written);
  if (is_word) read_word(node);
  if (node.text == "none") return 0;
  const double slip = node.text == "free" ? std::numeric_limits<double>::infinity() : in.number(node);
  if (slip > 0) require_sharp(node, setup, "slip");
  return slip;
}

bool varies_in_space(const Formula& formula) {
  return formula.uses("x") || formula.uses("y") || formula.uses("z");
}

/// Looks where the wall is nearest to the liquid. Further off, a formula that is sound may well leave the
/// range.
void check_angles(const Node& node, const std::vector<Formula>& angles, const Case& setup, Wall& wall) {
  if (!wall.shape) return;
  const std::vector<double> times = times_to_inspect(angles, setup.time.end, 16);
  double sum = 0;
  int count = 0;
  for (const Vec3& liquid : points_in_liquid(setup)) {
    const Vec3 point = liquid - wall.shape->distance(liquid) * wall.shape->normal(liquid);
    if (!point.allFinite()) continue;
    for (const double time : times) {
      const Formula::Arguments at{point.x(), point.y(), point.z(), time};
      const double advancing = angles.front()(at);
      const double receding = angles.back()(at);
      for (const double angle : {advancing, receding}) {
        if (angle >= 0 && angle <= 180) continue;
        refuse(node, fmt::format("it is {:g} {}, expected an angle from 0 to 180; min and max can limit it",
                                 angle, describe_sample(point, time)));
      }
      if (receding > advancing) {
        refuse(node,
               fmt::format(
                   "receding is {:g} and advancing is {:g} {}; expected receding no larger than advancing",
                   receding, advancing, describe_sample(point, time)));
      }
    }
    sum += wall.resting_angle(point, 0);
    ++count;
  }
  if (count > 0) wall.contact_angle = sum / count;
}

LineLaw read_dynamic(Reader& in, Node& node, const Case& setup) {
  LineLaw law;
  if (node.kind == Node::Kind::scalar && equal_ignoring_case(node.text, "none")) {
    read_word(node);
    return law;
  }
  if (node.kind != Node::Kind::map || node.children.size() != 1)
    refuse_value(node, "none, or one law",
                 "write {cox_voinov: {microscopic_length: 1 nm}}, {kistler: {}} or {friction: 0.1 Pa s}");
  require_sharp(node, setup, "dynamic contact angle");
  in.map(node, {{"cox_voinov",
                 [&](Node& value) {
                   law.kind = LineLaw::Kind::cox_voinov;
                   in.map(value, {{"microscopic_length", in.into(law.microscopic_length)}});
                 }},
                {"kistler",
                 [&](Node& value) {
                   law.kind = LineLaw::Kind::kistler;
                   in.map(value, {});
                 }},
                {"friction", [&](Node& value) {
                   law.kind = LineLaw::Kind::friction;
                   law.friction = in.number(value);
                 }}});
  return law;
}

/// Without a law, a line would move as if the liquid slipped over a fraction of a spacing. A wall that slips
/// has a length of its own.
LineLaw usual_line_law(const Wall& wall, const Case& setup) {
  constexpr double molecular_length = 1e-9;
  if (setup.scheme != "sharp" || wall.slip_length > 0) return {};
  return {.kind = LineLaw::Kind::cox_voinov, .microscopic_length = molecular_length};
}

/// Returns whether the wall has a pattern.
bool read_contact_angle(Reader& in, Node& node, Case& setup, Wall& wall, std::optional<LineLaw>& line_law) {
  // The advancing angle, then the receding one if it differs.
  std::vector<Formula> angles;
  const auto read_angle = [&](Node& value) { angles.push_back(in.formula(value)); };
  if (node.kind != Node::Kind::map || is_cut_formula(node)) {
    read_angle(node);
  } else {
    in.map(node, {{"angle", read_angle},
                  {"advancing", read_angle},
                  {"receding", read_angle},
                  {"dynamic", [&](Node& value) { line_law = read_dynamic(in, value, setup); }}});
    if (node.find("angle") != nullptr ? angles.size() > 1 : node.find("advancing") == nullptr) {
      refuse(node, "expected either angle, or advancing and receding");
    }
  }
  if (angles.size() == 2 && angles[0].means_the_same(angles[1])) angles.pop_back();
  if (angles.size() == 2) require_sharp(node, setup, "contact angle hysteresis");

  if (std::ranges::all_of(angles, &Formula::is_constant)) {
    const double advancing = angles.front().value();
    const double receding = angles.back().value();
    if (receding > advancing) {
      refuse(node,
             fmt::format("receding is {:g} and advancing is {:g}; expected receding no larger than advancing",
                         receding, advancing));
    }
    wall.contact_angle = (advancing + receding) / 2;
    if (angles.size() == 1) return false;
  } else {
    require_sharp(node, setup, "contact angle that varies in place or time");
    watch_changes(node, angles, setup);
    in.later([&in, node, angles, &setup, index = &wall - setup.walls.data()] {
      check_angles(node, angles, setup, setup.walls[index]);
      if (!in.problems.empty()) return;
      for (const Formula& angle : angles)
        require_symmetric_pattern(node, angle, *setup.walls[index].shape, setup);
    });
  }
  wall.wetting = {of_place_and_time(angles[0]), angles.size() == 2 ? of_place_and_time(angles[1]) : nullptr,
                  std::ranges::any_of(angles, [](const Formula& angle) { return angle.uses("t"); })};
  return std::ranges::any_of(angles, varies_in_space);
}

/// A bare number could be SI, as others are, or in degrees, as angles are.
std::vector<Formula> read_angular_velocity(Reader& in, Node& node, double end) {
  std::vector<Formula> rates = in.formulas3(node);
  for (int axis = 0; axis < 3; ++axis) {
    if (in.has_unit_of_angle(rates[axis], end)) continue;
    refuse_value(node.children[axis], "an angular velocity with its unit",
                 "write rad/s, deg/s or rpm, as in 40 rad/s or 40 rad/s * sin(100 * t)");
  }
  return rates;
}

/// Returns the formulas of the velocity and the angular velocity.
std::vector<Formula> read_motion(Reader& in, Node& node, Case& setup, Wall& wall,
                                 std::optional<BodyKeys>& body) {
  std::vector<Formula> velocity;
  std::vector<Formula> turning;
  Vec3 center = Vec3::Zero();
  in.map(node, {{"velocity", [&](Node& value) { velocity = in.formulas3(value); }},
                {"angular_velocity",
                 [&](Node& value) { turning = read_angular_velocity(in, value, setup.time.end); }},
                {"center", in.into(center), [&] { return node.find("free") != nullptr ? "" : "[0, 0, 0]"; }},
                {"free", [&](Node& value) { body = read_free_body(in, value, setup); }}});
  std::vector<Formula> rates = velocity;
  rates.insert(rates.end(), turning.begin(), turning.end());
  if (body && !std::ranges::all_of(rates, &Formula::is_constant))
    refuse(node, "the velocities of a free body are those at its start, and cannot depend on t");
  if (body && node.find("center") != nullptr)
    refuse(*node.find("center"), "a free body turns about its centre of mass; remove this");
  const auto is_zero = [](const Formula& rate) { return rate.is_constant() && rate.value() == 0; };
  if (!body && std::ranges::all_of(rates, is_zero)) return {};
  require_sharp(node, setup, body ? "free bodies" : "moving walls");
  const auto in_radians = [degrees = vector_of_time(turning)](double time) -> Vec3 {
    return degrees(time) * to_radians(1);
  };
  wall.motion = {vector_of_time(velocity), in_radians, center};
  return rates;
}

/// Whether the wall, moving as it does at the end, changes what the liquid meets.
bool ends_moving_across_itself(const Wall& wall, bool patterned, const std::vector<Formula>& rates,
                               double end) {
  const Motion& motion = *wall.motion;
  if (motion.velocity(end).isZero(0) && motion.angular_velocity(end).isZero(0)) return false;
  const std::optional<HalfSpace> plane = wall.shape->half_space();
  if (!plane || patterned) return true;
  constexpr double rounding = 1e-9;
  const auto tilts = [&](double time) {
    const Vec3 turning = motion.angular_velocity(time);
    return turning.cross(plane->normal).norm() > rounding * turning.norm();
  };
  return std::abs(motion.velocity(end).dot(plane->normal)) > rounding * motion.velocity(end).norm() ||
         std::ranges::any_of(times_to_inspect(rates, end, 64), tilts);
}

}  // namespace

void read_walls(Reader& in, Node& node, Case& setup) {
  Names names("wall");
  separate_free_copies(in, node);
  setup.walls.resize(node.children.size());
  in.list(node, [&](Node& entry, int index) {
    Wall& wall = setup.walls[index];
    bool patterned = false;
    std::optional<LineLaw> line_law;
    std::vector<Formula> rates;
    std::optional<Vec3> solid;
    std::optional<BodyKeys> body;
    const auto read_solid = [&](Node& value) {
      if (equal_ignoring_case(value.text, "none")) {
        read_word(value);
      } else {
        solid = in.vector(value);
      }
    };
    const bool has_solid_key = entry.find("solid") != nullptr;
    wall.shape = ShapeReader{in, setup, false, has_solid_key}.read(
        entry, {names.key(wall.name, index),
                {"contact_angle",
                 [&](Node& value) { patterned = read_contact_angle(in, value, setup, wall, line_law); }},
                {"slip", [&](Node& value) { wall.slip_length = read_slip(in, value, setup); }},
                {"motion", [&](Node& value) { rates = read_motion(in, value, setup, wall, body); }},
                {"solid", read_solid},
                {"solid_angle", in.into(wall.solid_angle)}});
    wall.line_law = line_law.value_or(usual_line_law(wall, setup));
    if (solid) wall.shape = with_solid_at(*entry.find("solid"), wall.shape, *solid);
    if (!has_solid_key) {
      in.later([&in, entry, shape = wall.shape, &setup] {
        if (in.problems.empty()) require_undivided_fills(entry, shape, setup);
      });
    }
    if (body) return set_free(*entry.find("motion"), *body, setup, wall);
    if (!wall.motion) return;
    watch_changes(*entry.find("motion"), rates, setup);
    if (ends_moving_across_itself(wall, patterned, rates, setup.time.end))
      setup.constant_from = setup.time.end;
  });
  if (in.problems.empty()) continue_walls_into_images(in, node, setup);
  if (in.problems.empty()) require_clear_bodies(in, node, setup);
}

}  // namespace isph
