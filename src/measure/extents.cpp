#include <algorithm>
#include <cmath>

#include "isph/core/ranks.hpp"
#include "measure/outline.hpp"

namespace isph {
namespace {

/// In spacings. The first layer lies half as far from a wall that it wets.
constexpr double wetting_distance = 1;
/// Only particles this near to the outermost can mark the end of the liquid on a wall.
constexpr double outermost_band = 1.5;

Bounds of_all_ranks(const Bounds& own) {
  return ranks::combine(own, [](Bounds& all, const Bounds& next) { all.extend(next); });
}

/// Calls `visit` for the foot of each of these particles on each wall that it wets.
template <class Test, class Visit>
void for_each_foot(const Particles& particles, const Bodies& bodies, const Model& model,
                   const Test& is_wanted, const Visit& visit) {
  if (model.walls.empty()) return;
  for (const Body& body : bodies.resolved) {
    for (const int i : body.members) {
      const Vec3 position = particles.position[i];
      // One that faces the wall across a gap of gas is left to the fitted surface.
      const Vec3 facing = particles.surface[i] > 0.5 ? particles.normal[i] : Vec3::Zero();
      if (!is_wanted(position)) continue;
      for (const Wall& wall : model.walls) {
        const double distance = wall.shape->distance_within(position, wetting_distance);
        if (distance >= wetting_distance) continue;
        const Vec3 up = wall.shape->normal(position);
        if (facing.dot(up) > -0.5) visit(Vec3(position - distance * up));
      }
    }
  }
}

/// The liquid's box round its centroid, without images.
Bounds box_of(const Body& liquid, const std::vector<SurfacePoint>& rim, const Particles& particles,
              const Bodies& bodies, const Model& model) {
  Bounds centers;
  for (const Body& body : bodies.resolved) {
    for (const int i : body.members) centers.extend(liquid.offset(particles.position[i]));
  }
  centers = of_all_ranks(centers);
  // No free surface bounds the liquid where it lies against a wall.
  const auto is_outermost = [&](const Vec3& point) {
    const Vec3 arm = liquid.offset(point);
    const Vec3 depths = (arm - centers.min()).cwiseMin(centers.max() - arm);
    for (int axis = 0; axis < 3; ++axis) {
      const bool is_across = model.domain.is_section() && axis == 1;
      if (!liquid.spans[axis] && !is_across && depths[axis] < outermost_band) return true;
    }
    return false;
  };
  Bounds box = centers;
  for_each_foot(particles, bodies, model, is_outermost,
                [&](const Vec3& foot) { box.extend(liquid.offset(foot)); });
  for (const SurfacePoint& point : rim) {
    // The fitted surface runs on into a wall beside the contact line.
    const auto holds = [&](const Wall& wall) {
      return wall.shape->distance_within(point.position, 1) < -0.01;
    };
    if (!is_outermost(point.position) || std::ranges::any_of(model.walls, holds)) continue;
    box.extend(liquid.offset(point.position));
  }
  return of_all_ranks(box);
}

}  // namespace

void record_extents(Recorder& recorder, const Body* liquid, const std::vector<SurfacePoint>& rim,
                    const Particles& particles, const Bodies& bodies, const Model& model) {
  Vec3 low = Vec3::Constant(NAN);
  Vec3 high = low;
  if (liquid != nullptr && !bodies.resolved.empty()) {
    const Bounds box = box_of(*liquid, rim, particles, bodies, model);
    low = box.min();
    high = box.max();
    const bool is_round = model.domain.is_axisymmetric();
    if (is_round) high.y() = high.x();
    for (int axis = 0; axis < 3; ++axis) {
      if (liquid->mirrored[axis] || (is_round && axis < 2)) low[axis] = -high[axis];
      if (liquid->spans[axis]) low[axis] = high[axis] = NAN;
    }
    const Vec3 centroid = liquid->centroid_in(model.domain);
    low += centroid;
    high += centroid;
  }
  recorder.add_vector("extent", high - low, dimension::length);
  recorder.add_vector("min", low, dimension::length);
  recorder.add_vector("max", high, dimension::length);
}

}  // namespace isph
