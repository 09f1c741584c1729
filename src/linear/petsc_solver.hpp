#pragma once

#include <functional>
#include <memory>
#include <string>

#include "linear/sparse_rows.hpp"

namespace isph {

/// One of PETSc's Krylov solvers, kept from solve to solve. Its options in PETSC_OPTIONS begin with its name,
/// as in `-pressure_pc_type hypre`. All calls are collective.
class PetscSolver {
 public:
  using Map = std::function<void(const double* values, double* result)>;

  /// A x = b, to be solved from x = 0. The arrays hold this rank's `size` unknowns.
  struct Problem {
    int size;
    Map multiply;
    Map precondition;
    /// May be empty.
    const std::function<void(SparseRows&)>& assemble;
    std::function<void(double* values)> write_right_hand_side;
    std::function<void(const double* values)> read_solution;
  };
  struct Outcome {
    bool converged;
    int iterations;
  };

  /// Conjugate gradients if `symmetric`, else BiCGSTAB.
  PetscSolver(std::string name, bool symmetric);
  ~PetscSolver();

  [[nodiscard]] bool symmetric() const { return symmetric_; }
  /// Iterates until the residual's norm is below `goal`. Throws InputError if PETSc rejects an option, and
  /// SolverError if the iteration breaks down.
  Outcome solve(const Problem& problem, double goal, int most_iterations);

 private:
  struct Objects;

  std::string name_;
  bool symmetric_;
  std::unique_ptr<Objects> objects_;
};

}  // namespace isph
