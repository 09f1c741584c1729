#include "measure/level.hpp"

#include <cmath>
#include <span>

#include "isph/core/ranks.hpp"

namespace isph {
namespace {

/// In spacings: between the samples of a line, and how far a patch speaks for the surface.
constexpr double sample_step = 0.25;
constexpr double level_reach = 2.2;

/// A point and a direction, as they are in the part that is simulated.
std::pair<Vec3, Vec3> in_simulated_part(Vec3 point, const Vec3& direction, const Domain& domain) {
  const Turn turn = domain.is_axisymmetric() ? Turn::into_section(point) : Turn();
  point = tiling_of(domain).fold(turn * point);
  Vec3 turned = turn * direction;
  for (int axis = 0; axis < 3; ++axis) {
    if (!domain.mirror[axis] || point[axis] >= domain.min[axis]) continue;
    point[axis] = 2 * domain.min[axis] - point[axis];
    turned[axis] = -turned[axis];
  }
  if (domain.is_planar()) point.y() = 0;
  return {point, turned};
}

}  // namespace

std::optional<double> level_along(const Vec3& from, const Vec3& to, const FreeSurface& surface,
                                  const Domain& domain) {
  const auto steps = static_cast<std::size_t>(std::ceil((to - from).norm() / sample_step));
  const Vec3 step = (to - from) / static_cast<double>(steps);
  std::vector<double> weights(steps + 1);
  std::vector<double> distances(steps + 1);
  for (std::size_t s = 0; s <= steps; ++s) {
    const auto [point, direction] = in_simulated_part(from + static_cast<double>(s) * step, step, domain);
    for (const int i : surface.own_near(point, level_reach)) {
      const OuterParticle& outer = surface.layer()[i];
      if (outer.normal.dot(direction) <= 0) continue;  // where the line enters
      const double closeness = 1 - (point - outer.position).squaredNorm() / (level_reach * level_reach);
      weights[s] += outer.weight * closeness * closeness;
      distances[s] += outer.weight * closeness * closeness * surface.patches()[i].at(point).distance;
    }
  }
  ranks::sum_each(std::span(weights));
  ranks::sum_each(std::span(distances));
  for (std::size_t s = steps; s-- > 0;) {
    if (weights[s] <= 0 || weights[s + 1] <= 0) continue;
    const double before = distances[s] / weights[s];
    const double after = distances[s + 1] / weights[s + 1];
    if (before < 0 && after >= 0) return (static_cast<double>(s) + before / (before - after)) * step.norm();
  }
  return std::nullopt;
}

}  // namespace isph
