#pragma once

#include "isph/linear/krylov.hpp"
#include "isph/linear/multigrid.hpp"
#include "schemes/sharp/flow/unknowns.hpp"
#include "schemes/sharp/geometry.hpp"

namespace isph::sharp {

/// The Laplacian with a value of zero on the free surface and no flux through walls:
///   sum 2 f (q_a - q_b) + K q_a.
struct PressureMatrix : FieldOwner {
  using FieldOwner::FieldOwner;

  /// K, which ties a particle to the surface.
  Declared<Scalars> anchor = derived("pressure_anchor");
  Declared<Scalars> inverse_diagonal = derived("pressure_inverse_diagonal");
  KrylovSolver<Scalars> solver{"pressure"};

  /// Call it once those two are set.
  void update(const Geometry& geometry);

  /// In closed bodies it balances the source, since there is no solution otherwise, and takes the mean out of
  /// the solution, which has no level.
  void solve(const Geometry& geometry, Scalars& source, Scalars& solution, const Tolerance& tolerance,
             Unknowns* unknowns = nullptr);

 private:
  Multigrid multigrid_;
  bool has_multigrid_ = false;
};

}  // namespace isph::sharp
