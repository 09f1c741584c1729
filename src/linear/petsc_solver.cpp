#include "linear/petsc_solver.hpp"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

#include "isph/core/errors.hpp"
#include "isph/core/ranks.hpp"
#include "isph/linear/krylov.hpp"

#ifdef ISPH_MPI
#include <dlfcn.h>
#include <omp.h>
#include <petscksp.h>

#include <new>
#include <regex>
#include <type_traits>

namespace isph {
namespace {

static_assert(std::is_same_v<PetscScalar, double>,
              "PETSc must be built for real numbers in double precision");

std::string& last_petsc_message() {
  static std::string message;
  return message;
}

/// Keeps the cause of an error for our own message, in place of a trace from every rank.
PetscErrorCode note_petsc_error(MPI_Comm, int, const char*, const char*, PetscErrorCode code,
                                PetscErrorType type, const char* message, void*) {
  if (type == PETSC_ERROR_INITIAL) last_petsc_message() = message != nullptr ? message : "no cause given";
  return code;
}

/// A solve that fails is no error to PETSc, so these say nothing of the solution.
template <class Error = std::runtime_error>
void require_success(PetscErrorCode code) {
  if (code == PETSC_ERR_MEM) throw std::bad_alloc();
  if (code != 0) throw Error(fmt::format("PETSc reports: {}", last_petsc_message()));
}

/// OpenBLAS would start threads of its own on every rank, and its sums would depend on their number.
void keep_blas_on_one_thread() {
  void* setter = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
  if (setter == nullptr) return;
  const int threads = omp_get_max_threads();
  reinterpret_cast<void (*)(int)>(setter)(1);
  omp_set_num_threads(threads);  // its OpenMP build changes ours too
}

/// The schemes are validated with their own goals for the residual, which would override these.
void refuse_tolerance_options() {
  char* all = nullptr;
  require_success(PetscOptionsGetAll(nullptr, &all));
  const std::string options = all;
  require_success(PetscFree(all));
  static const std::regex tolerance("-(pressure_|viscosity_|density_)?ksp_(rtol|atol|divtol|max_it)\\b");
  if (std::smatch found; std::regex_search(options, found, tolerance)) {
    throw InputError(
        fmt::format("PETSC_OPTIONS has {}, but isph sets the tolerances itself: remove it", found.str()));
  }
}

void start_petsc() {
  if (PetscInitializeCalled != PETSC_FALSE) return;
  last_petsc_message() = "it could not start; check PETSC_OPTIONS";
  // Signals are the program's own business: they ask for a checkpoint.
  require_success(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr));
  require_success<InputError>(PetscInitializeNoArguments());
  require_success(PetscPushErrorHandler(note_petsc_error, nullptr));
  keep_blas_on_one_thread();
  ranks::on_finish([] { static_cast<void>(PetscFinalize()); });
  refuse_tolerance_options();
}

std::int64_t petsc_collectives() {
#ifdef PETSC_USE_LOG
  return static_cast<std::int64_t>(petsc_allreduce_ct);
#else
  return 0;
#endif
}

PetscErrorCode apply_map(const PetscSolver::Map& map, Vec values, Vec result) {
  const double* from = nullptr;
  double* to = nullptr;
  PetscErrorCode code = VecGetArrayRead(values, &from);
  if (code == 0) code = VecGetArrayWrite(result, &to);
  if (code != 0) return code;
  map(from, to);
  code = VecRestoreArrayRead(values, &from);
  return code != 0 ? code : VecRestoreArrayWrite(result, &to);
}

}  // namespace

double most_shared_unknowns() { return static_cast<double>(PETSC_MAX_INT); }

struct PetscSolver::Objects {
  Objects() = default;
  Objects(const Objects&) = delete;
  Objects& operator=(const Objects&) = delete;
  ~Objects() {
    // An error on one rank alone must not wait here for the others.
    if (PetscFinalizeCalled != PETSC_FALSE || std::uncaught_exceptions() > 0) return;
    release();
  }

  void release() {
    static_cast<void>(KSPDestroy(&solver));
    static_cast<void>(MatDestroy(&shell));
    static_cast<void>(MatDestroy(&entries));
    static_cast<void>(VecDestroy(&right_hand_side));
    static_cast<void>(VecDestroy(&solution));
  }

