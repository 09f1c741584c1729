// Where the surface through each marker meets a wall, and at what angles it may.
#include <fmt/format.h>

#include <cmath>

#include "isph/core/errors.hpp"
#include "schemes/sharp/workspace.hpp"

namespace isph::sharp {
namespace {

/// The logarithm of the range of scales, below the particles', over which viscosity bends the surface.
double unresolved_scales(const Model::Wall& wall) {
  if (!wall.wetting || !wall.wetting->microscopic_length) return 0;
  const double resolved = contact_line_length + std::min(wall.slip_length, support);
  return std::max(0.0, std::log(resolved / *wall.wetting->microscopic_length));
}

struct AngleRange {
  double advancing;
  double receding;
};

/// The mean of a pattern between two points. A jump is found by halving, so the mean varies smoothly with
/// them.
template <class Pattern>
double mean_angle(const Pattern& pattern, const Vec3& from, const Vec3& to) {
  constexpr int most_halvings = 8;
  constexpr double small_change = 0.01;  // radians
  const auto mean = [&](const auto& self, double first, double share, double start, double end) -> double {
    if (!(std::abs(end - start) > small_change) || share <= 1.0 / (1 << most_halvings))
      return (start + end) / 2;
    const double middle = pattern(from + (first + share / 2) * (to - from));
    return (self(self, first, share / 2, start, middle) +
            self(self, first + share / 2, share / 2, middle, end)) /
           2;
  };
  return mean(mean, 0, 1, pattern(from), pattern(to));
}

/// NaN if the case's formulas give no angle. `across` is a unit vector along the wall and across the line.
AngleRange angles_at(const Workspace& work, int index, const Vec3& on_wall, const Vec3& across) {
  const Model::Wall& wall = work.model.walls[index];
  if (!wall.wetting) return {wall.contact_angle, wall.contact_angle};
  const auto blurred = [&](const auto& angle) {
    return mean_angle(
        [&](const Vec3& place) { return angle(work.solids.to_own_frame(index, place), work.time); },
        on_wall - pattern_blur * across, on_wall + pattern_blur * across);
  };
  const double advancing = blurred(wall.wetting->advancing);
  const double receding = wall.wetting->receding ? blurred(wall.wetting->receding) : advancing;
  if (!std::isfinite(advancing + receding)) return {NAN, NAN};
  return {std::clamp(advancing, 0.0, pi), std::clamp(std::min(receding, advancing), 0.0, pi)};
}

void bend_angles(Workspace& work, int a, int wall) {
  const double bending = 9 * (*work.line_speed)[a] * unresolved_scales(work.model.walls[wall]);
  const auto bend = [](float& cosine, double by) {
    if (by == 0) return;
    const double angle = std::acos(static_cast<double>(cosine));
    cosine = static_cast<float>(std::cos(std::clamp(std::cbrt(angle * angle * angle + by), 0.0, pi)));
  };
  float& advancing = work.contact_cosine[a];
  const bool has_range = work.pins && work.pins->receding_cosine[a] > advancing;
  bend(advancing, has_range ? std::max(bending, 0.0) : bending);
  if (work.pins) bend(work.pins->receding_cosine[a], has_range ? std::min(bending, 0.0) : bending);
}

void find_contact(Workspace& work, int a) {
  // Follow the surface toward the wall. The normal there swings round a convex edge, which pins the line.
  const Vec3 marker = work.particles.position[a] + work.marker_offset[a];
  const Vec3 normal = work.marker_normal[a];
  Vec3 point = marker;
  NearestWall nearest = work.solids.nearest(point);
  Vec3 wall_normal = work.solids.normal(nearest.wall, point);
  const auto descend_to = [&](double height) -> Vec3 {
    return point + down_surface(normal, wall_normal, nearest.distance - height);
  };
  for (int round = 0; round < 2; ++round) {
    point = descend_to(layer_depth);
    nearest = work.solids.nearest(point);
    wall_normal = work.solids.normal(nearest.wall, point);
    // A marker beside a thin wall must not read its other face.
    if (work.barrier != nullptr && wall_normal.dot(work.wall_normal[a]) < -opposite_faces &&
        wall_normal.dot((*work.barrier)[a]) < 0) {
      wall_normal = -wall_normal;
      nearest.distance = wall_normal.dot(point - work.particles.position[a]) + work.wall_distance[a];
    }
  }
  const Vec3 line = descend_to(0);
  const Vec3 on_wall = line - (nearest.distance + wall_normal.dot(line - point)) * wall_normal;
  const Vec3 across = (normal - normal.dot(wall_normal) * wall_normal).normalized();
  const AngleRange angles = angles_at(work, nearest.wall, on_wall, across);
  work.contact_height[a] = static_cast<float>(nearest.distance + wall_normal.dot(marker - point));
  work.contact_cosine[a] = static_cast<float>(std::cos(angles.advancing));
  work.contact_normal.set(a, wall_normal);
  if (work.pins) work.pins->receding_cosine[a] = static_cast<float>(std::cos(angles.receding));
  if (work.line_speed != nullptr) bend_angles(work, a, nearest.wall);
  if (!work.pins) return;
  const Workspace::Pins& pins = *work.pins;
  pins.cosine[a] = pins.angle[a] == 0 ? static_cast<float>(std::clamp(normal.dot(wall_normal), -1.0, 1.0))
                                      : std::cos(pins.angle[a]);
}

void require_finite_angles(const Workspace& work) {
  const auto varies = [](const Model::Wall& wall) { return wall.wetting.has_value(); };
  if (std::ranges::none_of(work.model.walls, varies)) return;
  const double failed = work.halo().max(
      [&](int a) { return std::isnan(work.contact_cosine[a]) ? work.nearest_wall[a] + 1 : 0; });
  if (failed == 0) return;
  throw SolverError(fmt::format("the contact angle on the wall '{}' is not finite",
                                work.model.walls[static_cast<std::size_t>(failed) - 1].name));
}

}  // namespace

void find_contacts(Workspace& work) {
  parallel_for(work.particles.liquid_count(), [&](int a) {
    work.contact_height[a] = 2 * support;
    work.contact_cosine[a] = 0;
    work.contact_normal.set(a, Vec3::Zero());
    if (work.pins) work.pins->receding_cosine[a] = work.pins->cosine[a] = 0;
    if (work.particles.surface[a] > 0 && work.nearest_wall[a] >= 0) find_contact(work, a);
  });
  require_finite_angles(work);
}

void measure_line_speeds(Workspace& work) {
  if (work.line_speed == nullptr || work.model.surface_tension == 0) return;
  Scalars& speed = *work.line_speed;
  parallel_for(work.particles.liquid_count(), [&](int a) {
    const int wall = work.nearest_wall[a];
    if (wall < 0 || work.band[a] == 0) {
      speed[a] = 0;
      return;
    }
    // A wedge that slides along the wall moves its surface outward by its speed times the sine of its angle.
    const Vec3 normal = work.particles.normal[a];
    const double sine = std::max(normal.cross(work.wall_normal[a]).norm(), least_wedge_sine);
    const Vec3 slide = work.particles.velocity[a] - work.solids.velocity(wall, work.particles.position[a]);
    const double outward = slide.dot(normal) + work.particles.depth[a] * work.thickening_rate[a];
    const double tension = work.tension == nullptr ? work.model.surface_tension : (*work.tension)[a];
    const double capillary_number = work.viscosity[a] * outward / sine / std::max(tension, 1e-3);
    // The angle acts back on the speed, the more strongly the more scales it stands for.
    const double rate = line_speed_gain / (1 + unresolved_scales(work.model.walls[wall]));
    speed[a] += static_cast<float>(rate * (capillary_number - speed[a]));
  });
}

}  // namespace isph::sharp
