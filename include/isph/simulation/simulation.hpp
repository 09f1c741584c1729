#pragma once

#include <memory>
#include <optional>

#include "isph/case/case.hpp"
#include "isph/geometry/fill.hpp"
#include "isph/measure/bodies.hpp"
#include "isph/measure/measurements.hpp"
#include "isph/schemes/scheme.hpp"
#include "isph/simulation/kept_state.hpp"
#include "isph/simulation/steady.hpp"

namespace isph {

/// A case in motion, in memory. Times are in seconds; the state and the model are in solver units.
class Simulation {
 public:
  /// Fills these sites, from `lay_out`. Throws InputError, and SolverError if the liquid cannot be prepared.
  Simulation(const Case& setup, const std::vector<Site>& sites);

  /// Takes one of the equal steps that lead to `target`, which must lie ahead; the last lands on it exactly.
  /// Throws SolverError, with when, where and what to try, if the solution diverges. The object then holds
  /// the last good state, and must take no more steps.
  void step_toward(double target);
  /// The longest step that the scheme and the case allow now.
  [[nodiscard]] double longest_step() const { return longest_step_; }
  /// Call it after every step, from the first on.
  bool is_steady();

  [[nodiscard]] double time() const { return diverged_ ? kept_time_ : time_; }
  [[nodiscard]] const State& state() const { return diverged_ ? kept_->state() : state_; }
  [[nodiscard]] const Model& model() const { return model_; }
  /// None once the solution has diverged.
  Bodies bodies();
  Measurements measure();
  StageTimers& timers() { return timers_; }
  [[nodiscard]] std::map<std::string, std::int64_t> iterations() const { return scheme_->iterations(); }

 private:
  void set_initial_velocities(const Case& setup, const std::vector<Site>& sites);
  void update_step_limit();
  [[nodiscard]] std::string divergence_message(std::string_view cause, double step) const;

  std::string scheme_name_;
  std::optional<double> max_step_;
  /// The speed that the liquid could have had by now from its start and gravity alone, in m/s.
  double plausible_speed_;
  Model model_;
  State state_;
  StageTimers timers_;
  std::unique_ptr<Scheme> scheme_;
  std::optional<KeptState> kept_;
  std::optional<SteadyWatch> steady_;
  double time_ = 0;
  double kept_time_ = 0;
  double longest_step_ = 0;
  int collapsed_steps_ = 0;
  bool diverged_ = false;
};

}  // namespace isph
