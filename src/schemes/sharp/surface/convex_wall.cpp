#include "schemes/sharp/surface/convex_wall.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "schemes/sharp/surface/contact_angle.hpp"

namespace isph::sharp {
namespace {

/// An edge is looked for this far from the line, and counts if the wall falls away by more than this.
constexpr double edge_reach = 1.3;
constexpr double least_fall = 1e-3;
/// The wall's direction from the particle is found from differences over this along each axis.
constexpr double direction_step = 0.3;
/// The arc is read from this far off the wall, where roughness below the spacing has faded, in such steps.
constexpr double probe_height = 1;
constexpr double probe_step = 0.5;
/// Uneven, so that no period of roughness fits them all.
constexpr std::array<double, 5> probe_places{-0.85, -probe_step, 0, probe_step, 1.15};
/// In radians from that direction. Far from its angle, a surface would send the probe into the wall.
constexpr double most_probe_turn = pi / 3;
constexpr double most_wall_curvature = 20;
/// Over a convex wall no second difference of the distance is negative. At minus this the wall is rough.
constexpr double rough_hollow = 0.05;
constexpr double least_denominator = 1e-9;

/// The wall's distance at the `probe_places` along a line.
struct Profile {
  std::array<double, 5> distances;

  [[nodiscard]] double bend(int point) const {
    const double share =
        (probe_places[point] - probe_places[point - 1]) / (probe_places[point + 1] - probe_places[point - 1]);
    return 2 * (std::lerp(distances[point - 1], distances[point + 1], share) - distances[point]);
  }
  [[nodiscard]] double hollow() const { return -std::min({bend(1), bend(2), bend(3), 0.0}); }
  /// Of the circle that has the middle three distances.
  [[nodiscard]] double curvature() const {
    const auto squared = [&](int point) { return distances[point] * distances[point]; };
    const double rest = 2 * probe_step * probe_step - (squared(1) + squared(3) - 2 * squared(2));
    return std::max(2 * bend(2) / std::max(rest, least_denominator), 0.0);
  }
  /// In the middle, of a circle of this curvature.
  [[nodiscard]] double slope(double circle_curvature) const {
    return (distances[3] - distances[1]) / (2 * probe_step) *
           (1 + circle_curvature * std::abs(distances[3] + distances[1]) / 2) /
           (1 + circle_curvature * std::abs(distances[2]));
  }
};

}  // namespace

bool is_convex_near(const Solids& solids, int wall, const Vec3& point, const Vec3& normal,
                    const Vec3& across) {
  if (solids[wall].shape->half_space()) return false;
  const Vec3 along = normal.cross(across);
  return std::ranges::any_of(std::array<Vec3, 4>{across, -across, along, -along}, [&](const Vec3& side) {
    return solids.distance(wall, point + layer_depth * normal + edge_reach * side, support) >
           layer_depth + least_fall;
  });
}

WallArc find_wall_arc(const Solids& solids, int wall, const Vec3& particle, const Vec3& marker,
                      const Vec3& normal, double angle, const Vec3& envelope) {
  const auto distance = [&](const Vec3& point) { return solids.distance(wall, point, 2 * support); };
  Vec3 up = Vec3::Zero();
  for (const Vec3& corner : {Vec3(1, 1, 1), Vec3(1, -1, -1), Vec3(-1, 1, -1), Vec3(-1, -1, 1)})
    up += distance(particle + direction_step * corner) * corner;
  // The differences cancel in the middle of a slot.
  up = up.squaredNorm() > least_denominator ? up.normalized() : solids.normal(wall, particle);
  const Vec3 line = marker + down_surface(normal, up, distance(particle) + up.dot(marker - particle));
  Vec3 outward = normal - normal.dot(up) * up;
  outward = outward.squaredNorm() > least_denominator ? outward.normalized() : up.unitOrthogonal();

  // The probe goes along the normal of a wall on which this surface would rest. If an edge can hold the line,
  // the probe's nearest point is thus that edge.
  const double turn =
      std::clamp(std::acos(std::clamp(normal.dot(up), -1.0, 1.0)) - angle, -most_probe_turn, most_probe_turn);
  const Vec3 lift = std::cos(turn) * up + std::sin(turn) * outward;
  const Vec3 across = std::cos(turn) * outward - std::sin(turn) * up;
  const Vec3 along = up.cross(outward);
  const Vec3 probe = line + probe_height * lift;
  const double height = distance(probe);
  const auto profile = [&](const Vec3& direction) {
    const auto at = [&](int point) { return distance(probe + probe_places[point] * direction); };
    return Profile{{at(0), at(1), height, at(3), at(4)}};
  };
  const Profile crosswise = profile(across);
  const Profile lengthwise = profile(along);

  const double roughness = std::min(std::max(crosswise.hollow(), lengthwise.hollow()) / rough_hollow, 1.0);
  const double curvature =
      (1 - roughness) * std::min(crosswise.curvature(), 1 / (1 / most_wall_curvature + roughness));
  const Vec3 tilt = crosswise.slope(curvature) * across + lengthwise.slope(0) * along;
  const Vec3 on_arc = (tilt + std::sqrt(std::max(1 - tilt.squaredNorm(), 0.0)) * lift).normalized();
  const Vec3 wall_normal =
      ((1 - roughness) * on_arc + roughness * (envelope.isZero(0) ? up : envelope.normalized())).normalized();
  return {probe - height * wall_normal, wall_normal, curvature};
}

}  // namespace isph::sharp
