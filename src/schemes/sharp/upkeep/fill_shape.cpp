#include "schemes/sharp/upkeep/fill_shape.hpp"

#include <algorithm>
#include <cmath>

namespace isph::sharp {
namespace {

/// A marker is on a face of the shape if the distance rises by at least this along its normal, over such a
/// step.
constexpr double least_fill_slope = 0.5;
constexpr double fill_slope_step = 0.1;
/// The standard deviation of a body's heights is 0.3 on the lattice's staircase.
constexpr double most_height_scatter = 0.5;

}  // namespace

void aim_at_fill(Geometry& geometry, const Model& model) {
  if (model.fills.empty()) return;
  const auto distance = [&](const Vec3& point) {
    double least = HUGE_VAL;
    for (const ShapePtr& fill : model.fills) least = std::min(least, fill->distance(point));
    return least;
  };
  Surface& surface = geometry.surface;
  const int count = geometry.particles.liquid_count();
  std::vector<double> heights(count, NAN);
  parallel_for(count, [&](int a) {
    if (surface.sums.exposure[a] == 0) return;
    const Vec3 marker = geometry.particles.position[a] + surface.markers.offset[a];
    const double height = distance(marker);
    const double rise = distance(marker + fill_slope_step * surface.markers.normal[a]) - height;
    if (rise > least_fill_slope * fill_slope_step) heights[a] = height;
  });
  std::vector<Eigen::Array3d> sums;
  geometry.bodies.integrate(sums, Eigen::Array3d(0, 0, 0), [&](int a) {
    return std::isfinite(heights[a]) ? Eigen::Array3d(1, heights[a], heights[a] * heights[a])
                                     : Eigen::Array3d(0, 0, 0);
  });
  parallel_for(count, [&](int a) {
    if (!std::isfinite(heights[a])) return;
    const Eigen::Array3d means = sums[geometry.bodies[a]] / sums[geometry.bodies[a]][0];
    if (means[2] - means[1] * means[1] > most_height_scatter * most_height_scatter) return;
    surface.band.wrinkle[a] =
        static_cast<float>(std::clamp(heights[a] - means[1], -layer_depth, layer_depth));
  });
}

}  // namespace isph::sharp
