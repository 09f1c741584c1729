// What each particle needs to know of the walls, from their signed distances.
#include <cmath>

#include "schemes/sharp/workspace.hpp"

namespace isph::sharp {
namespace {

/// Returns false if the particle's cell of the wall field has yet to be tabulated.
bool sample_walls_at(Workspace& work, int a) {
  const Vec3 point = work.particles.position[a];
  const NearestWall nearest = work.walls.nearest(point);
  if (nearest.distance >= support) {
    work.wall_distance[a] = work.plane_distance[a] = support;
    work.wall_mass[a] = work.slip_length[a] = 0;
    work.wall_normal.set(a, Vec3::Zero());
    work.wall_flux.set(a, Vec3::Zero());
    return true;
  }
  const std::optional<EquivalentPlane> plane = work.walls.equivalent_plane(point, nearest);
  if (!plane) return false;
  const KernelIntegrals& integrals = work.integrals;
  const BeyondPlane solid = integrals.beyond_plane(plane->distance);
  // In a corner over half of the kernel may be solid, and the equivalent plane then lies behind the particle.
  const double behind = std::min(plane->distance, 0.0);
  const double mass = solid.mass + integrals.continuum_mass(behind) - 0.5;
  const double flux = solid.flux * integrals.continuum_flux(behind) / integrals.continuum_flux(0);
  work.wall_distance[a] = static_cast<float>(std::max(nearest.distance, least_wall_distance));
  work.wall_normal.set(a, nearest.wall->shape->normal(point));
  work.slip_length[a] = static_cast<float>(nearest.wall->slip_length);
  work.plane_distance[a] = static_cast<float>(plane->distance);
  work.wall_mass[a] = static_cast<float>(mass);
  work.wall_flux.set(a, flux * plane->direction);
  return true;
}

}  // namespace

void sample_walls(Workspace& work) {
  std::vector<int> waiting;
  parallel_for(work.particles.liquid_count(), [&](int a) {
    if (sample_walls_at(work, a)) return;
#pragma omp critical(isph_wall_cells)
    waiting.push_back(a);
  });
  if (waiting.empty()) return;
  std::vector<WallField::Cell> cells;
  cells.reserve(waiting.size());
  for (const int a : waiting) cells.push_back(WallField::cell_of(work.particles.position[a]));
  work.walls.tabulate(std::move(cells));
  parallel_for(static_cast<int>(waiting.size()), [&](int i) { sample_walls_at(work, waiting[i]); });
}

void find_contacts(Workspace& work) {
  parallel_for(work.particles.liquid_count(), [&](int a) {
    work.contact_height[a] = 2 * support;
    work.contact_cosine[a] = 0;
    work.contact_normal.set(a, Vec3::Zero());
    if (work.particles.surface[a] == 0 || work.wall_distance[a] >= support) return;

    // Follow the surface toward the wall. The normal there swings round a convex edge, which pins the line.
    const Vec3 marker = work.particles.position[a] + work.marker_offset[a];
    const Vec3 normal = work.marker_normal[a];
    Vec3 point = marker;
    NearestWall nearest = work.walls.nearest(point);
    Vec3 wall_normal = nearest.wall->shape->normal(point);
    for (int round = 0; round < 2; ++round) {
      const Vec3 downhill = normal.dot(wall_normal) * normal - wall_normal;
      point += (nearest.distance - layer_depth) / std::max(downhill.squaredNorm(), 0.1) * downhill;
      nearest = work.walls.nearest(point);
      wall_normal = nearest.wall->shape->normal(point);
    }
    work.contact_height[a] = static_cast<float>(nearest.distance + wall_normal.dot(marker - point));
    work.contact_cosine[a] = static_cast<float>(std::cos(nearest.wall->contact_angle));
    work.contact_normal.set(a, wall_normal);
  });
}

}  // namespace isph::sharp
