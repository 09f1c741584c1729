#include "isph/linear/krylov.hpp"

#include <fmt/format.h>

#include <cmath>

#include "isph/core/errors.hpp"
#include "isph/core/parallel.hpp"
#include "isph/core/ranks.hpp"
#include "linear/petsc_solver.hpp"

namespace isph {
namespace {

/// Far above what a body a thousand spacings wide needs.
constexpr int max_iterations = 5000;
/// How often PETSc may start again from the true residual, after a breakdown or a recurrence that has
/// drifted.
constexpr int max_restarts = 50;

/// In a section the matrix is not quite symmetric, and conjugate gradients can then jam: the residual stands
/// still while the steps shrink without end. For a symmetric one, no step is under the inverse of the largest
/// eigenvalue, which the preconditioner makes 2 or so. Starting afresh frees them.
class JamWatch {
 public:
  bool is_jammed(double squared_residual, float step) {
    constexpr int patience = 50;
    constexpr float least_step = 0.1F;
    idle_ = squared_residual < least_residual_ ? 0 : idle_ + 1;
    least_residual_ = std::min(least_residual_, squared_residual);
    if (idle_ < patience || step > least_step) return false;
    *this = {};
    return true;
  }

 private:
  double least_residual_ = HUGE_VAL;
  int idle_ = 0;
};

/// One component of a chunk of particles.
struct Slice {
  int axis;
  int begin;
  int size;

