#include "case/shape_keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>

#include "isph/core/errors.hpp"
#include "isph/geometry/samples.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

/// In a larger box the samples would be over eight spacings apart.
constexpr double most_formula_cells = 1e10;

Bounds ordered_box(const Node& node, const Vec3& min, const Vec3& max) {
  for (int axis = 0; axis < 3; ++axis) {
    if (min[axis] < max[axis]) continue;
    refuse(node, fmt::format("along {}, min is {:g} m and max is {:g} m; expected min below max", "xyz"[axis],
                             min[axis], max[axis]));
  }
  return {min, max};
}

ShapePtr read_sphere(const ShapeReader& shapes, Node& node) {
  Reader& in = shapes.reader;
  Vec3 center = Vec3::Zero();
  double radius = 0;
  in.map(node, {{"center", in.into(center)}, {"radius", in.into(radius)}});
  return make_sphere(center, radius);
}

ShapePtr read_ellipsoid(const ShapeReader& shapes, Node& node) {
  Reader& in = shapes.reader;
  Vec3 center = Vec3::Zero();
  Vec3 radii = Vec3::Zero();
  in.map(node, {{"center", in.into(center)}, {"radii", in.into(radii)}});
  return make_ellipsoid(center, radii);
}

ShapePtr read_box(const ShapeReader& shapes, Node& node) {
  Reader& in = shapes.reader;
  Vec3 min = Vec3::Zero();
  Vec3 max = Vec3::Zero();
  in.map(node, {{"min", in.into(min)}, {"max", in.into(max)}});
  const Bounds box = ordered_box(node, min, max);
  return make_box(box.min(), box.max());
}

ShapePtr read_cylinder(const ShapeReader& shapes, Node& node) {
  Reader& in = shapes.reader;
  Vec3 from = Vec3::Zero();
  Vec3 to = Vec3::Zero();
  double radius = 0;
  in.map(node, {{"from", in.into(from)}, {"to", in.into(to)}, {"radius", in.into(radius)}});
  if ((to - from).norm() == 0)
    refuse(node, "from and to are the same point; expected the centres of its two ends");
  return make_cylinder(from, to, radius);
}

ShapePtr read_plane(const ShapeReader& shapes, Node& node) {
  Reader& in = shapes.reader;
  Vec3 point = Vec3::Zero();
  Vec3 normal = Vec3::Zero();
  in.map(node, {{"point", in.into(point)}, {"normal", [&](Node& value) { normal = in.direction(value); }}});
  return make_plane(point, normal);
}

/// A distance or a level set given for the condition would be true nearly everywhere.
void check_condition(const Node& node, const Formula& inside, const Bounds& box) {
  for (int sample = 1; sample <= 100; ++sample) {
    const Vec3 point = sample_in(box, sample);
    const double value = inside({point.x(), point.y(), point.z()});
    if (value != 0 && value != 1) refuse_value(node, "a condition, such as z < 1mm * cos(x / 2mm)");
  }
}

ShapePtr read_formula_shape(const ShapeReader& shapes, Node& node) {
  Reader& in = shapes.reader;
  std::optional<Formula> condition;
  Vec3 min = Vec3::Zero();
  Vec3 max = Vec3::Zero();
  in.map(node, {{"inside", [&](Node& value) { condition = in.formula(value); }},
                {"min", in.into(min)},
                {"max", in.into(max)}});
  const Bounds box = ordered_box(node, min, max);
  const Node& written = *node.find("inside");
  check_condition(written, *condition, box);
  // Sampling takes seconds, which a case that is already refused should not wait for.
  if (shapes.setup.spacing == 0 || !in.problems.empty()) throw AlreadyReported();
  if (const double cells = (box.sizes() / shapes.setup.spacing).prod(); cells > most_formula_cells) {
    refuse(node, fmt::format("its box holds {:.3g} cells of one spacing, expected at most {:g}; make the box "
                             "tighter or the spacing larger",
                             cells, most_formula_cells));
  }
  try {
    const auto inside = [holds = *condition](const Vec3& p) { return holds({p.x(), p.y(), p.z()}) == 1; };
    return make_implicit(inside, box, shapes.setup.spacing);
  } catch (const InputError& error) {
    refuse(written, error.what());
  }
}

