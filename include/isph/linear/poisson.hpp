#pragma once

#include "isph/linear/krylov.hpp"
#include "isph/space/neighbors.hpp"

namespace isph {

/// The symmetric matrix of both schemes' pressure equations:
///   (A p)_a = sum_b 2 f (p_a - p_b) + anchor_a p_a.
/// Rows whose inverse diagonal is zero are left out.
struct PoissonMatrix {
  const Neighbors& neighbors;
  const Scalars& anchor;
  const Scalars& inverse_diagonal;

  /// Refers to this matrix, which must outlive it.
  [[nodiscard]] LinearSystem<Scalars> system(const Scalars& right_hand_side) const;
};

}  // namespace isph
