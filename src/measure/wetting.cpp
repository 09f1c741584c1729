#include "measure/wetting.hpp"

#include <algorithm>
#include <cmath>

#include "isph/core/ranks.hpp"
#include "isph/measure/cap.hpp"
#include "isph/measure/contact_line.hpp"

namespace isph {
namespace {

using Line = std::vector<ContactPoint>;

/// A body wets a wall if one of its particles is this near. In `csf` a drop that does not wet stands
/// over a spacing clear of the wall.
constexpr double touching_distance = 1.5;

bool touches(const Body& body, const Particles& particles, const Shape& wall) {
  const auto is_near = [&](int i) {
    return wall.distance_within(particles.position[i], touching_distance) < touching_distance;
  };
  return ranks::any(std::ranges::any_of(body.members, is_near));
}

/// The direction along the wall in which a body travels or, at rest, is pulled.
std::optional<Vec3> heading_of(const Body& body, const Shape& wall, const Vec3& gravity) {
  const Vec3 up = wall.normal(body.centroid);
  const auto along_wall = [&](Vec3 vector) -> Vec3 {
    vector -= vector.dot(up) * up;
    for (int axis = 0; axis < 3; ++axis) {
      if (body.spans[axis] || body.mirrored[axis]) vector[axis] = 0;
    }
    return vector;
  };
  // Travel must stand out from the motion within the body, and from the drift of one at rest.
  const Vec3 travel = along_wall(body.velocity);
  if (travel.norm() > 0.5 * body.rms_speed && travel.norm() > 1e-4) return travel.normalized();
  const Vec3 pull = along_wall(gravity);
  if (pull.norm() > 1e-6 * gravity.norm()) return pull.normalized();
  return std::nullopt;
}

/// The point of a line that lies furthest in a direction.
const ContactPoint& furthest(const Line& line, const Body& body, const Vec3& direction) {
  return *std::ranges::max_element(
      line, {}, [&](const ContactPoint& point) { return body.offset(point.position).dot(direction); });
}

/// The width of the whole body's line in a direction.
double extent(const Line& line, const Body& body, const Vec3& direction) {
  const auto reach = [&](const Vec3& toward) {
    Vec3 folded = toward;  // the images reach as far one way as the simulated part does the other
    for (int axis = 0; axis < 3; ++axis) {
      if (body.mirrored[axis]) folded[axis] = std::abs(folded[axis]);
    }
    return body.offset(furthest(line, body, folded).position).dot(folded);
  };
  return reach(direction) + reach(-direction);
}

void record_angles(Recorder& recorder, const std::string& name, const Line& line) {
  std::optional<double> mean;
  std::optional<double> least;
  std::optional<double> greatest;
  for (const ContactPoint& point : line) {
    mean = mean.value_or(0) + point.angle / static_cast<double>(line.size());
    least = std::min(least.value_or(pi), point.angle);
    greatest = std::max(greatest.value_or(0), point.angle);
  }
  recorder.add_angle(name + ".contact_angle", mean);
  recorder.add_angle(name + ".contact_angle_min", least);
  recorder.add_angle(name + ".contact_angle_max", greatest);
}

struct DropShape {
  std::optional<double> height;
  std::optional<double> base_radius;
  std::optional<double> base_length;
  std::optional<double> base_width;
  std::optional<double> cap_angle;
};

std::optional<double> height_of(int body, const HalfSpace& plane, const FreeSurface& surface) {
  double own_height = 0;
  for (const SurfacePoint& point : surface.points()) {
    if (point.body == body)
      own_height = std::max(own_height, (point.position - plane.point).dot(plane.normal));
  }
  const double height = ranks::max(own_height);
  return height > 0 ? std::optional(height) : std::nullopt;
}

DropShape shape_of(const Body& drop, const HalfSpace& plane, const Line& line,
                   const std::optional<Vec3>& heading, const Domain& domain) {
  DropShape shape;
  const auto spanned = std::ranges::count(drop.spans, true);
  if (spanned > 1) return shape;  // a film

  const double centroid_height = (drop.centroid - plane.point).dot(plane.normal);
  Vec3 lengthwise;
  if (spanned == 1) {
    const auto axis = std::ranges::find(drop.spans, true) - drop.spans.begin();
    shape.cap_angle = segment_angle(drop.whole_volume() / (domain.max - domain.min)[axis], centroid_height);
    lengthwise = plane.normal.cross(Vec3::Unit(axis)).normalized();
  } else {
    shape.cap_angle = cap_angle(drop.whole_volume(), centroid_height);
    const Vec3 axis = std::abs(plane.normal.x()) < 0.9 ? Vec3::UnitX() : Vec3::UnitY();
    lengthwise = heading.value_or((axis - axis.dot(plane.normal) * plane.normal).normalized());
  }
  if (line.empty()) return shape;

  double radii = 0;
  int outer_points = 0;
  for (const ContactPoint& point : line) {
    const Vec3 arm = drop.offset(point.position).cross(plane.normal);
    if (arm.dot(point.normal.cross(plane.normal)) <= 0) continue;  // the near rim of a hole
    radii += arm.norm();
    ++outer_points;
  }
  if (outer_points > 0) shape.base_radius = radii / outer_points;
  if (domain.is_axisymmetric()) {
    shape.base_length = shape.base_width = 2 * furthest(line, drop, Vec3::UnitX()).position.x();
    return shape;
  }
  shape.base_length = extent(line, drop, lengthwise);
  if (spanned == 0) shape.base_width = extent(line, drop, plane.normal.cross(lengthwise));
  return shape;
}

/// The largest body that touches the wall, if any.
const Body* body_on(const Shape& wall, const Bodies& bodies, const Particles& particles) {
  const Body* largest = nullptr;
  for (const Body& body : bodies.resolved) {
    if (largest != nullptr && body.volume <= largest->volume) continue;
    if (touches(body, particles, wall)) largest = &body;
  }
  return largest;
}

/// Whether the whole body, mirror images included, stands on this plane alone.
bool stands_alone(const Body& body, const Wall& wall, const HalfSpace& plane, const Particles& particles,
                  const Model& model) {
  for (int axis = 0; axis < 3; ++axis) {
    if (body.mirrored[axis] && std::abs(plane.normal[axis]) > 1e-6) return false;
  }
  return std::ranges::none_of(model.walls, [&](const Wall& other) {
    return &other != &wall && touches(body, particles, *other.shape);
  });
}

void record_drop(Recorder& recorder, const Wall& wall, std::optional<double> front,
                 std::optional<double> rear, const DropShape& shape) {
  recorder.add_angle(wall.name + ".contact_angle_front", front);
  recorder.add_angle(wall.name + ".contact_angle_rear", rear);
  if (!wall.shape->half_space()) return;
  recorder.add(wall.name + ".height", shape.height, dimension::length);
  recorder.add(wall.name + ".base_radius", shape.base_radius, dimension::length);
  recorder.add(wall.name + ".base_length", shape.base_length, dimension::length);
  recorder.add(wall.name + ".base_width", shape.base_width, dimension::length);
  recorder.add_angle(wall.name + ".cap_angle", shape.cap_angle);
}

}  // namespace

void record_dry_wall(Recorder& recorder, const Wall& wall) {
  record_angles(recorder, wall.name, {});
  record_drop(recorder, wall, {}, {}, {});
}

std::vector<ContactPoint> record_wetting(Recorder& recorder, const Wall& wall, const State& state,
                                         const Bodies& bodies, const FreeSurface& surface,
                                         const Model& model) {
  Line all_lines = find_contact_line(surface, wall, model);
  record_angles(recorder, wall.name, all_lines);

  const std::optional<HalfSpace> plane = wall.shape->half_space();
  std::optional<double> front;
  std::optional<double> rear;
  DropShape shape;
  if (const Body* drop = body_on(*wall.shape, bodies, state.particles)) {
    const auto body = static_cast<int>(drop - bodies.resolved.data());
    Line line = all_lines;
    std::erase_if(line, [&](const ContactPoint& point) { return point.body != body; });
    const std::optional<Vec3> heading = heading_of(*drop, *wall.shape, model.gravity(state.time));
    if (heading && !line.empty()) {
      front = furthest(line, *drop, *heading).angle;
      rear = furthest(line, *drop, -*heading).angle;
    }
    if (plane && stands_alone(*drop, wall, *plane, state.particles, model)) {
      shape = shape_of(*drop, *plane, line, heading, model.domain);
      shape.height = height_of(body, *plane, surface);
    }
  }
  record_drop(recorder, wall, front, rear, shape);
  return all_lines;
}

}  // namespace isph
