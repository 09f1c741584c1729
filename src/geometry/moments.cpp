#include "isph/geometry/moments.hpp"

#include <algorithm>

namespace isph {
namespace {

/// Calls `visit(cell, distance)` for cells that together hold all of a shape in a box. Those that the
/// surface may cut are no larger than `pitch`.
template <class Visit>
void for_each_solid_cell(const Shape& shape, const Bounds& cell, const Vec3& pitch, const Visit& visit) {
  const Vec3 sizes = pitch.array().isInf().select(0, cell.sizes());
  const double reach = sizes.norm();
  const double distance = shape.distance_within(cell.center(), reach);
  if (distance >= reach) return;
  int axis = 0;
  if (distance <= -reach || sizes.cwiseQuotient(pitch).maxCoeff(&axis) <= 1) return visit(cell, distance);
  Bounds low = cell;
  Bounds high = cell;
  low.max()[axis] = high.min()[axis] = cell.center()[axis];
  for_each_solid_cell(shape, low, pitch, visit);
  for_each_solid_cell(shape, high, pitch, visit);
}

}  // namespace

Moments moments_of(const Shape& shape, const Bounds& box, const std::array<bool, 3>& is_uniform) {
  constexpr double cells_across = 40;
  Vec3 pitch = box.sizes() / cells_across;
  for (int axis = 0; axis < 3; ++axis) {
    if (is_uniform[axis]) pitch[axis] = HUGE_VAL;
  }
  Moments sums;
  for_each_solid_cell(shape, box, pitch, [&](const Bounds& cell, double distance) {
    const Vec3 sizes = cell.sizes();
    double share = 1;
    if (distance > -sizes.norm()) {
      const double depth =
          pitch.array().isInf().select(0, sizes).cwiseProduct(shape.normal(cell.center())).norm();
      share = std::clamp(0.5 - distance / std::max(depth, 1e-3 * sizes.minCoeff()), 0.0, 1.0);
    }
    const double volume = share * sizes.prod();
    const Vec3 arm = cell.center() - box.center();
    sums.volume += volume;
    sums.centroid += volume * arm;
    sums.spread += volume * (arm * arm.transpose() + Mat3(sizes.cwiseAbs2().asDiagonal()) / 12);
  });
  if (sums.volume == 0) return {};
  const Vec3 arm = sums.centroid / sums.volume;
  return {sums.volume, box.center() + arm, sums.spread - sums.volume * arm * arm.transpose()};
}

std::vector<Vec3> points_on(const Shape& shape, const Bounds& box, double pitch) {
  std::vector<Vec3> points;
  const Vec3 flat = (box.sizes().array() > 0).cast<double>();
  for_each_solid_cell(shape, box, Vec3::Constant(pitch), [&](const Bounds& cell, double distance) {
    // From outside, the nearest point may be on an edge.
    if (distance < 0 || distance > cell.sizes().maxCoeff()) return;
    points.emplace_back(cell.center() - distance * shape.normal(cell.center()).cwiseProduct(flat));
  });
  return points;
}

}  // namespace isph
