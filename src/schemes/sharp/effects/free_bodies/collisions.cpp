#include "schemes/sharp/effects/free_bodies/collisions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "isph/core/errors.hpp"
#include "schemes/sharp/upkeep/move.hpp"

namespace isph::sharp {
namespace {

/// Two bodies close no wider gap in a step.
constexpr double watched_gap = 3 * travel_step;
/// Points of one pair of walls, beside the nearest. They are as far apart as can be.
constexpr int spread_touches = 8;
/// An overlap beyond this is pushed out, by this share in a step, and is the end of the run from this.
constexpr double allowed_overlap = 0.02;
constexpr double overlap_gain = 0.2;
constexpr double most_overlap = 1;
/// Faces that oppose each other by this cosine do not squeeze a particle out, and so rest on it.
constexpr double pinching_cosine = 0.985;
constexpr double particle_room = 2 * least_wall_distance + allowed_overlap;
constexpr int most_contact_sweeps = 200;
/// In spacings for each step.
constexpr double contact_tolerance = 1e-7;

/// A wall, or the mirror plane of an axis.
struct Obstacle {
  const Geometry& geometry;
  int wall;
  int axis;
  Tiling tiling = tiling_of(geometry.domain());

  [[nodiscard]] double distance(const Vec3& point, double reach) const {
    return wall < 0 ? point[axis] - geometry.domain().min[axis]
                    : geometry.solids.distance(wall, tiling.fold(point), reach);
  }
  [[nodiscard]] Vec3 normal(const Vec3& point) const {
    return wall < 0 ? Vec3(Vec3::Unit(axis)) : geometry.solids.normal(wall, tiling.fold(point));
  }
};

/// Slides a point of a body's face to where the gap is least.
Vec3 nearest_point(const Obstacle& obstacle, const RigidBody& body, Vec3 point) {
  constexpr int rounds = 12;
  const Solids& solids = obstacle.geometry.solids;
  double gap = obstacle.distance(point, support);
  double stride = body.radius;
  for (int round = 0; round < rounds; ++round) {
    const Vec3 own = solids.normal(body.wall, point);
    const Vec3 other = obstacle.normal(point);
    Vec3 trial = point - stride * (other - other.dot(own) * own);
    trial -= solids.distance(body.wall, trial, HUGE_VAL) * solids.normal(body.wall, trial);
    const double trial_gap = obstacle.distance(trial, support);
    if (trial_gap < gap && std::abs(solids.distance(body.wall, trial, 1)) < allowed_overlap / 10) {
      std::tie(point, gap) = std::pair(trial, trial_gap);
    } else {
      stride /= 2;
    }
  }
  return point;
}

}  // namespace

Collisions::Touch Collisions::touch_at(const Solids& solids, int body, int other, const Vec3& point,
                                       const Vec3& normal, double gap) {
  const auto friction_of = [&](int wall) {
    const std::optional<Motion>& motion = solids[wall].motion;
    return motion && motion->free ? motion->free->friction : HUGE_VAL;
  };
  if (other < 0)
    return {body, other, false, solids.arm(body, point), Vec3::Zero(), Vec3::Zero(), normal, gap, 0};
  return {body,
          other,
          solids[other].is_free(),
          solids.arm(body, point),
          solids.arm(other, point),
          solids.velocity(other, point),
          normal,
          gap,
          std::min(friction_of(body), friction_of(other))};
}

void Collisions::find_touches(const Geometry& geometry, const RigidBody& body, int other, int mirror_axis,
                              std::vector<Touch>& found) {
  const Solids& solids = geometry.solids;
  const Obstacle obstacle{geometry, other, mirror_axis};
  const Vec3& center = solids.center(body.wall);
  const double reach = body.radius + watched_gap;
  if (obstacle.distance(center, reach) >= reach) return;
  std::vector<std::pair<double, Vec3>> near;
  for (const Vec3& arm : body.points) {
    const Vec3 point = center + solids.pose(body.wall).linear() * arm;
    const double gap = obstacle.distance(point, watched_gap);
    if (gap < watched_gap) near.emplace_back(gap, point);
  }
  if (near.empty()) return;

  std::vector<Vec3> chosen;
  const auto room_of = [&](const Vec3& point) {
    double room = HUGE_VAL;
    for (const Vec3& taken : chosen) room = std::min(room, (taken - point).norm());
    return room;
  };
  const auto choose = [&](const Vec3& point) {
    if (room_of(point) < layer_depth) return;
    chosen.push_back(point);
    found.push_back(
        touch_at(solids, body.wall, other, point, obstacle.normal(point), obstacle.distance(point, support)));
  };
  choose(nearest_point(obstacle, body, std::ranges::min(near, {}, &std::pair<double, Vec3>::first).second));
  for (int i = 0; i < spread_touches; ++i) {
    // A point that is nearer than the others may be the one that bears the body.
    const Vec3 point = std::ranges::max(near, {}, [&](const auto& one) {
                         return room_of(one.second) * (2 * watched_gap - std::max(one.first, 0.0));
                       }).second;
    choose(nearest_point(obstacle, body, point));
    choose(point);
  }
}

std::vector<Collisions::Touch> Collisions::find_pinched(const Geometry& geometry) {
  const Solids& solids = geometry.solids;
  const double reach = particle_room + travel_step;
  return ranks::gather_to_all(parallel_collect<Touch>(geometry.particles.liquid_count(), [&](int a,
                                                                                             auto& found) {
    if (geometry.walls.distance[a] >= reach || geometry.walls.moving_wall[a] == WallFields::none_moves)
      return;
    const Vec3 point = geometry.particles.position[a];
    const int nearest = geometry.walls.nearest[a];
    solids.for_each_near(point, reach, [&](int wall) {
      if (wall == nearest || !(solids[wall].is_free() || solids[nearest].is_free())) return;
      const double width = solids.distance(nearest, point, reach) + solids.distance(wall, point, reach);
      if (width >= reach || solids.normal(wall, point).dot(geometry.walls.normal[a]) > -pinching_cosine)
        return;
      const auto [body, other] = solids[wall].is_free() ? std::pair(wall, nearest) : std::pair(nearest, wall);
      found.push_back(touch_at(solids, body, other, point, solids.normal(other, point),
                               std::max(width - particle_room, 0.0)));
    });
  }));
}

void Collisions::find(const Geometry& geometry, std::span<const RigidBody> bodies) {
  const Solids& solids = geometry.solids;
  std::vector<std::vector<Touch>> found(bodies.size());
  for_each_batch(bodies.size(), [&](int i) {
    const RigidBody& body = bodies[i];
    std::vector<int> others;
    solids.for_each_near(tiling_of(geometry.domain()).fold(solids.center(body.wall)),
                         body.radius + watched_gap, [&](int wall) { others.push_back(wall); });
    std::ranges::sort(others);
    others.erase(std::unique(others.begin(), others.end()), others.end());
    for (const int other : others) {
      if (other != body.wall) find_touches(geometry, body, other, 0, found[i]);
    }
    for (int axis = 0; axis < 3; ++axis) {
      if (geometry.domain().mirror[axis] && !body.free.is_cut[axis])
        find_touches(geometry, body, -1, axis, found[i]);
    }
  });
  touches_ = find_pinched(geometry);
  for (const std::vector<Touch>& part : found) touches_.insert(touches_.end(), part.begin(), part.end());
  for (const Touch& touch : touches_) {
    if (touch.gap > -most_overlap) continue;
    throw Impasse(
        fmt::format("the free body '{}' has no room: it is pressed into {}", solids[touch.body].name,
                    touch.other < 0 ? "its mirror image" : fmt::format("'{}'", solids[touch.other].name)));
  }
}

void Collisions::resolve(std::span<Screw> velocities, std::span<const Matrix6> mobilities, double dt) {
  const auto slip_of = [&](const Touch& touch) -> Vec3 {
    return velocity_at(velocities[touch.body], touch.arm) -
           (touch.other_is_free ? velocity_at(velocities[touch.other], touch.other_arm)
                                : touch.other_velocity);
  };
  const auto give_along = [&](const Touch& touch, const Vec3& direction) {
    const Screw own = screw_of(direction, touch.arm);
    const Screw other = screw_of(direction, touch.other_arm);
    return own.dot(mobilities[touch.body] * own) +
           (touch.other_is_free ? other.dot(mobilities[touch.other] * other) : 0);
  };
  for (int sweep = 0; sweep < most_contact_sweeps; ++sweep) {
    double greatest = 0;
    const auto push = [&](Touch& touch, const Vec3& impulse, double give) {
      touch.impulse += impulse;
      velocities[touch.body] += mobilities[touch.body] * screw_of(impulse, touch.arm);
      if (touch.other_is_free)
        velocities[touch.other] -= mobilities[touch.other] * screw_of(impulse, touch.other_arm);
      greatest = std::max(greatest, give * impulse.norm());
    };
    for (Touch& touch : touches_) {
      const Vec3& normal = touch.normal;
      const double least =
          touch.gap > 0 ? -touch.gap / dt : overlap_gain * std::max(-touch.gap - allowed_overlap, 0.0) / dt;
      const double lack = least - slip_of(touch).dot(normal);
      if (lack <= 0 && touch.impulse.isZero(0)) continue;
      const double give = give_along(touch, normal);
      // A body that is locked across a contact cannot answer it.
      if (give <= 1e-6 * mobilities[touch.body].diagonal().head<3>().sum()) continue;
      const double before = touch.impulse.dot(normal);
      const double pressing = std::max(before + lack / give, 0.0);
      push(touch, (pressing - before) * normal, give);

      const Vec3 across = normal.unitOrthogonal();
      const double sideways = give_along(touch, across) + give_along(touch, normal.cross(across));
      if (!(sideways > 0)) continue;
      const Vec3 held = touch.impulse - touch.impulse.dot(normal) * normal;
      const Vec3 slip = slip_of(touch);
      const Vec3 wanted = held - (slip - slip.dot(normal) * normal) / sideways;
      push(touch, std::min(wanted.norm(), touch.friction * pressing) * wanted.normalized() - held, sideways);
    }
    if (greatest * dt < contact_tolerance) return;
  }
}

void Collisions::add_holds(std::span<Matrix6> holds) const {
  for (const Touch& touch : touches_) {
    const double pressing = touch.impulse.dot(touch.normal);
    if (touch.other_is_free || !(pressing > 0)) continue;
    const bool sticks = (touch.impulse - pressing * touch.normal).norm() < 0.99 * touch.friction * pressing;
    const Vec3 across = touch.normal.unitOrthogonal();
    const std::array<Vec3, 3> directions{touch.normal, across, touch.normal.cross(across)};
    for (const Vec3& direction : std::span(directions).first(sticks ? 3 : 1))
      holds[touch.body] += screw_of(direction, touch.arm) * screw_of(direction, touch.arm).transpose();
  }
}

bool Collisions::any_is_held() const {
  return std::ranges::any_of(
      touches_, [](const Touch& touch) { return !touch.other_is_free && !touch.impulse.isZero(0); });
}

}  // namespace isph::sharp
