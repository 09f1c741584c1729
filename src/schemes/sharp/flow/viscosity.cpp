#include "schemes/sharp/flow/viscosity.hpp"

#include <cmath>

#include "schemes/sharp/walls/kernel_integrals.hpp"

namespace isph::sharp {
namespace {

/// In a film or at a contact line, the viscosity is at least this times sqrt(density tension spacing). It
/// stands for the friction of flow too thin to resolve.
constexpr double thin_viscosity = 0.2;
/// That begins below this Shepard sum, and holds fully from this much less.
constexpr double thin_shepard = 0.6;
constexpr double thin_fade = 0.15;
/// Times the unresolved rate of strain, it is added to the viscosity.
constexpr double unresolved_viscosity = 0.3;
/// A particle that has less of its pairs than this makes up for no more.
constexpr double least_present_share = 0.3;

}  // namespace

void Viscosity::find_coefficients(const Solids& solids, const WallFields& walls, const Surface& surface,
                                  const Strain& strain, const Property<Scalars>& viscosity, double tension) {
  const KernelIntegrals& integrals = KernelIntegrals::instance();
  const double least_thin_viscosity = thin_viscosity * std::sqrt(tension);
  parallel_for(particles_.liquid_count(), [&](int a) {
    const double thinness = std::clamp((thin_shepard - surface.sums.shepard[a]) / thin_fade, 0.0, 1.0);
    const double effective = std::max<double>(viscosity[a], thinness * least_thin_viscosity) +
                             unresolved_viscosity * strain.unresolved_rate[a];
    const int wall = walls.nearest[a];
    const BeyondPlane solid = wall < 0 ? BeyondPlane{} : integrals.beyond_plane(walls.plane_distance[a]);
    const double wetted = surface.boundaries.wetted_share[a];
    const double present = surface.sums.viscous_moment[a] + wetted * solid.viscous_moment;
    pair_viscosity[a] = static_cast<float>(effective / std::max(least_present_share, present));

    // The solid stands for liquid whose velocity continues linearly to the wall's: at the wall for the normal
    // part, and at the slip length for the rest.
    const double height = walls.distance[a];
    const double drag = 2 * pair_force_factor * effective * wetted;
    const double no_slip = wall < 0 ? 0 : height / (height + solids[wall].slip_length);
    // What that straight profile lacks of a curved one is in proportion to the particle's own viscous force.
    inertia[a] = static_cast<float>(1 - no_slip * wetted * solid.missed_curvature);
    tangential_drag[a] = static_cast<float>(drag * no_slip * solid.tangential_drag / height);
    normal_drag[a] = static_cast<float>(drag * solid.normal_drag / height);
  });
}

}  // namespace isph::sharp
