#include "schemes/sharp/pressure_matrix.hpp"

#include <algorithm>

#include "isph/linear/poisson.hpp"
#include "schemes/sharp/workspace.hpp"

namespace isph::sharp {

void PressureMatrix::update(Workspace& work) {
  work.bodies.sum(anchors_, 0.0, [&](int a) -> double { return work.anchor[a]; });
  any_closed_ = std::ranges::count(anchors_, 0.0) > 0;
  if (any_closed_) {
    parallel_for(work.particles.liquid_count(), [&](int a) {
      if (is_closed(work.bodies[a]))
        work.anchor[a] = 1e-5;  // keeps rounding error from growing along the constant
    });
  }
  has_multigrid_ = work.halo().liquid_total() >= least_multigrid_count;
  if (has_multigrid_) multigrid_.update(work.particles, work.anchor);
}

void PressureMatrix::remove_closed_means(Workspace& work, Scalars& field) {
  if (!any_closed_) return;
  work.bodies.sum(sums_, Eigen::Array2d(0, 0), [&](int a) { return Eigen::Array2d(field[a], 1); });
  parallel_for(work.particles.liquid_count(), [&](int a) {
    const int body = work.bodies[a];
    if (is_closed(body)) field[a] -= static_cast<float>(sums_[body][0] / sums_[body][1]);
  });
}

void PressureMatrix::solve(Workspace& work, Scalars& source, Scalars& solution, const Tolerance& tolerance) {
  remove_closed_means(work, source);
  const PoissonMatrix matrix{work.neighbors, work.anchor, work.inverse_diagonal};
  LinearSystem<Scalars> system = matrix.system(source);
  if (has_multigrid_) {
    system.add_correction = [&](const Scalars& residual, Scalars& correction) {
      return multigrid_.add_correction(residual, correction);
    };
  }
  solver_.conjugate_gradient(system, solution, tolerance);
  remove_closed_means(work, solution);
}

}  // namespace isph::sharp
