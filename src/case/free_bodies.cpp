#include "case/free_bodies.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/sampling.hpp"
#include "case/sections.hpp"
#include "case/shape_keys.hpp"
#include "case/symmetry.hpp"
#include "isph/geometry/moments.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

/// In spacings: a body that reaches no farther into a mirror plane or a wall only touches it.
constexpr double touching_depth = 0.1;
constexpr double most_free_copies = 10'000;

/// What is simulated of a body.
struct BodyPart {
  Bounds box;
  /// Of the whole.
  double share = 1;
  std::array<bool, 3> is_cut{};
};

BodyPart simulated_part(const Shape& shape, const Case& setup) {
  BodyPart part{shape.bounds()};
  for (const Seam& seam : seams_of(setup.domain)) {
    double& low = part.box.min()[seam.axis];
    double& high = part.box.max()[seam.axis];
    const double margin = touching_depth * setup.spacing;
    if (seam.is_mirror ? low >= seam.low - margin : high - low < seam.high - seam.low - margin) continue;
    part.is_cut[seam.axis] = true;
    low = seam.low;
    if (seam.is_mirror) {
      part.share /= 2;
    } else {
      high = seam.high;
    }
  }
  return part;
}

/// Locks all that would take it off a plane of symmetry, or turn it out of a period that it spans.
void lock_by_symmetry(const Node& node, const Case& setup, Motion& motion, FreeBody& body) {
  const double scale = body.force(0).norm() + body.stiffness * setup.spacing;
  for (int axis = 0; axis < 3; ++axis) {
    const bool is_round = setup.geometry == Section::axisymmetric && axis < 2;
    const bool is_along = setup.geometry == Section::planar && axis == 1;
    if (is_round) body.locked[axis] = body.locked[3 + axis] = true;
    if (is_along) body.locked[1] = body.locked[3] = body.locked[5] = true;
    if (!body.is_cut[axis] || is_round || is_along) continue;
    const bool is_mirror = setup.domain.mirror[axis];
    bool is_driven = motion.angular_velocity(0).cross(Vec3::Unit(axis)).norm() > 0;
    for (int sample = 0; is_mirror && sample <= 61; ++sample) {
      const Vec3 pull =
          body.force(setup.time.end * sample / 61) + body.stiffness * (body.anchor - motion.center);
      is_driven |= motion.velocity(0)[axis] != 0 || std::abs(pull[axis]) > 1e-9 * scale;
    }
    if (is_driven) {
      refuse(node,
             fmt::format("its velocities, force or spring contradict the {} along {}, which cuts the body",
                         is_mirror ? "mirror plane" : "period", "xyz"[axis]));
    }
    body.locked[axis] |= is_mirror;
    body.locked[3 + (axis + 1) % 3] = body.locked[3 + (axis + 2) % 3] = true;
  }
}

Node scalar_like(const Node& model, std::string text) {
  return {.kind = Node::Kind::scalar, .place = model.place, .text = std::move(text)};
}

/// The entry of one copy. Its shift comes before the entry's own turn and shift, so it goes into a union.
Node copy_of(const Node& entry, const Eigen::Vector3i& place, const std::string& name) {
  const Node& pitch = *entry.find("repeat")->find("pitch");
  Node shift{.kind = Node::Kind::list, .place = pitch.place, .key = "translate"};
  for (int axis = 0; axis < 3; ++axis)
    shift.children.push_back(
        scalar_like(pitch, fmt::format("{} * ({})", place[axis], pitch.children[axis].text)));
  Node inner{.kind = Node::Kind::map, .place = entry.place};
  Node copy = inner;
  copy.children.push_back(scalar_like(entry, name));
  copy.children.back().key = "name";
  for (const Node& child : entry.children) {
    if (child.key == "name" || child.key == "repeat") continue;
    const bool is_shape = child.key != "rotate" && child.key != "translate" &&
                          std::ranges::count(key_group("shape").keys, child.key, &KeyDescription::name) > 0;
    (is_shape ? inner : copy).children.push_back(child);
  }
  inner.children.push_back(shift);
  copy.children.push_back(
      {.kind = Node::Kind::list, .place = entry.place, .children = {inner}, .key = "union"});
  return copy;
}

}  // namespace

BodyKeys read_free_body(Reader& in, Node& node, Case& setup) {
  BodyKeys keys;
  FreeBody& body = keys.body;
  const auto lock_from = [&](int first) {
    return [&, first](Node& value) { std::ranges::copy(read_axes(in, value), body.locked.begin() + first); };
  };
  const auto read_force = [&](Node& value) {
    const std::vector<Formula> components = in.formulas3(value);
    watch_changes(value, components, setup);
    body.force = vector_of_time(components);
  };
  const auto read_spring = [&](Node& value) {
    in.map(value, {{"stiffness", in.into(body.stiffness)},
                   {"anchor", [&](Node& point) { keys.anchor = in.vector(point); }}});
  };
  in.map(node, {{"density", in.into(keys.density)},
                {"mass", in.into(keys.mass)},
                {"locked", lock_from(0)},
                {"locked_rotation", lock_from(3)},
                {"force", read_force},
                {"spring", read_spring},
                {"friction", in.into(body.friction)}});
  if (keys.density.has_value() == keys.mass.has_value()) refuse(node, "expected either density or mass");
  return keys;
}

