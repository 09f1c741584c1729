// The share of each particle's sums that falls to the gas and to the wetted wall, which meet in a wedge at
// the contact line.
#include <cmath>

#include "schemes/sharp/workspace.hpp"

namespace isph::sharp {

void integrate_boundaries(Workspace& work) {
  const KernelIntegrals& integrals = work.integrals;
  const Particles& particles = work.particles;
  const double least_thin_viscosity = thin_viscosity * std::sqrt(work.model.surface_tension);
  parallel_for(particles.liquid_count(), [&](int a) {
    const double band = work.band[a];
    const double depth = work.particles.depth[a];
    const double height = work.wall_distance[a];
    const Vec3 normal = particles.normal[a];
    const BeyondPlane gas = band > 0 ? integrals.beyond_plane(depth) : BeyondPlane{};
    const BeyondPlane solid =
        height < support ? integrals.beyond_plane(work.plane_distance[a]) : BeyondPlane{};

    EdgeShares free{1, 1};
    EdgeShares wetted{1, 1};
    if (band > 0 && height < support) {
      const double cosine = normal.dot(work.wall_normal[a]);
      const double sine = std::sqrt(std::max(1 - cosine * cosine, 1e-3));
      free = integrals.edge_shares(depth, (height + depth * cosine) / sine);
      wetted = integrals.edge_shares(height, (depth + height * cosine) / sine);
      wetted = {std::lerp(1, wetted.mass, band), std::lerp(1, wetted.flux, band)};
    }

    const Vec3 wetted_flux = wetted.flux * work.wall_flux[a];
    const Vec3 deficit = wetted_flux - work.first_moment[a];
    const double curvature = 2 * particles.curvature[a];
    const double gas_mass = band * free.mass * (gas.mass + curvature * gas.curved_mass);
    const double gas_flux = band * free.flux * gas.flux;
    const double resolved = work.resolved[a];
    work.wetted_flux.set(a, wetted_flux);
    work.gas_flux[a] = static_cast<float>(band * std::max(deficit.dot(normal), 0.1 * particles.surface[a]));
    work.vacancy.set(a, resolved * (deficit - gas_flux * normal));
    const double excess = work.shepard[a] + gas_mass + wetted.mass * work.wall_mass[a] - 1;
    work.excess[a] = static_cast<float>(resolved * std::clamp(excess, -0.2, 0.2));

    const double thinness = std::clamp((0.6 - work.shepard[a]) / 0.15, 0.0, 1.0);
    const double viscosity = std::max(work.model.viscosity, thinness * least_thin_viscosity) +
                             jostling_viscosity * work.jostling[a];
    const double present = work.viscous_moment[a] + wetted.flux * solid.viscous_moment;
    work.pair_viscosity[a] = static_cast<float>(viscosity / std::max(0.3, present));
    // The solid stands for liquid whose velocity continues linearly to zero at the slip length.
    const double drag = 10 * viscosity * wetted.flux;
    const double grip = height / (height + work.slip_length[a]);
    // What that straight profile lacks of a curved one is in proportion to the particle's own viscous force.
    work.inertia[a] = static_cast<float>(1 - grip * wetted.flux * solid.missed_curvature);
    work.tangential_drag[a] = static_cast<float>(drag * grip * solid.tangential_drag / height);
    work.normal_drag[a] = static_cast<float>(drag * solid.normal_drag / height);
  });
}

}  // namespace isph::sharp
