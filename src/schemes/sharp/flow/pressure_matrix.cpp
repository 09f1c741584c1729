#include "schemes/sharp/flow/pressure_matrix.hpp"

#include "isph/linear/poisson.hpp"

namespace isph::sharp {
namespace {

/// From this many particles, multigrid saves more sweeps than it costs.
constexpr int least_multigrid_count = 2500;
constexpr int least_multigrid_count_in_section = 400;
/// Keeps rounding error from growing along the constant.
constexpr float closed_anchor = 1e-5F;

}  // namespace

void PressureMatrix::update(const Geometry& geometry) {
  if (geometry.closed.any()) {
    parallel_for(particles_.liquid_count(), [&](int a) {
      if (geometry.closed.includes(geometry.bodies[a])) anchor[a] = closed_anchor;
    });
  }
  has_multigrid_ =
      geometry.halo().liquid_total() >=
      (geometry.domain().is_section() ? least_multigrid_count_in_section : least_multigrid_count);
  if (has_multigrid_) multigrid_.update(particles_, anchor);
}

void PressureMatrix::solve(const Geometry& geometry, Scalars& source, Scalars& solution,
                           const Tolerance& tolerance, Unknowns* unknowns) {
  geometry.closed.balance(source, geometry.surface);
  const PoissonMatrix matrix{geometry.neighbors, anchor, inverse_diagonal};
  LinearSystem<Scalars> system = matrix.system(source);
  if (unknowns != nullptr) {
    system.apply = [&, plain = system.apply](Scalars& values, Scalars& product) {
      plain(values, product);
      unknowns->add_product(values, product);
    };
  }
  if (has_multigrid_) {
    system.add_correction = [&](const Scalars& residual, Scalars& correction) {
      return multigrid_.add_correction(residual, correction);
    };
  }
  solver.conjugate_gradient(system, solution, tolerance);
  geometry.closed.remove_means(solution);
}

}  // namespace isph::sharp
