#include "schemes/sharp/surface/boundaries.hpp"

#include <cmath>

#include "schemes/sharp/walls/kernel_integrals.hpp"

namespace isph::sharp {
namespace {

/// Keeps the distance to the contact line finite where the surface runs along the wall.
constexpr double least_squared_sine = 1e-3;
/// However the particles lie, an exposed one feels the surface's pressure. A flat surface gives 0.4.
constexpr double least_gas_flux = 0.1;
/// A larger error of density is one of the sums, and no reason to move particles faster.
constexpr double most_density_excess = 0.2;
/// A particle counts as at the line once this share of its wall is dry, and that wall as convex once its
/// equivalent plane is this much farther than its face.
constexpr double dry_share_at_line = 0.25;
constexpr double convex_setback = 0.05;

/// What the wetted part of the walls adds to a particle's sums.
struct WettedSolid {
  double mass;
  Vec3 flux;
};

/// `wetted` is for a plane. What a convex wall lacks of that lies beyond the line, and must not be left out
/// twice: the shifts would fill the seeming void, and carry particles over an edge that holds the line.
WettedSolid wetted_solid(const WallFields& walls, int a, const EdgeShares& wetted) {
  WettedSolid solid{wetted.mass * walls.mass[a], wetted.flux * walls.flux[a]};
  const double setback = walls.plane_distance[a] - walls.distance[a];
  if (wetted.flux >= 1 || setback <= 0) return solid;
  const BeyondPlane plane = KernelIntegrals::instance().beyond_plane(walls.distance[a]);
  const double share =
      std::min(1.0, (1 - wetted.flux) / dry_share_at_line) * std::min(1.0, setback / convex_setback);
  const Vec3 flux = std::min(wetted.flux * plane.flux, walls.flux[a].norm()) * walls.normal[a];
  return {std::lerp(solid.mass, std::min<double>(wetted.mass * plane.mass, walls.mass[a]), share),
          solid.flux + share * (flux - solid.flux)};
}

}  // namespace

void Boundaries::integrate(const WallFields& walls, const Support& sums, const Band& band) {
  const KernelIntegrals& integrals = KernelIntegrals::instance();
  parallel_for(particles_.liquid_count(), [&](int a) {
    const double nearness = band.nearness[a];
    const double depth = band.depth[a];
    const double height = walls.distance[a];
    const Vec3 normal = band.normal[a];
    const BeyondPlane gas = nearness > 0 ? integrals.beyond_plane(depth) : BeyondPlane{};
    EdgeShares free{1, 1};
    EdgeShares wetted{1, 1};
    if (nearness > 0 && height < support) {
      // Each face counts only up to the line, which lies this far along it from the particle's foot.
      const double cosine = normal.dot(walls.normal[a]);
      const double sine = std::sqrt(std::max(1 - cosine * cosine, least_squared_sine));
      free = integrals.edge_shares(depth, (height + depth * cosine) / sine);
      wetted = integrals.edge_shares(height, (depth + height * cosine) / sine);
      wetted = {std::lerp(1, wetted.mass, nearness), std::lerp(1, wetted.flux, nearness)};
    }
    const auto [wall_mass, wall_flux] = wetted_solid(walls, a, wetted);
    const Vec3 deficit = wall_flux - sums.first_moment[a];
    const double total_curvature = 2 * band.mean_curvature[a];
    const double gas_mass = nearness * free.mass * (gas.mass + total_curvature * gas.curved_mass);
    const double tabulated_gas_flux = nearness * free.flux * gas.flux;
    const double resolved = sums.resolved[a];

    wetted_share[a] = static_cast<float>(wetted.flux);
    wetted_flux.set(a, wall_flux);
    if (edge_flux.field() != nullptr) edge_flux.vary().set(a, wall_flux - wetted.flux * walls.flux[a]);
    gas_flux[a] =
        static_cast<float>(nearness * std::max(deficit.dot(normal), least_gas_flux * sums.exposure[a]));
    density_descent.set(a, resolved * (deficit - tabulated_gas_flux * normal));
    const double excess = sums.shepard[a] + gas_mass + wall_mass - 1;
    density_excess[a] =
        static_cast<float>(resolved * std::clamp(excess, -most_density_excess, most_density_excess));
  });
}

}  // namespace isph::sharp
