#include "isph/linear/poisson.hpp"

#include "linear/poisson_rows.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "linear/poisson.cpp"
#include <hwy/foreach_target.h>

#include "isph/space/pair_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::HWY_NAMESPACE {

void multiply(const PoissonMatrix& matrix, const Scalars& values, Scalars& product) {
  const auto row = [&](const Lanes& a) {
    const Real sum = 2 * a.sum_of_differences(values) + a[matrix.anchor] * a[values];
    a.store(product, where(a[matrix.inverse_diagonal] > 0, sum));
  };
  for_liquid(matrix.neighbors, row);
  for_solids(matrix.neighbors, row);
}

}  // namespace isph::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isph {

HWY_EXPORT(multiply);

LinearSystem<Scalars> PoissonMatrix::system(const Scalars& right_hand_side) const {
  const auto apply = [this](Scalars& values, Scalars& product) {
    neighbors.halo().refresh(values);
    HWY_DYNAMIC_DISPATCH(multiply)(*this, values, product);
  };
  const auto assemble = [this](SparseRows& rows) { assemble_rows(*this, rows); };
  const Particles& particles = neighbors.particles();
  return {particles.owned_count(),
          particles.total_count(),
          apply,
          inverse_diagonal,
          right_hand_side,
          {},
          assemble,
          particles.volume.field()};
}

}  // namespace isph
#endif
