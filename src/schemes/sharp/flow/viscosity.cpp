#include "schemes/sharp/flow/viscosity.hpp"

#include <cmath>

#include "schemes/sharp/walls/kernel_integrals.hpp"

namespace isph::sharp {
namespace {

/// Times the unresolved rate of strain, it is added to the viscosity.
constexpr double unresolved_viscosity = 0.3;
/// A particle that has less of its pairs than this makes up for no more.
constexpr double least_present_share = 0.3;

/// The share of a particle's pairs that the gas lacks, for each unit of its flux, over the layers beneath it.
double lack_per_gas_flux(const KernelIntegrals& integrals) {
  double lack = 0;
  double flux = 0;
  for (int layer = 0; layer < support; ++layer) {
    const BeyondPlane gas = integrals.beyond_plane(layer_depth + layer);
    lack += gas.viscous_moment;
    flux += gas.flux;
  }
  return lack / flux;
}

struct DraggingWall {
  int index;
  double distance;
  double plane_distance;
  Vec3 normal;
  /// Of it, the part that drags.
  double share;
};

DraggingWall dragging_wall(const WallFields& walls, const Surface& surface, int a) {
  DraggingWall wall{walls.nearest[a], walls.distance[a], walls.plane_distance[a], walls.normal[a],
                    surface.boundaries.wetted_share[a]};
  const Openings* openings = surface.openings.get();
  if (openings == nullptr || openings->flux[a] == 0) return wall;
  if (openings->side[a] >= 0) {
    return {openings->side[a], openings->side_distance[a], openings->side_plane_distance[a],
            openings->side_normal[a], wall.share};
  }
  wall.share *= 1 - openings->share[a];
  return wall;
}

}  // namespace

void Viscosity::find_coefficients(const Solids& solids, const WallFields& walls, const Surface& surface,
                                  const Strain& strain, const Property<Scalars>& viscosity) {
  const KernelIntegrals& integrals = KernelIntegrals::instance();
  const double lack_per_flux = lack_per_gas_flux(integrals);
  const Openings* openings = surface.openings.get();
  if (openings != nullptr) {
    drag_normal.vary();
    opening_drag.vary();
  }
  parallel_for(particles_.liquid_count(), [&](int a) {
    const double effective = viscosity[a] + unresolved_viscosity * strain.unresolved_rate[a];
    const DraggingWall dragging = dragging_wall(walls, surface, a);
    const auto& [wall, height, plane_distance, normal, wetted] = dragging;
    const BeyondPlane solid = wall < 0 ? BeyondPlane{} : integrals.beyond_plane(plane_distance);
    double gas_flux = surface.boundaries.gas_flux[a];
    gas_side.set(a, gas_flux * surface.band.normal[a]);
    if (openings != nullptr) {
      // Its pairs are made up for as the gas's are, and liquid passes it at a right angle.
      const BeyondPlane beyond = integrals.beyond_plane(openings->height[a]);
      const double share = openings->share[a];
      gas_flux += share * beyond.flux;
      gas_side.set(a, gas_side[a] + share * beyond.flux * openings->normal[a]);
      const double drag =
          2 * pair_force_factor * effective * share * beyond.tangential_drag / openings->height[a];
      opening_drag.vary().set(a, std::sqrt(drag) * openings->normal[a]);
      drag_normal.vary().set(a, normal);
    }
    const double present =
        surface.sums.viscous_moment[a] + wetted * solid.viscous_moment + lack_per_flux * gas_flux;
    pair_viscosity[a] = static_cast<float>(effective / std::max(least_present_share, present));

    // The solid stands for liquid whose velocity continues linearly to the wall's: at the wall for the normal
    // part, and at the slip length for the rest.
    const double drag = 2 * pair_force_factor * effective * wetted;
    const double sliding_drag =
        wall_viscosity.field() != nullptr ? 2 * pair_force_factor * wall_viscosity[a] * wetted : drag;
    const double no_slip = wall < 0 ? 0 : height / (height + solids[wall].slip_length);
    // What that straight profile lacks of a curved one is in proportion to the particle's own viscous force.
    inertia[a] = static_cast<float>(1 - no_slip * wetted * solid.missed_curvature);
    tangential_drag[a] = static_cast<float>(sliding_drag * no_slip * solid.tangential_drag / height);
    normal_drag[a] = static_cast<float>(drag * solid.normal_drag / height);
  });
}

}  // namespace isph::sharp
