// The predictor: explicit viscosity after Morris et al. (1997), surface tension and gravity.
// Viscosity limits the step to h^2 / (8 nu).
#include "schemes/csf/workspace.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "schemes/csf/predict.cpp"
#include <hwy/foreach_target.h>

#include "isph/neighbors/pair_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::csf::HWY_NAMESPACE {
using namespace isph::HWY_NAMESPACE;

void predict_velocity(Workspace& work) {
  Vectors& velocity = work.particles.velocity;
  work.neighbors.halo().refresh(velocity);
  const double diffusion = 2 * work.model.viscosity;
  for_liquid(work.neighbors, [&](const Lanes& a) {
    const Real3 own = a[velocity];
    const Real3 sum = a.sum_over_neighbors([&](const Pair& b) { return b.weight * (b[velocity] - own); });
    a.store(work.predicted_velocity,
            own + work.dt * (diffusion * sum + a[work.surface_force] + work.gravity));
  });
  for_solids(work.neighbors, [&](const Lanes& a) { a.store(work.predicted_velocity, {}); });
}

}  // namespace isph::csf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isph::csf {
ISPH_DISPATCH(predict_velocity, Workspace)
}  // namespace isph::csf
#endif