template <ShapePtr (*combine)(std::vector<ShapePtr>)>
ShapePtr read_combination(const ShapeReader& shapes, Node& node) {
  std::vector<ShapePtr> parts;
  shapes.reader.list(node, [&](Node& entry, int /*index*/) { parts.push_back(shapes.read(entry)); });
  if (parts.empty()) refuse_value(node, "a list of shapes");
  return combine(std::move(parts));
}

constexpr auto shape_kinds = std::to_array<std::pair<const char*, ShapePtr (*)(const ShapeReader&, Node&)>>({
    {"sphere", read_sphere},
    {"ellipsoid", read_ellipsoid},
    {"box", read_box},
    {"cylinder", read_cylinder},
    {"plane", read_plane},
    {"mesh", read_mesh},
    {"formula", read_formula_shape},
    {"union", read_combination<make_union>},
    {"intersection", read_combination<make_intersection>},
    {"difference", read_combination<make_difference>},
});

void read_rotation(Reader& in, Node& node, ShapePtr& shape) {
  Vec3 axis = Vec3::Zero();
  Vec3 about = Vec3::Zero();
  double angle = 0;
  in.map(node, {{"axis", [&](Node& value) { axis = in.direction(value); }},
                {"angle", in.into(angle)},
                {"about", in.into(about)}});
  if (shape) shape = rotated(shape, axis, to_radians(angle), about);
}

}  // namespace

CopyGrid read_grid(Reader& in, Node& node, double spacing) {
  Vec3 count = Vec3::Zero();
  Vec3 pitch = Vec3::Zero();
  in.map(node, {{"count", in.into(count)}, {"pitch", in.into(pitch)}});
  const Vec3 whole = count.array().round();
  for (int axis = 0; axis < 3; ++axis) {
    // A count that a formula gives may be a rounding error away from whole.
    if (std::abs(count[axis] - whole[axis]) > 1e-6)
      refuse_value(node.find("count")->children[axis], "a whole number");
    // Copies that close make no texture that particles could feel, and each query would meet thousands of
    // them.
    if (whole[axis] > 1 && std::abs(pitch[axis]) < std::max(spacing / 10, 1 / Expected::largest)) {
      refuse(node, fmt::format("there are {} copies along {}, but the pitch along it is {:g} m; expected at "
                               "least a tenth of a spacing",
                               whole[axis], "xyz"[axis], pitch[axis]));
    }
  }
  return {whole.cast<int>(), pitch};
}

ShapePtr ShapeReader::read(Node& node, std::vector<Key> other_keys,
                           const std::vector<Kind>& other_shapes) const {
  std::vector<Kind> kinds;
  kinds.reserve(shape_kinds.size() + other_shapes.size());
  for (const auto& kind : shape_kinds) {
    kinds.emplace_back(kind.first, [&](Node& value) { return kind.second(*this, value); });
  }
  kinds.insert(kinds.end(), other_shapes.begin(), other_shapes.end());

  ShapePtr shape;
  std::string given;
  std::vector<std::string> names;
  std::vector<Key> keys = std::move(other_keys);
  for (const Kind& kind : kinds) {
    names.push_back(kind.first);
    keys.push_back(
        {kind.first, [&](Node& value) {
           if (!given.empty()) {
             refuse(value, fmt::format(
                               "this entry already has the key '{}'; begin another with '- ', or use a union",
                               given));
           }
           given = kind.first;
           shape = kind.second(value);
         }});
  }
  keys.push_back({"repeat", [&](Node& value) {
                    const CopyGrid grid = read_grid(reader, value, setup.spacing);
                    if (shape) shape = repeated(shape, grid.count, grid.pitch);
                  }});
  keys.push_back({"rotate", [&](Node& value) { read_rotation(reader, value, shape); }});
  keys.push_back({"translate", [&](Node& value) {
                    const Vec3 shift = reader.vector(value);
                    if (shape) shape = translated(shape, shift);
                  }});
  reader.map(node, keys);
  if (given.empty())
    refuse(node, fmt::format("there is no shape; expected one of {}", fmt::join(names, ", ")));
  return shape;
}

}  // namespace isph
