// The lists of walls and of fills.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "case/sections.hpp"
#include "case/shape_keys.hpp"
#include "core/characters.hpp"
#include "isph/core/errors.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

/// The names in one list. They head CSV columns and are steps of --set paths, so they hold no dot, comma or
/// quote, and cannot be taken for an index or a spreadsheet formula.
class Names {
 public:
  explicit Names(std::string_view prefix) : prefix_(prefix) {}

  Key key(std::string& name, int index) {
    return optional(
        "name", [this, &name](Node& value) { name = read(value); }, fmt::format("{}_{}", prefix_, index));
  }

 private:
  std::string read(const Node& node) {
    constexpr std::string_view expected = "a name: a letter, then letters, digits, spaces, _ and -";
    std::string name = read_text(node, expected);
    const auto can_begin = [](char c) { return is_letter(c) || (c & 0x80) != 0; };
    const auto can_follow = [&](char c) { return can_begin(c) || is_digit(c) || c == '-' || c == ' '; };
    if (!can_begin(name.front()) || !std::ranges::all_of(name, can_follow)) refuse_value(node, expected);
    if (const auto [first, is_new] = lines_.emplace(name, node.place.line); !is_new) {
      refuse(node, fmt::format("the name '{}' is already taken{}", name,
                               first->second > 0 ? fmt::format(", on line {}", first->second) : ""));
    }
    return name;
  }

  std::string_view prefix_;
  std::map<std::string, int> lines_;
};

double read_slip(Reader& in, const Node& node, const Case& setup) {
  if (node.text == "none") return 0;
  Expected length = expect::length.not_negative();
  length.example = "1 um, or none or free";
  const double slip = node.text == "free" ? std::numeric_limits<double>::infinity() : in.number(node, length);
  if (slip > 0) require_sharp(node, setup, "slip");
  return slip;
}

const Case::Wall& find_wall(const Node& node, const Case& setup) {
  std::vector<std::string> names;
  for (const Case::Wall& wall : setup.walls) {
    if (!wall.shape) throw AlreadyReported();
    if (wall.name == node.text) return wall;
    names.push_back(wall.name);
  }
  refuse_value(node, "the name of a wall",
               names.empty() ? "the case has none" : fmt::format("they are {}", fmt::join(names, ", ")));
}

void check_flat(const Node& node, const Case::Wall& wall, const HalfSpace& base, double radius,
                double spacing) {
  const Vec3 across = base.normal.unitOrthogonal();
  for (int point = 1; point <= 64; ++point) {
    const double turn = 2 * pi * point / std::numbers::phi;
    const Vec3 outward = std::cos(turn) * across + std::sin(turn) * base.normal.cross(across);
    if (std::abs(wall.shape->distance(base.point + radius * std::pow(point / 64.0, 0.25) * outward)) >
        spacing / 2) {
      refuse(node,
             fmt::format("the wall '{}' is not flat under the cap, whose base has a radius of {:.3g} m; use "
                         "a sphere with a volume instead",
                         wall.name, radius));
    }
  }
}

ShapePtr read_cap(Reader& in, Node& node, const Case& setup, std::optional<double>& volume) {
  const Case::Wall* wall = nullptr;
  Vec3 at = Vec3::Zero();
  std::optional<double> angle;
  if (volume) refuse(node, "a cap has its own volume; remove the one beside it");
  in.map(node, {required("wall", [&](Node& value) { wall = &find_wall(value, setup); }),
                optional("at", in.into(at, expect::length), "[0, 0, 0]"),
                required("volume", in.into(volume, expect::volume.positive())),
                optional("angle", in.into(angle, expect::angle.between(1, 180)))});
  if (setup.spacing == 0) throw AlreadyReported();
  if (!angle && wall->contact_angle < 1)
    refuse(node, "a cap cannot start at this wall's angle; give it an angle");
  const double radians = to_radians(angle.value_or(wall->contact_angle));
  const Vec3 normal = wall->shape->normal(at);
  const HalfSpace base{at - wall->shape->distance(at) * normal, normal};
  check_flat(node, *wall, base, cap_base_radius(*volume, radians), setup.spacing);
  return make_cap(base, *volume, radians);
}

std::function<Vec3(const Vec3&)> read_velocity(Reader& in, Node& node) {
  return [components = in.formulas3(node, expect::speed, "xyz"),
          where = fmt::format("{}: {}", in.locate(node.place), node.path)](const Vec3& point) {
    const Formula::Arguments at{point.x(), point.y(), point.z()};
    Vec3 value(components[0](at), components[1](at), components[2](at));
    if (!value.allFinite()) {
      throw InputError(fmt::format("{}: it is not finite at ({:g}, {:g}, {:g}) m", where, at.x, at.y, at.z));
    }
    return value;
  };
}

}  // namespace

void read_walls(Reader& in, Node& node, Case& setup) {
  Names names("wall");
  setup.walls.resize(node.children.size());
  in.list(node, [&](Node& entry, int index) {
    Case::Wall& wall = setup.walls[index];
    wall.shape = ShapeReader{in, setup.spacing}.read(
        entry, {names.key(wall.name, index),
                optional("contact_angle", in.into(wall.contact_angle, expect::angle.between(0, 180)), "90"),
                optional(
                    "slip", [&](Node& value) { wall.slip_length = read_slip(in, value, setup); }, "none"),
                optional("solid_angle", in.into(wall.solid_angle, expect::angle.between(0, 180)))});
  });
}

void read_fills(Reader& in, Node& node, Case& setup) {
  Names names("fill");
  in.list(node, [&](Node& entry, int index) {
    Case::Fill& fill = setup.fills.emplace_back();
    fill.shape = ShapeReader{in, setup.spacing}.read(
        entry,
        {names.key(fill.name, index),
         optional(
             "velocity", [&](Node& value) { fill.velocity = read_velocity(in, value); }, "[0, 0, 0]"),
         optional("volume", in.into(fill.volume, expect::volume.positive()))},
        {{"cap", [&](Node& value) { return read_cap(in, value, setup, fill.volume); }}});
  });
  if (setup.fills.empty()) refuse_value(node, "at least one shape");
}

}  // namespace isph
