// Implicit viscosity along the line of each pair, which conserves angular momentum and leaves the free
// surface without shear:
//   u + dt sum_b 5 (nu_a + nu_b) v r (r . (u_a - u_b)) + dt drag u = u_old + dt (g - grad p_old).
// The weight v is f without the usual 1 / r^2, with which layers of particles slide 5% too easily.
#include "schemes/sharp/workspace.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "schemes/sharp/viscosity.cpp"
#include <hwy/foreach_target.h>

#include "schemes/sharp/operators.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::sharp::HWY_NAMESPACE {
using namespace isph::HWY_NAMESPACE;

void diffuse_momentum(Workspace& work) {
  Particles& particles = work.particles;
  const double dt = work.dt;
  for_liquid(work.neighbors, [&](const Lanes& a) {
    a.store(work.vector_source,
            a[work.inertia] * (a[particles.velocity] + dt * (work.gravity - a[work.pressure_gradient])));
    const Real pairs = 10 * work.integrals.viscous_scale() * trace(second_moment(work, a)) / 3;
    const Real stiffness = pairs * a[work.pair_viscosity] + a[work.tangential_drag];
    a.store(work.inverse_diagonal, 1 / (a[work.inertia] + dt * stiffness));
  });

  work.halo().refresh(work.pair_viscosity);
  const double scale = 5 * work.integrals.viscous_scale() * work.neighbors.weight_unit() *
                       std::pow(Neighbors::coordinate_unit, 2);
  const auto apply = [&](Vectors& velocity, Vectors& product) HWY_ATTR {
    work.halo().refresh(velocity);
    for_liquid(work.neighbors, [&](const Lanes& a) {
      const Real3 own = a[velocity];
      const Real viscosity = a[work.pair_viscosity];
      Real3 sum;
      a.for_each_liquid([&](const Pair& b) {
        const Real3& r = b.unscaled_r;
        const Real weight = b.unscaled_f * (viscosity + b[work.pair_viscosity]);
        sum += (weight * dot(r, own - b[velocity])) * r;
      });
      const Real3 normal = a[work.wall_normal];
      const Real3 drag = a[work.tangential_drag] * own +
                         (a[work.normal_drag] - a[work.tangential_drag]) * dot(own, normal) * normal;
      a.store(product, a[work.inertia] * own + dt * (scale * sum + drag));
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
ISPH_DISPATCH(diffuse_momentum, Workspace)
}  // namespace isph::sharp
#endif
