// Implicit viscosity along the line of each pair, which conserves angular momentum and leaves the free
// surface without shear:
//   u + dt sum_b 5 (nu_a + nu_b) v r (r . (u_a - u_b)) + dt drag (u - u_wall) = u_old + dt (g - grad p_old).
// The weight v is f without the usual 1 / r^2, with which layers of particles slide 5% too easily.
#include "schemes/sharp/workspace.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "schemes/sharp/viscosity.cpp"
#include <hwy/foreach_target.h>

#include "schemes/sharp/operators.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::sharp::HWY_NAMESPACE {
using namespace isph::HWY_NAMESPACE;

namespace {

/// The wall's drag on a particle that moves at this velocity against it.
HWY_INLINE Real3 wall_drag(const Workspace& work, const Lanes& a, const Real3& velocity) {
  const Real3 normal = a[work.wall_normal];
  return a[work.tangential_drag] * velocity +
         (a[work.normal_drag] - a[work.tangential_drag]) * dot(velocity, normal) * normal;
}

/// The drag of the neighbours.
HWY_INLINE Real3 pair_drag(const Workspace& work, const Lanes& a, const Vectors& velocity) {
  const Real3 own = a[velocity];
  const Real viscosity = a[work.pair_viscosity];
  const auto sum_with = [&](const auto& mean_viscosity) HWY_ATTR {
    return (5 * work.integrals.viscous_scale()) * a.sum_over_liquid([&](const Pair& b) {
      return b.weight * mean_viscosity(b[work.pair_viscosity]) * dot(b.offset, own - b[velocity]) * b.offset;
    });
  };
  if (!work.model.carreau) return sum_with([&](Real other) { return viscosity + other; });
  // Layers that shear are in series, so a stiff particle must not stiffen the thinned ones within its reach.
  return sum_with([&](Real other) { return 4 * (viscosity * other) / (viscosity + other); });
}

}  // namespace

void measure_wall_friction(Workspace& work) {
  Vectors& velocity = work.particles.velocity;
  work.halo().refresh(work.pair_viscosity, velocity);
  for_liquid(work.neighbors, [&](const Lanes& a) {
    Real3 friction;
    if (a.any(a[work.wall_distance] < support)) {
      friction = wall_drag(work, a, a[velocity] - (work.moving ? a[work.moving->velocity] : Real3()));
      // The lighter mass in the solve stands for a force of the wall as well.
      friction += (1 / a[work.inertia] - 1) * (friction + pair_drag(work, a, velocity));
    }
    a.store(work.vector_source, friction);
  });
}

void diffuse_momentum(Workspace& work) {
  Particles& particles = work.particles;
  const double dt = work.dt;
  for_liquid(work.neighbors, [&](const Lanes& a) {
    const Real3 pull = work.surface_pull != nullptr ? a[*work.surface_pull] : Real3();
    const Real3 pushed = a[particles.velocity] + dt * (work.gravity - a[work.pressure_gradient] + pull);
    const Real3 drag = wall_drag(work, a, work.moving ? a[work.moving->velocity] : Real3());
    a.store(work.vector_source, a[work.inertia] * pushed + dt * drag);
    const Real pairs = 10 * work.integrals.viscous_scale() * trace(second_moment(work, a)) / 3;
    const Real stiffness = pairs * a[work.pair_viscosity] + a[work.tangential_drag];
    a.store(work.inverse_diagonal, 1 / (a[work.inertia] + dt * stiffness));
  });

  work.halo().refresh(work.pair_viscosity);
  const auto apply = [&](Vectors& velocity, Vectors& product) HWY_ATTR {
    work.halo().refresh(velocity);
    for_liquid(work.neighbors, [&](const Lanes& a) {
      const Real3 own = a[velocity];
      a.store(product, a[work.inertia] * own + dt * (pair_drag(work, a, velocity) + wall_drag(work, a, own)));
    });
  };
  const LinearSystem<Vectors> system{particles.liquid_count(), particles.total_count(), apply,
                                     work.inverse_diagonal, work.vector_source};
  work.viscosity_solver.conjugate_gradient(system, particles.velocity,
                                           {.reduction = solver_reduction, .absolute = 1e-12});
}

}  // namespace isph::sharp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isph::sharp {
ISPH_DISPATCH(measure_wall_friction, Workspace)
ISPH_DISPATCH(diffuse_momentum, Workspace)
}  // namespace isph::sharp
#endif
