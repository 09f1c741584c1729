// The strain of the flow, and the shifts that keep the particles evenly spread inside the surface.
#include "isph/linear/poisson.hpp"
#include "schemes/sharp/workspace.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "schemes/sharp/shifts.cpp"
#include <hwy/foreach_target.h>

#include "schemes/sharp/operators.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::sharp::HWY_NAMESPACE {
using namespace isph::HWY_NAMESPACE;

void measure_strain(Workspace& work) {
  const Vectors& velocity = work.particles.velocity;
  work.halo().refresh(work.particles.velocity);
  for_liquid(work.neighbors, [&](const Lanes& a) {
    const Matrix3 j = jacobian(work, a, velocity);
    const Real3 shear(j.x.y + j.y.x, j.x.z + j.z.x, j.y.z + j.z.y);
    const Real3 stretch(j.x.x, j.y.y, j.z.z);
    a.store(work.strain_rate, sqrt(dot(stretch, stretch) + 0.5 * dot(shear, shear)));
    const Real3 normal = a[work.particles.normal];
    a.store(work.thickening_rate, dot(normal, j * normal) - trace(j));

    // What a linear velocity leaves unexplained among the neighbours.
    const Real3 own = a[velocity];
    const Real all = a.sum_over_liquid([&](const Pair& b) {
      const Real3 change = b[velocity] - own;
      return b.weight * dot(change, change);
    });
    const Symmetric3 moment = second_moment(work, a);
    const Real rest = max(all - dot(j.x, moment * j.x) - dot(j.y, moment * j.y) - dot(j.z, moment * j.z), 0);
    a.store(work.jostling, sqrt(rest) * rest / (all + 1e-30));
  });
}

void find_shifts(Workspace& work) {
  // Shifts alone would even out the density of a large body only as slowly as diffusion does.
  for_liquid(work.neighbors, [&](const Lanes& a) {
    a.store(work.anchor, density_screening);
    a.store(work.inverse_diagonal, 1 / (2 * a[work.slope_sum] + density_screening));
  });
  const PoissonMatrix matrix{work.neighbors, work.anchor, work.inverse_diagonal};
  work.density_solver.conjugate_gradient(matrix.system(work.excess), work.density_potential,
                                         {.relative = density_tolerance, .absolute = 1e-6});
  work.halo().refresh(work.density_potential);

  for_liquid(work.neighbors, [&](const Lanes& a) {
    const Real own = a[work.density_potential];
    const Real3 velocity = a[work.particles.velocity];
    Real3 push, separation;
    Real closest;
    a.for_each_liquid([&](const Pair& b) {
      // The pair as the flow will leave it.
      const Real3 r = b.r + work.dt * (b[work.particles.velocity] - velocity);
      const Real closeness = where(b.f > 0, 1 / sqrt(dot(r, r) + 1e-6));
      closest = max(closest, closeness);
      const Real overlap = max(diameter * closeness - 1, 0);
      push -= (repulsion * overlap + density_gain * b.f * (b[work.density_potential] - own)) * r;
      separation -= max(core_diameter * closeness - 1, 0) * r;
    });
    // The wall and the surface repel as the particle's mirror image would.
    Real wall_overlap = max(diameter / 2 - a[work.wall_distance], 0);
    // A disc that sucks does not, or a gap would stand over it.
    if (work.inlets) wall_overlap = where(a[work.inlets->blowing] > -1e-30, wall_overlap);
    push += 2 * repulsion * wall_overlap * a[work.wall_normal];
    push -= 2 * repulsion * max(diameter / 2 - a[work.particles.depth], 0) * a[work.resolved] *
            a[work.particles.normal];
    const Real3 shift = shift_gain * (a[work.vacancy] + push);
    a.store(work.separation, 0.5 * separation);
    // Shifts must not undo a separation.
    const Real room = smoothstep((1 / closest - core_diameter + longest_shift) / (2 * longest_shift));
    a.store(work.shift, room / max(1, norm(shift) / longest_shift) * shift);
  });
}

}  // namespace isph::sharp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isph::sharp {
ISPH_DISPATCH(measure_strain, Workspace)
ISPH_DISPATCH(find_shifts, Workspace)
}  // namespace isph::sharp
#endif