  /// Starts afresh: a solver that is only reset forgets some of its options.
  void create(const std::string& name, bool symmetric, int new_size) {
    release();
    if (ranks::sum<double>(new_size) > most_shared_unknowns())
      throw InputError("the liquid has outgrown PETSc's indices; use a PETSc built with 64-bit indices");
    size = new_size;
    require_success(
        MatCreateShell(PETSC_COMM_WORLD, size, size, PETSC_DETERMINE, PETSC_DETERMINE, this, &shell));
    require_success(MatShellSetManageScalingShifts(shell));
    require_success(MatShellSetOperation(shell, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
    require_success(MatCreateVecs(shell, &solution, &right_hand_side));

    require_success(KSPCreate(PETSC_COMM_WORLD, &solver));
    require_success(KSPSetOperators(solver, shell, shell));
    require_success(KSPSetOptionsPrefix(solver, (name + '_').c_str()));
    require_success(KSPSetType(solver, symmetric ? KSPCG : KSPBCGS));
    require_success(KSPSetNormType(solver, KSP_NORM_UNPRECONDITIONED));
    PC preconditioner = nullptr;
    require_success(KSPGetPC(solver, &preconditioner));
    require_success(PCSetType(preconditioner, PCSHELL));
    require_success(PCShellSetContext(preconditioner, this));
    require_success(PCShellSetApply(preconditioner, precondition));
    require_success<InputError>(KSPSetFromOptions(solver));
    PCType type = nullptr;
    require_success(PCGetType(preconditioner, &type));
    needs_entries = std::string_view(type) != PCSHELL && std::string_view(type) != PCNONE;
  }

  void assemble() {
    SparseRows rows;
    problem->assemble(rows);
    if (ranks::any(rows.starts.back() > PETSC_MAX_INT))
      throw InputError("the matrix has too many entries for PETSc's indices; use more ranks");
    const std::vector<PetscInt> starts(rows.starts.begin(), rows.starts.end());
    const std::vector<PetscInt> columns(rows.columns.begin(), rows.columns.end());
    require_success(MatCreateMPIAIJWithArrays(PETSC_COMM_WORLD, size, size, PETSC_DETERMINE, PETSC_DETERMINE,
                                              starts.data(), columns.data(), rows.values.data(), &entries));
    require_success(KSPSetOperators(solver, shell, entries));
  }

  static PetscErrorCode multiply(Mat matrix, Vec values, Vec result) {
    Objects* objects = nullptr;
    const PetscErrorCode code = MatShellGetContext(matrix, &objects);
    return code != 0 ? code : apply_map(objects->problem->multiply, values, result);
  }

  static PetscErrorCode precondition(PC preconditioner, Vec values, Vec result) {
    Objects* objects = nullptr;
    const PetscErrorCode code = PCShellGetContext(preconditioner, &objects);
    return code != 0 ? code : apply_map(objects->problem->precondition, values, result);
  }

  KSP solver = nullptr;
  Mat shell = nullptr;
  Mat entries = nullptr;
  Vec right_hand_side = nullptr;
  Vec solution = nullptr;
  int size = -1;
  bool needs_entries = false;
  const Problem* problem = nullptr;
};

PetscSolver::PetscSolver(std::string name, bool symmetric)
    : name_(std::move(name)), symmetric_(symmetric), objects_(std::make_unique<Objects>()) {
  start_petsc();
}

PetscSolver::Outcome PetscSolver::solve(const Problem& problem, double goal, int most_iterations) {
  Objects& objects = *objects_;
  const std::int64_t collectives_before = petsc_collectives();
  objects.problem = &problem;
  // A preconditioner made from entries has no history, so that a resumed run meets the same one.
  if (objects.needs_entries || ranks::any(objects.size != problem.size))
    objects.create(name_, symmetric_, problem.size);
  if (objects.needs_entries && !problem.assemble) {
    throw InputError(
        fmt::format("PETSC_OPTIONS asks for a preconditioner that needs the entries of the {} matrix, which "
                    "has none stored",
                    name_));
  }
  if (objects.needs_entries) objects.assemble();

  double* values = nullptr;
  require_success(VecGetArrayWrite(objects.right_hand_side, &values));
  problem.write_right_hand_side(values);
  require_success(VecRestoreArrayWrite(objects.right_hand_side, &values));
  require_success(KSPSetTolerances(objects.solver, 0, goal, PETSC_MAX_REAL, most_iterations));
  require_success(KSPSolve(objects.solver, objects.right_hand_side, objects.solution));

  // A solve that fails is no error to PETSc.
  KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
  PetscInt iterations = 0;
  require_success(KSPGetConvergedReason(objects.solver, &reason));
  require_success(KSPGetIterationNumber(objects.solver, &iterations));
  if (reason == KSP_DIVERGED_NANORINF || reason == KSP_DIVERGED_PC_FAILED)
    throw SolverError(fmt::format("the {} solve broke down", name_));

  const double* solution = nullptr;
  require_success(VecGetArrayRead(objects.solution, &solution));
  problem.read_solution(solution);
  require_success(VecRestoreArrayRead(objects.solution, &solution));
  ranks::traffic().collectives += petsc_collectives() - collectives_before;
  // Some solvers that the options can choose claim success without having looked at the residual.
  return {reason == KSP_CONVERGED_ATOL, static_cast<int>(iterations)};
}

}  // namespace isph

#else

namespace isph {

double most_shared_unknowns() { return HUGE_VAL; }

struct PetscSolver::Objects {};

PetscSolver::PetscSolver(std::string name, bool symmetric) : name_(std::move(name)), symmetric_(symmetric) {}

PetscSolver::Outcome PetscSolver::solve(const Problem& /*problem*/, double /*goal*/,
                                        int /*most_iterations*/) {
  throw std::logic_error("a build without MPI has one rank");
}

}  // namespace isph

#endif

isph::PetscSolver::~PetscSolver() = default;
