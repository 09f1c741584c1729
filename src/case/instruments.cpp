// The lists of inlets and of probes.

#include "case/names.hpp"
#include "case/sampling.hpp"
#include "case/sections.hpp"
#include "case/symmetry.hpp"
#include "case/wall_images.hpp"
#include "isph/geometry/foot.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

/// Points round the inlet's axis, `depth` behind its disc.
std::vector<Vec3> ring_of(const Inlet& inlet, double radius, double depth) {
  constexpr int count = 16;
  const Vec3 across = inlet.direction.unitOrthogonal();
  std::vector<Vec3> points;
  points.reserve(count);
  for (int i = 0; i < count; ++i) {
    const Vec3 outward = Eigen::AngleAxisd(2 * pi * i / count, inlet.direction) * across;
    points.emplace_back(inlet.center - depth * inlet.direction + radius * outward);
  }
  return points;
}

/// Whether the inlet is a hole in a wall's face, which may be curved or aslant. Any backing would stand out
/// of that, and pin the contact line on its rim.
bool is_hole_in(const Inlet& inlet, const Shape& wall, double spacing) {
  // Cosines: of the inlet's direction against the face, and of the face's turn from the centre to the rim.
  constexpr double least_facing = 0.49;
  constexpr double least_evenness = 0.8;
  const auto normal_at = [&](const Vec3& point) {
    return wall.normal(point + spacing / 2 * inlet.direction);
  };
  const Vec3 middle_normal = normal_at(inlet.center);
  return std::abs(wall.distance(inlet.center)) < spacing / 2 &&
         middle_normal.dot(inlet.direction) > least_facing &&
         std::ranges::all_of(ring_of(inlet, inlet.radius, 0), [&](const Vec3& point) {
           const std::optional<Vec3> foot = foot_along(wall, point, inlet.direction, spacing);
           return foot && (*foot - point).norm() < 2 * inlet.radius &&
                  normal_at(*foot).dot(middle_normal) > least_evenness;
         });
}

/// The space between two heights above an inlet's disc.
ShapePtr plug_of(const Inlet& inlet, double low, double high, const Case& setup) {
  if (setup.geometry != Section::planar) {
    return wrapped_if_short(make_cylinder(inlet.center + low * inlet.direction,
                                          inlet.center + high * inlet.direction, inlet.radius),
                            setup);
  }
  const double length = 1e4 * setup.spacing;
  const ShapePtr bar = make_box({-inlet.radius, -length, low}, {inlet.radius, length, high});
  const double tilt = std::atan2(inlet.direction.x(), inlet.direction.z());
  return translated(rotated(bar, Vec3::UnitY(), tilt, Vec3::Zero()), inlet.center);
}

/// What an inlet blows would drive such a body, and its supply has no mass here.
void require_no_free_carrier(const Node& entry, const Inlet& inlet, const Case& setup) {
  for (const Wall& wall : setup.walls) {
    if (wall.is_free() && wall.shape && wall.shape->distance(inlet.center) < setup.spacing / 2)
      refuse(entry, fmt::format("it lies on the free body '{}', which cannot carry an inlet", wall.name));
  }
}

/// Liquid enters through the face of a solid. An inlet in a bore or in free space is given one.
void add_backing(const Inlet& inlet, Case& setup) {
  constexpr double thickness_in_spacings = 3;
  // Wetted, so that the liquid stays on the face, as it does on the liquid in a real needle.
  constexpr double free_angle = 60;
  if (setup.spacing == 0 || std::ranges::count(setup.walls, nullptr, &Wall::shape) > 0) return;
  const double just_behind = 0.02 * setup.spacing;
  std::vector<Vec3> behind = ring_of(inlet, 0.9 * inlet.radius, just_behind);
  behind.emplace_back(inlet.center - just_behind * inlet.direction);
  const auto is_solid = [&](const Vec3& point) {
    return std::ranges::any_of(setup.walls,
                               [&](const Wall& wall) { return wall.shape->distance(point) < 0; });
  };
  const auto is_beneath = [&](const Wall& wall) { return is_hole_in(inlet, *wall.shape, setup.spacing); };
  if (std::ranges::all_of(behind, is_solid) || std::ranges::any_of(setup.walls, is_beneath)) return;

  Wall backing{.name = "", .shape = nullptr, .contact_angle = free_angle};
  double nearest = setup.spacing;
  for (const Vec3& point : ring_of(inlet, inlet.radius, 0)) {
    for (const Wall& wall : setup.walls) {
      if (wall.is_free()) continue;
      const double distance = wall.shape->distance(point);
      if (distance >= nearest) continue;
      nearest = distance;
      backing = wall;
    }
  }
  backing.name = inlet.name;
  const double thickness = thickness_in_spacings * setup.spacing;
  backing.shape = plug_of(inlet, -thickness, 0, setup);
  setup.walls.push_back(std::move(backing));
}

}  // namespace

