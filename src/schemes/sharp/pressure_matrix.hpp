#pragma once

#include <vector>

#include "isph/linear/krylov.hpp"
#include "isph/linear/multigrid.hpp"

namespace isph::sharp {

struct Workspace;

/// The Laplacian with a value of zero on the free surface and no flux through walls.
class PressureMatrix {
 public:
  /// Call it once the anchors and the diagonal are set.
  void update(Workspace& work);
  /// Whether a body has no free surface, and so fixes only differences of pressure.
  [[nodiscard]] bool is_closed(int body) const { return anchors_[body] == 0; }
  [[nodiscard]] bool any_closed() const { return any_closed_; }
  /// Gives a field a mean of zero in each closed body.
  void remove_closed_means(Workspace& work, Scalars& field);
  /// Does that to the source, since there is no solution otherwise, and to the solution, which has no level.
  void solve(Workspace& work, Scalars& source, Scalars& solution, const Tolerance& tolerance);

  [[nodiscard]] const KrylovSolver<Scalars>& solver() const { return solver_; }

 private:
  KrylovSolver<Scalars> solver_{"pressure"};
  Multigrid multigrid_;
  bool has_multigrid_ = false;
  bool any_closed_ = false;
  /// Sums over each body, kept so that a step allocates nothing.
  std::vector<double> anchors_;
  std::vector<Eigen::Array2d> sums_;
};

}  // namespace isph::sharp
