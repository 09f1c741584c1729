#include "schemes/sharp/walls/wall_fields.hpp"

#include <algorithm>

namespace isph::sharp {
namespace {

/// Returns false if a table of the walls has yet to be filled there.
bool sample_walls_at(WallFields& walls, const Solids& solids, const Domain& domain, int a,
                     const Vec3& point) {
  const std::optional<SolidSample> solid = solids.sample(point);
  if (!solid) return false;
  const auto [wall, distance] = solid->nearest;
  // The facets of a mesh and the cells of a table lean out of a section, and would drive a swirl.
  const Vec3 kept(1, domain.is_section() ? 0 : 1, 1);
  walls.nearest[a] = wall;
  walls.distance[a] = static_cast<float>(std::clamp(distance, least_wall_distance, support));
  const Vec3 normal = wall < 0 ? Vec3::Zero() : solids.normal(wall, point);
  walls.normal.set(a, domain.is_section() ? normal.cwiseProduct(kept).normalized() : normal);
  walls.plane_distance[a] = static_cast<float>(solid->plane_distance);
  walls.mass[a] = static_cast<float>(solid->mass);
  walls.flux.set(a, solid->flux.cwiseProduct(kept));
  if (walls.barrier.field() != nullptr) walls.barrier.vary().set(a, solid->barrier);
  if (walls.moving_wall.field() != nullptr) {
    walls.moving_wall.vary()[a] =
        solid->moving_count > 1 ? WallFields::several_move : static_cast<float>(solid->moving_wall);
    walls.moving_flux.vary().set(a, solid->moving_flux);
  }
  return true;
}

/// Zeroes the weights of a block's pairs of which each lies beyond the middle of the other's thin wall.
void part_block(const Vectors& barrier, const VectorField<double>& position, Neighbors::Batch& batch,
                const Neighbors::Block& block) {
  for (int lane = 0; lane < block.count; ++lane) {
    const int a = block.first + lane;
    const Vec3 own = barrier[a];
    if (own.isZero(0)) continue;
    for (int entry = block.neighbors.begin; entry < block.neighbors.solids; ++entry) {
      const int b = batch.neighbors[entry];
      const Vec3 r = position[b] - position[a];
      if (r.dot(own) < -1 && r.dot(barrier[b]) > 1) batch.weights_of(entry)[lane] = 0;
    }
  }
}

}  // namespace

WallFields::WallFields(Particles& particles, const Solids& solids) : FieldOwner(particles) {
  if (std::ranges::any_of(solids.all(), [](const Wall& wall) { return !wall.shape->half_space(); }))
    barrier.vary();
  moving_wall.uniform = none_moves;
  if (!solids.any_moves()) return;
  moving_wall.vary();
  moving_flux.vary();
}

void sample_walls(WallFields& walls, Solids& solids, Neighbors& neighbors) {
  const VectorField<double>& position = neighbors.particles().position;
  const auto sample = [&](int a) {
    return sample_walls_at(walls, solids, neighbors.halo().domain(), a, position[a]);
  };
  const std::vector<int> waiting =
      parallel_collect<int>(neighbors.particles().liquid_count(), [&](int a, std::vector<int>& found) {
        if (!sample(a)) found.push_back(a);
      });
  if (!waiting.empty()) {
    std::vector<Vec3> points;
    points.reserve(waiting.size());
    for (const int a : waiting) points.push_back(position[a]);
    solids.tabulate(points);
    parallel_for(static_cast<int>(waiting.size()), [&](int i) { sample(waiting[i]); });
  }
  const Vectors* barrier = walls.barrier.field();
  if (barrier == nullptr) return;
  neighbors.halo().refresh(*barrier);
  neighbors.edit_weights([&](Neighbors::Batch& batch) {
    for (const Neighbors::Block& block : batch.blocks) part_block(*barrier, position, batch, block);
  });
}

}  // namespace isph::sharp
