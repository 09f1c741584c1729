#include "schemes/sharp/transport/areas.hpp"

#include "schemes/sharp/constants.hpp"

namespace isph::sharp {
namespace {

/// A sheet that holds no markers still has two faces.
constexpr double sheet_area = 2;
constexpr float most_widening = 0.5F;

/// The tip of a sharp wedge has no room for particles, so its faces are given to those within a support of
/// it. `own` is the particle's distance from the face in question, and `other` that from the other face.
double with_tip(const Geometry& geometry, int a, double own, double other) {
  const double cosine = geometry.surface.band.normal[a].dot(geometry.walls.normal[a]);
  if (cosine <= 0) return 1;
  const double sine = std::sqrt(std::max(1 - cosine * cosine, 0.0));
  // A flatter surface is that of a film.
  const double is_wedge = std::clamp(2 * sine / least_wedge_sine - 1, 0.0, 1.0);
  if (is_wedge == 0) return 1;
  const double tip = std::max(least_clearance * (1 + cosine) / sine - diameter / 2, 0.0);
  const double beyond = std::clamp((other + own * cosine) / sine - tip, 0.0, support);
  return 1 + is_wedge * tip * 2 / support * (1 - beyond / support);
}

}  // namespace

double free_area(const Geometry& geometry, int a) {
  const Surface& surface = geometry.surface;
  const float depth = surface.band.depth[a];
  // The layers beneath a curved surface are smaller than it is.
  const double widening = std::clamp(depth * surface.band.mean_curvature[a], -most_widening, most_widening);
  return std::max(2 * surface.boundaries.gas_flux[a] * (1 + widening) *
                      with_tip(geometry, a, depth, geometry.walls.distance[a]),
                  sheet_area * (1 - surface.sums.resolved[a]));
}

double wetted_area(const Geometry& geometry, int a) {
  return 2 * geometry.surface.boundaries.wetted_flux[a].dot(geometry.walls.normal[a]) *
         with_tip(geometry, a, geometry.walls.distance[a], geometry.surface.band.depth[a]);
}

}  // namespace isph::sharp
