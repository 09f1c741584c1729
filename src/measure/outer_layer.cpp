#include "measure/outer_layer.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "isph/core/parallel.hpp"
#include "isph/geometry/thin_face.hpp"
#include "measure/surroundings.hpp"

namespace isph {
namespace {

/// Lighter marks change a fit by less than its noise.
constexpr double least_mark = 0.05;
/// The radius in which a particle of a thick band looks for cover. Wider than the voids in clumped liquid.
constexpr double cover_reach = 3;
/// A neighbour within this angle of the outward direction covers a particle: cos(45 degrees).
constexpr double cover_cosine = 0.707;

/// The first moment of the weight (1 - r^2/reach^2)^2 over a half space at this distance.
double half_space_moment(double distance) {
  const double gap = std::max(0.0, 1 - std::pow(distance / cover_reach, 2));
  return pi / 24 * std::pow(cover_reach * gap, 4);
}

/// The direction in which a particle faces gas, if nothing covers it that way.
std::optional<Vec3> uncovered_direction(const Vec3& position,
                                        const std::vector<PointCloud::Neighbor>& neighbors,
                                        const Model& model) {
  Vec3 outward = Vec3::Zero();
  for (const auto& neighbor : neighbors) {
    const double closeness = 1 - neighbor.offset.squaredNorm() / (cover_reach * cover_reach);
    outward -= closeness * closeness * neighbor.offset;
  }
  for (const Wall& wall : model.walls) {
    const double distance = wall.shape->distance_within(position, cover_reach);
    if (distance < cover_reach) outward += half_space_moment(distance) * wall.shape->normal(position);
  }
  if (outward.norm() < half_space_moment(cover_reach / 2)) return std::nullopt;
  outward.normalize();

  const auto covers = [&](const PointCloud::Neighbor& neighbor) {
    const double ahead = neighbor.offset.dot(outward);
    return ahead > 0.3 && ahead > cover_cosine * neighbor.offset.norm();  // a clumped twin is no cover
  };
  const auto blocks = [&](const Wall& wall) {
    return wall.shape->distance_bound(position + 1.5 * outward) < 0;
  };
  if (std::ranges::any_of(neighbors, covers) || std::ranges::any_of(model.walls, blocks)) return std::nullopt;
  return outward;
}

void keep_uncovered(std::vector<OuterParticle>& band, const Particles& particles, const Bodies& bodies,
                    const Model& model) {
  if (!ranks::any(!band.empty())) return;
  std::vector<Vec3> liquid;
  for (const Body& body : bodies.resolved) {
    for (const int i : body.members) liquid.push_back(particles.position[i]);
  }
  const PointCloud cloud(
      with_surroundings(std::move(liquid), std::identity(), band, cover_reach, model.domain), model.domain,
      cover_reach);
  parallel_chunks(static_cast<int>(band.size()), [&](int begin, int end) {
    std::vector<PointCloud::Neighbor> neighbors;
    for (int i = begin; i < end; ++i) {
      cloud.find(band[i].position, cover_reach, neighbors);
      band[i].normal = uncovered_direction(band[i].position, neighbors, model).value_or(Vec3::Zero());
    }
  });
}

}  // namespace

std::vector<OuterParticle> find_outer_layer(const Particles& particles, const Bodies& bodies,
                                            const Model& model, SurfaceMarks marks) {
  std::vector<OuterParticle> layer;
  for (int body = 0; body < std::ssize(bodies.resolved); ++body) {
    for (const int i : bodies.resolved[body].members) {
      if (particles.surface[i] < least_mark) continue;
      const Vec3 normal = particles.normal[i].normalized();
      const double lift = particles.depth[i] > 0 ? particles.depth[i] - outer_layer_depth : 0;
      layer.push_back({i, body, particles.position[i] + lift * normal, normal, particles.surface[i]});
    }
  }
  if (marks == SurfaceMarks::thick_band) keep_uncovered(layer, particles, bodies, model);
  std::erase_if(layer, [](const OuterParticle& outer) { return outer.normal.isZero(); });
  parallel_for(static_cast<int>(layer.size()), [&](int i) {
    layer[i].side = side_of_walls(model.walls, particles.position[layer[i].index], FreeSurface::widest_fit);
  });
  return layer;
}

}  // namespace isph
