#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "isph/core/field.hpp"

namespace isph {

class PetscSolver;
struct SparseRows;

/// A solve ends once the residual's root mean square is below any one of these.
struct Tolerance {
  /// A fraction of that of the first guess.
  double reduction = 0;
  /// A fraction of the right-hand side's.
  double relative = 0;
  double absolute = 0;
};

/// A x = b over the first `count` particles of each rank, with scalar or vector unknowns.
template <class FieldType>
struct LinearSystem {
  int count;
  /// Owned particles and ghosts: the length of the arrays that `apply` is given.
  int capacity;
  /// Sets `product` to A `values`, after refreshing the ghosts of `values`.
  std::function<void(FieldType& values, FieldType& product)> apply;
  /// The Jacobi preconditioner. An unknown is held at its first value where this, its row and b are zero.
  const Scalars& inverse_diagonal;
  const FieldType& right_hand_side;
  /// Optional, for conjugate gradients: adds more of A^-1 `residual` to Jacobi's `correction`, and returns
  /// the product of what it added with `residual`.
  std::function<double(const FieldType& residual, FieldType& correction)> add_correction = {};
  /// Optional: writes out this rank's rows, for those of PETSc's preconditioners that need entries.
  std::function<void(SparseRows& rows)> assemble = {};
  /// Optional, for conjugate gradients on one rank: the matrix is symmetric once its rows are times these.
  const Scalars* row_weights = nullptr;
};

/// The most unknowns that a system can have on several ranks together: as many as PETSc's indices can number.
double most_shared_unknowns();

/// Matrix-free Krylov solvers whose results have the same bits for any thread count. They start from the
/// `solution` given, and throw SolverError if they do not converge. On several ranks a solve is collective,
/// and PETSc iterates.
template <class FieldType>
class KrylovSolver {
 public:
  /// `name` appears in messages.
  explicit KrylovSolver(std::string name) : name_(std::move(name)) {}

  /// For a symmetric matrix with no negative eigenvalue.
  void conjugate_gradient(const LinearSystem<FieldType>& system, FieldType& solution,
                          const Tolerance& tolerance);
  /// Van der Vorst's BiCGSTAB. It ends on the true residual, not that of its recurrence.
  void bicgstab(const LinearSystem<FieldType>& system, FieldType& solution, const Tolerance& tolerance);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// The total over all solves.
  [[nodiscard]] std::int64_t iterations() const { return iterations_; }

 private:
  /// Sets the residual and returns its squared norm.
  double start(const LinearSystem<FieldType>& system, FieldType& solution);
  void count_iteration(int iteration, double squared_residual, double squared_goal);
  void solve_on_ranks(const LinearSystem<FieldType>& system, FieldType& solution, const Tolerance& tolerance,
                      bool symmetric);

  std::string name_;
  std::int64_t iterations_ = 0;
  FieldType residual_, direction_, product_, preconditioned_;
  FieldType shadow_, second_product_;  // BiCGSTAB only
  std::shared_ptr<PetscSolver> petsc_;
};

}  // namespace isph
