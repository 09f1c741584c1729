// The pressure's increment, with the Young-Laplace pressure as its value on the fitted surface.
#include "schemes/sharp/workspace.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "schemes/sharp/pressure.cpp"
#include <hwy/foreach_target.h>

#include "schemes/sharp/operators.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::sharp::HWY_NAMESPACE {
using namespace isph::HWY_NAMESPACE;

namespace {

double mean_viscosity(const Workspace& work) {
  if (!work.model.carreau) return static_cast<float>(std::max(work.model.viscosity, work.least_viscosity));
  const Eigen::Array2d total =
      work.halo().sum(Eigen::Array2d(0, 0), [&](int a) { return Eigen::Array2d(work.viscosity[a], 1); });
  return total[0] / std::max(total[1], 1.0);
}

/// What a change of pressure works against. It pushes on all neighbours, and the thinnest of them gives way.
HWY_INLINE Real opposing_viscosity(const Workspace& work, const Lanes& a) {
  if (!work.model.carreau || !work.thinning) return a[work.viscosity];
  const Scalars& viscosity = work.thinning->yielding_viscosity;
  Real least = a[viscosity];
  a.for_each_liquid([&](const Pair& b) { least = select(b.f > 0, min(least, b[viscosity]), least); });
  // The stress rises with the rate only by the index times the viscosity, since the liquid thins as it gives
  // way.
  return std::clamp(work.model.carreau->index, least_thinning_gain, 1.0) * least;
}

}  // namespace

void find_pressure_gradient(Workspace& work) {
  work.halo().refresh(work.particles.pressure);
  for_liquid(work.neighbors, [&](const Lanes& a) {
    a.store(work.pressure_gradient, gradient(work, a, work.particles.pressure, a[work.surface_pressure]));
  });
}

void find_inlet_gradient(Workspace& work) {
  const Workspace::InletFields& fields = work.inlets.value();
  work.halo().refresh(fields.potential);
  for_liquid(work.neighbors,
             [&](const Lanes& a) { a.store(fields.gradient, gradient(work, a, fields.potential, 0)); });
}

void find_pressure_source(Workspace& work) {
  Particles& particles = work.particles;
  const double dt = work.dt;
  // The compact Laplacian differs from the divergence of the gradient for pressures that vary from particle
  // to particle, and that difference is what damps them. It also leaks volume, so it is weighted by the
  // shorter of the step and the viscous time of a spacing.
  // It is one number, since the source would feel its gradient.
  const double damping = 1 / (1 + shortest_wave_decay * mean_viscosity(work) * dt);
  for_liquid(work.neighbors, [&](const Lanes& a) {
    a.store(work.vector_source, a[particles.velocity] + (damping * dt) * a[work.pressure_gradient]);
  });
  work.halo().refresh(work.vector_source);
  for_liquid(work.neighbors, [&](const Lanes& a) {
    const Matrix3 change = jacobian(work, a, work.vector_source);
    const Real3 at_wall = a[work.vector_source] - change * (a[work.wall_distance] * a[work.wall_normal]);
    const Real volume = trace(second_moment(work, a)) / 3;
    const Real inflow = work.moving ? a[work.moving->inflow] : 0;
    const Real outflow = volume * trace(change) + 2 * (dot(a[work.wetted_flux], at_wall) - inflow);
    const Real anchor = 2 * a[work.gas_flux] / a[work.particles.depth] + (1 - a[work.resolved]);
    // With this term the row is exact for a linear pressure, however the particles lie.
    const Real3 disorder =
        a[work.wetted_flux] - a[work.first_moment] - a[work.gas_flux] * a[particles.normal];
    const Real laplacian = 2 * a.sum_of_differences(particles.pressure) +
                           anchor * (a[particles.pressure] - a[work.surface_pressure]) -
                           2 * dot(disorder, a[work.pressure_gradient]);
    a.store(work.source, -outflow / dt - damping * laplacian);
    a.store(work.anchor, anchor);
    a.store(work.inverse_diagonal, 1 / (2 * a[work.slope_sum] + anchor + 1e-6));
    a.store(work.potential, 0);
  });
  work.pressure_matrix.update(work);
}

void project(Workspace& work) {
  Particles& particles = work.particles;
  const double dt = work.dt;
  work.pressure_matrix.solve(work, work.source, work.potential,
                             {.reduction = solver_reduction, .absolute = 1e-12});
  work.halo().refresh(work.potential);
  if (work.model.carreau) find_yielding_viscosity(work);
  for_liquid(work.neighbors, [&](const Lanes& a) {
    a.store(particles.velocity, a[particles.velocity] - dt * gradient(work, a, work.potential, 0));
    // In a viscous liquid it is viscosity, not inertia, that the pressure works against (Cahouet and
    // Chabard).
    const Real viscous = (viscous_pressure_gain * dt) * opposing_viscosity(work, a) * a[work.source];
    a.store(particles.pressure, a[particles.pressure] + a[work.potential] + viscous);
  });
}

}  // namespace isph::sharp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isph::sharp {
ISPH_DISPATCH(find_pressure_gradient, Workspace)
ISPH_DISPATCH(find_inlet_gradient, Workspace)
ISPH_DISPATCH(find_pressure_source, Workspace)
ISPH_DISPATCH(project, Workspace)
}  // namespace isph::sharp
#endif