  template <class FieldType>
  auto operator[](FieldType& field) const {
    using Array = std::conditional_t<std::is_const_v<FieldType>, const Eigen::ArrayXf, Eigen::ArrayXf>;
    return Eigen::Map<Array>(field.component(axis).data() + begin, size);
  }
};

/// Runs `update(slice)` over all unknowns and returns the sums, on this rank, of the two numbers that it
/// gives.
template <class FieldType, class Update>
Eigen::Array2d sweep(const LinearSystem<FieldType>& system, const Update& update) {
  const auto partial = [&](int begin, int end) {
    Eigen::Array2d sums = Eigen::Array2d::Zero();
    for (int axis = 0; axis < FieldType::components; ++axis) sums += update(Slice{axis, begin, end - begin});
    return sums;
  };
  return reduce_chunks(
      system.count, Eigen::Array2d(0, 0), partial,
      [](const Eigen::Array2d& a, const Eigen::Array2d& b) -> Eigen::Array2d { return a + b; });
}

Eigen::Array2d sums(double first = 0, double second = 0) { return {first, second}; }

template <class FieldType>
double squared_goal(const LinearSystem<FieldType>& system, double squared_start, const Tolerance& tolerance) {
  double goal = std::max(squared_start * std::pow(tolerance.reduction, 2),
                         ranks::sum<double>(system.count) * std::pow(tolerance.absolute, 2));
  if (tolerance.relative > 0) {
    const auto norm = sweep(system, [&](Slice s) { return sums(s[system.right_hand_side].square().sum()); });
    goal = std::max(goal, ranks::sum(norm[0]) * std::pow(tolerance.relative, 2));
  }
  return goal;
}

[[noreturn]] void fail_to_converge(const std::string& name, int iterations, double squared_excess) {
  throw SolverError(
      fmt::format("the {} solve did not converge: after {} iterations it was {:.2g} times its goal", name,
                  iterations, std::sqrt(squared_excess)));
}

}  // namespace

template <class FieldType>
double KrylovSolver<FieldType>::start(const LinearSystem<FieldType>& system, FieldType& solution) {
  for (FieldType* field : {&residual_, &direction_, &product_, &preconditioned_})
    field->resize(system.capacity);
  system.apply(solution, product_);
  const double squared_residual = ranks::sum(sweep(system, [&](Slice s) {
    s[residual_] = s[system.right_hand_side] - s[product_];
    return sums(s[residual_].square().sum());
  })[0]);
  if (!std::isfinite(squared_residual))
    throw SolverError(fmt::format("the {} equation is no longer finite", name_));
  return squared_residual;
}

template <class FieldType>
void KrylovSolver<FieldType>::count_iteration(int iteration, double squared_residual, double squared_goal) {
  if (!std::isfinite(squared_residual)) throw SolverError(fmt::format("the {} solve broke down", name_));
  if (iteration == max_iterations) fail_to_converge(name_, iteration, squared_residual / squared_goal);
  ++iterations_;
}

template <class FieldType>
void KrylovSolver<FieldType>::conjugate_gradient(const LinearSystem<FieldType>& system, FieldType& solution,
                                                 const Tolerance& tolerance) {
  if (ranks::several()) return solve_on_ranks(system, solution, tolerance, true);
  const double goal = squared_goal(system, start(system, solution), tolerance);
  const auto product_of = [&](Slice s, const FieldType& one, const FieldType& other) {
    return system.row_weights != nullptr ? (s[*system.row_weights] * s[one] * s[other]).sum()
                                         : (s[one] * s[other]).sum();
  };
  const auto apply_jacobi = [&](Slice s) {
    s[preconditioned_] = s[system.inverse_diagonal] * s[residual_];
    return sums(s[residual_].square().sum(), product_of(s, preconditioned_, residual_));
  };
  Eigen::Array2d norms = sweep(system, apply_jacobi);
  double alignment = 0;
  bool starts_afresh = true;
  JamWatch watch;
  for (int iteration = 0; !(norms[0] <= goal); ++iteration) {
    count_iteration(iteration, norms[0], goal);
    if (system.add_correction) norms[1] += system.add_correction(residual_, preconditioned_);
    const float memory = starts_afresh ? 0 : static_cast<float>(norms[1] / alignment);
    alignment = norms[1];
    sweep(system, [&](Slice s) {
      s[direction_] = s[preconditioned_] + memory * s[direction_];
      return sums();
    });
    system.apply(direction_, product_);
    const double curvature =
        sweep(system, [&](Slice s) { return sums(product_of(s, direction_, product_)); })[0];
    const auto step = static_cast<float>(alignment / curvature);
    norms = sweep(system, [&](Slice s) {
      s[solution] += step * s[direction_];
      s[residual_] -= step * s[product_];
      return apply_jacobi(s);
    });
    starts_afresh = watch.is_jammed(norms[0], step);
  }
}

template <class FieldType>
void KrylovSolver<FieldType>::bicgstab(const LinearSystem<FieldType>& system, FieldType& solution,
                                       const Tolerance& tolerance) {
  if (ranks::several()) return solve_on_ranks(system, solution, tolerance, false);
  for (FieldType* field : {&shadow_, &second_product_}) field->resize(system.capacity);
  double squared_residual = start(system, solution);
  const double goal = squared_goal(system, squared_residual, tolerance);
  const auto advance = [&](float step, const FieldType& product) {
    return sweep(system, [&](Slice s) {
      s[solution] += step * s[preconditioned_];
      s[residual_] -= step * s[product];
      s[preconditioned_] = s[system.inverse_diagonal] * s[residual_];
      return sums(s[residual_].square().sum(), (s[shadow_] * s[residual_]).sum());
    });
  };
  int iteration = 0;
  for (; squared_residual > goal; squared_residual = start(system, solution)) {
    sweep(system, [&](Slice s) {
      s[shadow_] = s[direction_] = s[residual_];
      s[preconditioned_] = s[system.inverse_diagonal] * s[residual_];
      return sums();
    });
    // A vanishing denominator restarts the recurrence from the true residual.
    for (double alignment = squared_residual; alignment != 0;) {
      count_iteration(iteration++, squared_residual, goal);
      system.apply(preconditioned_, product_);
      const double projection =
          sweep(system, [&](Slice s) { return sums((s[shadow_] * s[product_]).sum()); })[0];
      if (projection == 0) break;
      const auto alpha = static_cast<float>(alignment / projection);
      if (advance(alpha, product_)[0] <= goal) break;
      system.apply(preconditioned_, second_product_);
      const Eigen::Array2d fit = sweep(system, [&](Slice s) {
        return sums((s[second_product_] * s[residual_]).sum(), s[second_product_].square().sum());
      });
      if (fit[0] == 0) break;
      const auto omega = static_cast<float>(fit[0] / fit[1]);
      const Eigen::Array2d next = advance(omega, second_product_);
      squared_residual = next[0];
      if (squared_residual <= goal) break;
      const auto beta = static_cast<float>(next[1] / alignment * alpha / omega);
      alignment = next[1];
      sweep(system, [&](Slice s) {
        s[direction_] = s[residual_] + beta * (s[direction_] - omega * s[product_]);
        s[preconditioned_] = s[system.inverse_diagonal] * s[direction_];
        return sums();
      });
    }
  }
}

template <class FieldType>
void KrylovSolver<FieldType>::solve_on_ranks(const LinearSystem<FieldType>& system, FieldType& solution,
                                             const Tolerance& tolerance, bool symmetric) {
  // PETSc's vectors hold doubles, one component after the other.
  const auto in = [&]<class T>(T* values, Slice s) {
    using Array = std::conditional_t<std::is_const_v<T>, const Eigen::ArrayXd, Eigen::ArrayXd>;
    return Eigen::Map<Array>(values + s.axis * system.count + s.begin, s.size);
  };
  const auto each_slice = [&](const auto& update) {
    parallel_chunks(system.count, [&](int begin, int end) {
      for (int axis = 0; axis < FieldType::components; ++axis) update(Slice{axis, begin, end - begin});
    });
  };
  const auto read = [&](const double* values, FieldType& field) {
    each_slice([&](Slice s) { s[field] = in(values, s).template cast<float>(); });
  };
  const auto write = [&](const FieldType& field, double* values) {
    each_slice([&](Slice s) { in(values, s) = s[field].template cast<double>(); });
  };
  const auto multiply = [&](const double* values, double* result) {
    read(values, direction_);
    system.apply(direction_, product_);
    write(product_, result);
  };
  const auto precondition = [&](const double* values, double* result) {
    if (!system.add_correction) {
      return each_slice([&](Slice s) {
        in(result, s) = s[system.inverse_diagonal].template cast<double>() * in(values, s);
      });
    }
    each_slice([&](Slice s) {
      s[direction_] = in(values, s).template cast<float>();
      s[product_] = s[system.inverse_diagonal] * s[direction_];
    });
    system.add_correction(direction_, product_);
    write(product_, result);
  };
  // PETSc finds the change to the solution, so the first guess is not rounded again.
  const PetscSolver::Problem problem{
      system.count * FieldType::components,
      multiply,
      precondition,
      system.assemble,
      [&](double* values) { write(residual_, values); },
      [&](const double* change) {
        each_slice([&](Slice s) { s[solution] += in(change, s).template cast<float>(); });
      }};

  if (!petsc_ || petsc_->symmetric() != symmetric) petsc_ = std::make_shared<PetscSolver>(name_, symmetric);
  double squared_residual = start(system, solution);
  const double goal = squared_goal(system, squared_residual, tolerance);
  for (int iteration = 0, restart = 0; squared_residual > goal; ++restart) {
    if (iteration >= max_iterations || restart > max_restarts)
      fail_to_converge(name_, iteration, squared_residual / goal);
    const PetscSolver::Outcome outcome = petsc_->solve(problem, std::sqrt(goal), max_iterations - iteration);
    iteration += outcome.iterations;
    iterations_ += outcome.iterations;
    if (outcome.converged && symmetric) return;
    squared_residual = start(system, solution);
  }
}

template class KrylovSolver<Scalars>;
template class KrylovSolver<Vectors>;

}  // namespace isph