void read_inlets(Reader& in, Node& node, Case& setup) {
  Names names("inlet");
  for (const Wall& wall : setup.walls) names.reserve(wall.name);
  in.list(node, [&](Node& entry, int index) {
    Inlet& inlet = setup.inlets.emplace_back();
    require_sharp(entry, setup, "inlets");
    const auto read_flow = [&](Node& value, double factor) {
      if (inlet.flow_rate) refuse(value, "give only one of flow_rate, speed and pressure");
      Formula flow = in.formula(value);
      inlet.flow_rate = [flow, factor](double time) { return factor * flow({.t = time}); };
      watch_changes(value, {flow}, setup);
      if (factor * flow({.t = setup.time.end}) != 0) setup.constant_from = setup.time.end;
      return flow;
    };
    in.map(entry, {names.key(inlet.name, index),
                   {"center", in.into(inlet.center)},
                   {"direction", [&](Node& value) { inlet.direction = in.direction(value); }},
                   {"radius", in.into(inlet.radius)},
                   {"flow_rate", [&](Node& value) { read_flow(value, 1); }},
                   {"speed",
                    [&](Node& value) {
                      read_flow(value, pi * inlet.radius * inlet.radius);
                      inlet.keeps_speed = true;
                    }},
                   {"pressure", [&](Node& value) {
                      inlet.pressure = [pressure = read_flow(value, 0)](double time) {
                        return pressure({.t = time});
                      };
                    }}});
    if (!inlet.flow_rate) refuse(entry, "the key 'flow_rate', 'speed' or 'pressure' is missing");
    in.later([entry, inlet, &setup] {
      require_symmetric_inlet(entry, inlet, setup);
      require_no_free_carrier(entry, inlet, setup);
      add_backing(inlet, setup);
    });
  });
}

void prime_reservoirs(Case& setup) {
  // The thinnest liquid that holds a surface clear of the disc.
  constexpr double thickness_in_spacings = 3;
  if (!setup.earlier_runs.empty()) return;
  for (const Inlet& inlet : setup.inlets) {
    const auto covers = [&](const Case::Fill& fill) {
      return fill.shape->distance(inlet.center + setup.spacing * inlet.direction) < setup.spacing / 4;
    };
    if (inlet.pressure && std::ranges::none_of(setup.fills, covers))
      setup.fills.push_back({inlet.name, plug_of(inlet, 0, thickness_in_spacings * setup.spacing, setup)});
  }
}

void read_probes(Reader& in, Node& node, Case& setup) {
  Names names("probe");
  for (const Inlet& inlet : setup.inlets) names.reserve(inlet.name);
  for (const Wall& wall : setup.walls) names.reserve(wall.name);
  in.list(node, [&](Node& entry, int index) {
    Probe& probe = setup.probes.emplace_back();
    in.map(entry, {names.key(probe.name, index),
                   {"point", in.into(probe.point)},
                   {"to", [&](Node& value) { in.into(probe.to.emplace())(value); }}});
    if (!probe.to || setup.spacing <= 0) return;
    constexpr double longest_line = 1e5;
    const double length = (*probe.to - probe.point).norm() / setup.spacing;
    if (length < 1 || length > longest_line)
      refuse(*entry.find("to"),
             fmt::format("the line is {:.3g} spacings long, expected from 1 to {}", length, longest_line));
  });
}

}  // namespace isph