void set_free(const Node& node, const BodyKeys& keys, const Case& setup, Wall& wall) {
  if (!wall.shape || !wall.motion || setup.spacing == 0) throw AlreadyReported();
  const bool is_planar = setup.geometry == Section::planar;
  BodyPart part = simulated_part(*wall.shape, setup);
  const auto is_open = [&](const ShapePtr& leaf) { return leaf->open_surface(setup.spacing).has_value(); };
  if (std::ranges::any_of(leaves_of(wall.shape), is_open))
    refuse(node, "a free body needs a closed shape, and its mesh is open");
  if (part.box.isEmpty()) refuse(node, "the free body lies behind a mirror plane");
  if (!part.box.sizes().allFinite())
    refuse(node, "a free body needs a closed shape, and this one has no end");
  if (is_planar) {
    const double middle = setup.domain.periodic[1] ? part.box.center().y() : 0;
    part.share *= setup.spacing / part.box.sizes().y();
    part.box.min().y() = middle - setup.spacing / 2;
    part.box.max().y() = middle + setup.spacing / 2;
  }
  Moments moments = moments_of(*wall.shape, part.box, {false, is_planar, false});
  if (moments.volume < part.share * std::pow(setup.spacing, 3))
    refuse(node, "the free body is smaller than a particle; refine the spacing");

  Motion& motion = *wall.motion;
  motion.center = moments.centroid;
  const double density = keys.density ? *keys.density : keys.mass.value() * part.share / moments.volume;
  // The whole revolution counts.
  double copies = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const bool is_mirrored = part.is_cut[axis] && setup.domain.mirror[axis];
    if (is_mirrored) motion.center[axis] = setup.domain.min[axis];
    if (setup.geometry != Section::axisymmetric || axis == 2) continue;
    motion.center[axis] = 0;
    if (is_mirrored) copies *= 2;
  }
  const Vec3 arm = moments.centroid - motion.center;
  const Mat3 spread = moments.spread + moments.volume * arm * arm.transpose();
  FreeBody body = keys.body;
  body.is_cut = part.is_cut;
  body.mass = copies * density * moments.volume;
  body.inertia = copies * density * (spread.trace() * Mat3::Identity() - spread);
  body.force = [whole = body.force, share = copies * part.share](double time) -> Vec3 {
    return share * whole(time);
  };
  body.stiffness *= copies * part.share;
  body.anchor = keys.anchor.value_or(motion.center);
  lock_by_symmetry(node, setup, motion, body);
  motion.free = body;
}

void separate_free_copies(Reader& in, Node& list) {
  if (list.kind != Node::Kind::list) return;
  std::vector<Node> entries;
  for (Node& entry : list.children) {
    const Node* motion = entry.find("motion");
    Node* repeat = entry.find("repeat");
    if (motion == nullptr || motion->find("free") == nullptr || repeat == nullptr) {
      entries.push_back(entry);
      continue;
    }
    const Node* given = entry.find("name");
    const std::string name =
        given != nullptr ? given->text : fmt::format("wall_{}", &entry - list.children.data());
    repeat->path = fmt::format("walls.{}.repeat", name);
    repeat->description = &*std::ranges::find(key_group("shape").keys, "repeat", &KeyDescription::name);
    const Eigen::Vector3i count = read_grid(in, *repeat, 0).count;
    if (count.cast<double>().prod() > most_free_copies)
      refuse(*repeat, fmt::format("this makes over {} free bodies", most_free_copies));
    for (int i = 0; i < count.prod(); ++i) {
      const Eigen::Vector3i place(i % count.x(), i / count.x() % count.y(), i / count.x() / count.y());
      entries.push_back(copy_of(entry, place, fmt::format("{}_{}", name, i)));
    }
  }
  list.children = std::move(entries);
}

void require_clear_bodies(Reader& in, const Node& list, const Case& setup) {
  constexpr double points_across = 20;
  for (std::size_t w = 0; w < setup.walls.size(); ++w) {
    const Wall& wall = setup.walls[w];
    if (!wall.is_free()) continue;
    Bounds box = simulated_part(*wall.shape, setup).box;
    if (setup.geometry == Section::planar) box.min().y() = box.max().y() = wall.motion->center.y();
    const double pitch = box.sizes().maxCoeff() / points_across;
    const Vec3 margin = pitch * (box.sizes().array() > 0).cast<double>();
    const std::vector<Vec3> points = points_on(*wall.shape, {box.min() - margin, box.max() + margin}, pitch);
    in.attempt([&] {
      for (const Wall& other : setup.walls) {
        if (&other == &wall || !other.shape->bounds().intersects(box)) continue;
        const auto is_inside = [&](const Vec3& point) {
          return other.shape->distance_within(point, setup.spacing) < -3 * touching_depth * setup.spacing;
        };
        if (const auto point = std::ranges::find_if(points, is_inside); point != points.end()) {
          refuse(list.children[w],
                 fmt::format("the free body starts inside '{}', at {}", other.name, describe_point(*point)));
        }
      }
    });
  }
}

}  // namespace isph
