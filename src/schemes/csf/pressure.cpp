// The projection of Cummins and Rudman (1999), with the free-surface rows of Nair and Tomar (2014).
#include "isph/linear/poisson.hpp"
#include "schemes/csf/workspace.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "schemes/csf/pressure.cpp"
#include <hwy/foreach_target.h>

#include "isph/neighbors/pair_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::csf::HWY_NAMESPACE {
using namespace isph::HWY_NAMESPACE;

namespace {

/// What a solve leaves of the divergence is part of the next step's source, so it does not add up. Ten times
/// tighter takes three times the sweeps and moves the Laplace pressure by less than its jitter. The absolute
/// part ends a solve whose source is rounding error, as in a steady channel flow.
constexpr double relative_tolerance = 1e-2;
constexpr double rounding_error = 1e-7;

/// With no free surface only differences of pressure are fixed, and the equation has a solution only if its
/// sources sum to zero.
void balance_sources(Workspace& work) {
  const int count = work.particles.owned_count();
  const auto has_row = [&](int a) { return work.inverse_diagonal[a] > 0; };
  const Eigen::Array2d total = ranks::sum(parallel_sum(count, Eigen::Array2d(0, 0), [&](int a) {
    return has_row(a) ? Eigen::Array2d(work.source[a], 1 / work.inverse_diagonal[a]) : Eigen::Array2d(0, 0);
  }));
  parallel_for(count, [&](int a) {
    if (has_row(a)) work.source[a] -= static_cast<float>(total[0] / total[1] / work.inverse_diagonal[a]);
  });
}

}  // namespace

void solve_pressure(Workspace& work) {
  const Halo& halo = work.neighbors.halo();
  halo.refresh(work.predicted_velocity);
  const auto find_source = [&](const Lanes& a) {
    const Real3 own = a[work.predicted_velocity];
    const Real divergence = a.sum_over_neighbors(
        [&](const Pair& b) { return b.weight * dot(b.offset, b[work.predicted_velocity] - own); });
    a.store(work.source, where(a[work.inverse_diagonal] > 0, -1 / work.dt * divergence));
  };
  for_liquid(work.neighbors, find_source);
  for_solids(work.neighbors, find_source);
  if (halo.max([&](int a) { return work.particles.surface[a]; }) == 0) balance_sources(work);

  const double speed = std::sqrt(halo.max([&](int a) { return work.predicted_velocity[a].squaredNorm(); }));
  const PoissonMatrix matrix{work.neighbors, work.anchor, work.inverse_diagonal};
  work.pressure_solver.bicgstab(
      matrix.system(work.source), work.particles.pressure,
      {.relative = relative_tolerance, .absolute = rounding_error * speed / work.dt + 1e-15});
}

void correct_velocity(Workspace& work) {
  Particles& particles = work.particles;
  work.neighbors.halo().refresh(particles.pressure);
  for_liquid(work.neighbors, [&](const Lanes& a) {
    // p_a + p_b in the bulk, which conserves momentum, and p_b alone on the free surface.
    const Real own = where(a[particles.surface] <= 0, a[particles.pressure]);
    const Real3 gradient = a.sum_over_neighbors(
        [&](const Pair& b) { return b.weight * (own + b[particles.pressure]) * b.offset; });
    const Real3 velocity = a[work.predicted_velocity] - work.dt * gradient;
    const Real3 change = velocity - a[particles.velocity];
    a.store(work.velocity_change, change);
    a.store(work.acceleration, norm(change) / work.dt);
    a.store(particles.velocity, velocity);
  });
}

}  // namespace isph::csf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isph::csf {
ISPH_DISPATCH(solve_pressure, Workspace)
ISPH_DISPATCH(correct_velocity, Workspace)
}  // namespace isph::csf
#endif
