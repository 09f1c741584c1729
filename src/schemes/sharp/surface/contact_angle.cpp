#include "schemes/sharp/surface/contact_angle.hpp"

#include <fmt/format.h>

#include <cmath>

#include "isph/core/errors.hpp"
#include "schemes/sharp/surface/convex_wall.hpp"

namespace isph::sharp {
namespace {

/// A pattern is averaged over this distance to either side of the line, which would chatter on a sharp jump.
constexpr double pattern_blur = 0.75;
/// A surface that runs nearly along its wall is followed no farther than one of this squared sine.
constexpr double least_squared_descent = 0.1;
/// The second round sees a wall that the first has come near to.
constexpr int descent_rounds = 2;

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
AngleRange angles_at(const Solids& solids, int index, const Vec3& on_wall, const Vec3& across, double time) {
  const Wall& wall = solids[index];
  if (!wall.wetting) return {wall.contact_angle, wall.contact_angle};
  const auto blurred = [&](const auto& angle) {
    return mean_angle([&](const Vec3& place) { return angle(solids.to_own_frame(index, place), time); },
                      on_wall - pattern_blur * across, on_wall + pattern_blur * across);
  };
  const double advancing = blurred(wall.wetting->advancing);
  const double receding = wall.wetting->receding ? blurred(wall.wetting->receding) : advancing;
  if (!std::isfinite(advancing + receding)) return {NAN, NAN};
  return {std::clamp(advancing, 0.0, pi), std::clamp(std::min(receding, advancing), 0.0, pi)};
}

struct Meeting {
  int wall;
  Vec3 point;
  Vec3 wall_normal;
  double marker_height;
};

/// Follows a marker's tangent plane toward the wall.
Meeting meet_wall(const Solids& solids, const WallFields& walls, const Markers& markers, int a,
                  const Vec3& position) {
  const Vec3 marker = position + markers.offset[a];
  const Vec3 normal = markers.normal[a];
  Vec3 point = marker;
  const auto nearest_to_point = [&]() -> NearestWall {
    constexpr double reach = 2 * support;
    const NearestWall found = solids.nearest(point, reach);
    if (found.distance < reach) return found;
    return {walls.nearest[a], solids.distance(walls.nearest[a], point, reach)};
  };
  NearestWall nearest = nearest_to_point();
  Vec3 wall_normal = solids.normal(nearest.wall, point);
  const auto descend_to = [&](double height) -> Vec3 {
    return point + down_surface(normal, wall_normal, nearest.distance - height);
  };
  for (int round = 0; round < descent_rounds; ++round) {
    point = descend_to(layer_depth);
    nearest = nearest_to_point();
    wall_normal = solids.normal(nearest.wall, point);
    // A marker beside a thin wall must not read its other face.
    if (wall_normal.dot(walls.normal[a]) < -opposite_faces && wall_normal.dot(walls.barrier[a]) < 0) {
      wall_normal = -wall_normal;
      nearest.distance = wall_normal.dot(point - position) + walls.distance[a];
    }
  }
  const Vec3 line = descend_to(0);
  return {nearest.wall, line - (nearest.distance + wall_normal.dot(line - point)) * wall_normal, wall_normal,
          nearest.distance + wall_normal.dot(marker - point)};
}

void require_finite_angles(const Contacts& contacts, const Halo& halo, const Solids& solids) {
  if (std::ranges::none_of(solids.all(), [](const Wall& wall) { return wall.wetting.has_value(); })) return;
  const double failed =
      halo.max([&](int a) { return std::isnan(contacts.advancing_cosine[a]) ? contacts.wall[a] + 1 : 0; });
  if (failed == 0) return;
  throw Impasse(fmt::format("the contact angle on the wall '{}' is not finite",
                            solids[static_cast<int>(failed) - 1].name));
}

}  // namespace

Vec3 down_surface(const Vec3& normal, const Vec3& wall_normal, double drop) {
  const Vec3 downhill = normal.dot(wall_normal) * normal - wall_normal;
  return drop / std::max(downhill.squaredNorm(), least_squared_descent) * downhill;
}

void find_contacts(Contacts& contacts, const Neighbors& neighbors, const Solids& solids,
                   const WallFields& walls, const Markers& markers, double time) {
  const Particles& particles = neighbors.particles();
  parallel_for(particles.liquid_count(), [&](int a) {
    Meeting meeting{
        .wall = -1, .point = Vec3::Zero(), .wall_normal = Vec3::Zero(), .marker_height = 2 * support};
    contacts.advancing_cosine[a] = contacts.receding_cosine[a] = 0;
    WallArc arc{Vec3::Zero(), Vec3::Zero(), 0};
    const Vec3 marker = particles.position[a] + markers.offset[a];
    const Vec3 normal = markers.normal[a];
    if (particles.surface[a] > 0 && walls.nearest[a] >= 0) {
      meeting = meet_wall(solids, walls, markers, a, particles.position[a]);
      const Vec3 across = (normal - normal.dot(meeting.wall_normal) * meeting.wall_normal).normalized();
      const AngleRange angles = angles_at(solids, meeting.wall, meeting.point, across, time);
      contacts.advancing_cosine[a] = static_cast<float>(std::cos(angles.advancing));
      contacts.receding_cosine[a] = static_cast<float>(std::cos(angles.receding));
      const double angle = (angles.advancing + angles.receding) / 2;
      if (std::isfinite(angle) &&
          is_convex_near(solids, meeting.wall, meeting.point, meeting.wall_normal, across)) {
        arc =
            find_wall_arc(solids, meeting.wall, particles.position[a], marker, normal, angle, walls.flux[a]);
        meeting.wall_normal = arc.normal;
        meeting.marker_height = arc.normal.dot(marker - arc.foot);
      }
    }
    contacts.wall[a] = meeting.wall;
    contacts.normal.set(a, meeting.wall_normal);
    contacts.height[a] = static_cast<float>(meeting.marker_height);
    contacts.curvature[a] = static_cast<float>(arc.curvature);
    contacts.foot.set(a, arc.curvature > 0 ? Vec3(arc.foot - marker) : Vec3::Zero());
  });
  require_finite_angles(contacts, neighbors.halo(), solids);
}

}  // namespace isph::sharp
