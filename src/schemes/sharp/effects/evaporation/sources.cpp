#include "schemes/sharp/effects/evaporation/sources.hpp"

#include "schemes/sharp/transport/areas.hpp"

namespace isph::sharp {
namespace {

/// Markers up to this height above a wall are of the last row, and those this much higher are not.
constexpr double last_row_height = 1;
constexpr double last_row_fade = 0.5;
/// A flatter surface belongs to a film, and leads to no line.
constexpr double least_tip_sine = 0.1;
/// Less is the fringe of the band.
constexpr double least_source_area = 1e-3;

}  // namespace

Sources find_sources(const Geometry& geometry) {
  const Surface& surface = geometry.surface;
  Sources sources;
  for (int a = 0; a < geometry.particles.liquid_count(); ++a) {
    const double area = std::max<double>(surface.sums.exposure[a], 1 - surface.sums.resolved[a]);
    if (area < least_source_area || free_area(geometry, a) == 0) continue;
    const auto add = [&](const Vec3& point, double share) {
      sources.all.push_back({point, share * area * geometry.particles.volume[a], geometry.bodies[a]});
      sources.owners.push_back(a);
    };
    const Vec3 normal = surface.band.normal[a];
    const Vec3 marker =
        geometry.particles.position[a] + surface.sums.resolved[a] * surface.band.depth[a] * normal;
    add(marker, 1);
    if (surface.contacts.wall[a] < 0) continue;
    const Vec3 up = surface.contacts.normal[a];
    const double height = surface.contacts.height[a];
    const double sine = normal.cross(up).norm();
    const double share = std::min((last_row_height - height) / last_row_fade + 1, 1.0);
    if (share <= 0 || sine < least_tip_sine || height <= 0) continue;
    // The surface steepens on its way down, as a cap does.
    const double bend = std::max(surface.band.mean_curvature[a] * normal.dot(up), 0.0);
    const double length = 2 * height / (sine + std::sqrt(sine * sine + 2 * bend * height));
    const Vec3 downhill = (normal.dot(up) * normal - up) / sine;
    // The marker itself stands for the first half spacing.
    const double rest = length - layer_depth;
    const int pieces = static_cast<int>(std::ceil(rest));
    for (int piece = 0; piece < pieces; ++piece) {
      const double way = layer_depth + (piece + 0.5) * rest / pieces;
      add(marker + way * downhill - bend / 2 * way * way * normal, share * rest / pieces);
    }
  }
  return sources;
}

}  // namespace isph::sharp
