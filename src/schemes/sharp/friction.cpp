// Each particle's viscosity, and the drag of the wall beside it.
#include <cmath>

#include "schemes/sharp/workspace.hpp"

namespace isph::sharp {
void find_friction(Workspace& work) {
  const double least_thin_viscosity = thin_viscosity * std::sqrt(work.model.surface_tension);
  parallel_for(work.particles.liquid_count(), [&](int a) {
    const double own = static_cast<float>(
        std::max(work.model.carreau ? thinned_viscosity(*work.model.carreau, work.strain_rate[a])
                                    : work.model.viscosity,
                 work.least_viscosity));
    const double thinness = std::clamp((0.6 - work.shepard[a]) / 0.15, 0.0, 1.0);
    const double viscosity =
        std::max(own, thinness * least_thin_viscosity) + jostling_viscosity * work.jostling[a];
    const int wall = work.nearest_wall[a];
    const BeyondPlane solid = wall < 0 ? BeyondPlane{} : work.integrals.beyond_plane(work.plane_distance[a]);
    const double wetted = work.wetted_share[a];
    const double present = work.viscous_moment[a] + wetted * solid.viscous_moment;
    work.viscosity[a] = static_cast<float>(own);
    work.pair_viscosity[a] = static_cast<float>(viscosity / std::max(0.3, present));

    // The solid stands for liquid whose velocity continues linearly to the wall's at the slip length.
    const double height = work.wall_distance[a];
    const double drag = 10 * viscosity * wetted;
    const double grip = wall < 0 ? 0 : height / (height + work.model.walls[wall].slip_length);
    // What that straight profile lacks of a curved one is in proportion to the particle's own viscous force.
    work.inertia[a] = static_cast<float>(1 - grip * wetted * solid.missed_curvature);
    work.tangential_drag[a] = static_cast<float>(drag * grip * solid.tangential_drag / height);
    work.normal_drag[a] = static_cast<float>(drag * solid.normal_drag / height);
  });
}

}  // namespace isph::sharp
