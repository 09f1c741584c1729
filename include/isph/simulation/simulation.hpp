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
#include "isph/storage/checkpoint.hpp"
#include "isph/storage/tables.hpp"

namespace isph {

/// A case in motion, in memory. Times are in seconds; the state and the model are in solver units.
/// What is not constant is collective, and all but the particles is the same on all ranks.
class Simulation {
 public:
  /// Fills these sites, from `lay_out`, and adds the liquid of earlier runs. Throws InputError, and
  /// SolverError if the liquid cannot be prepared.
  Simulation(const Case& setup, const std::vector<Site>& sites);
  /// Continues from a checkpoint of this case. On as many ranks as wrote it, the steps have the same bits as
  /// if it had never stopped.
  Simulation(const Case& setup, const Checkpoint& checkpoint);

  /// Adds all but the particles that the second constructor needs.
  void store(Archive& archive) { exchange(archive); }

  /// Whether `time.settle_first` has yet to be carried out. Meanwhile the time stays 0.
  [[nodiscard]] bool is_settling() const { return state_.settling_viscosity > 0; }
  /// Takes one step of settling. The last gives the liquid its initial velocities. Throws as `step_toward`.
  void step_settling();
  /// Takes them all, if there are any. Returns false if it gave up before the liquid was steady.
  bool settle();
  [[nodiscard]] bool gave_up_settling() const { return gave_up_settling_; }
  /// The steps that settling took, once it is over. The state's count then starts again.
  [[nodiscard]] std::int64_t settling_steps() const { return settling_steps_; }

  /// Takes one of the equal steps that lead to `target`, which must lie ahead; the last lands on it exactly.
  /// Throws SolverError, with when, where and what to try, if the solution diverges. The object then holds
  /// the last good state, and must take no more steps.
  void step_toward(double target);
  /// The longest step that the scheme and the case allow now.
  [[nodiscard]] double longest_step() const { return longest_step_; }
  /// Call it after every step, from the first on.
  bool is_steady();
  /// Whether the case has a `time.stop_when` and these present measurements meet it. It is not met while one
  /// that it names is empty.
  [[nodiscard]] bool meets_stop_condition(const Measurements& measurements) const;

  [[nodiscard]] double time() const { return diverged_ ? kept_time_ : time_; }
  [[nodiscard]] const State& state() const { return diverged_ ? kept_->state() : state_; }
  [[nodiscard]] const Model& model() const { return model_; }
  /// The liquid particles of all ranks.
  [[nodiscard]] std::int64_t particle_count() const { return particle_count_; }
  /// None once the solution has diverged.
  Bodies bodies();
  Measurements measure();
  /// The resolved bodies in SI, in order of number. From call to call, a number stays with the body that has
  /// most of its particles.
  std::vector<Drop> follow_drops();
  StageTimers& timers() { return timers_; }
  /// Since the run began, before any checkpoint.
  [[nodiscard]] std::map<std::string, std::int64_t> iterations() const;

 private:
  struct Start;

  Simulation(const Case& setup, const std::vector<Site>& sites, Start start);
  void exchange(Archive& archive);
  void declare_fields();
  /// Liquid from an earlier run that is given no velocity keeps its own, or with `from_rest` has none.
  void set_initial_velocities(bool from_rest);
  void begin_settling();
  void watch_settling();
  void watch_run();
  /// `step` and `arrival` are in seconds.
  void advance(double step, double arrival);
  void keep_state();
  StepLimit find_longest_step();
  void require_no_collapse(const StepLimit& limit);
  [[nodiscard]] std::string last_good_moment() const;
  [[nodiscard]] std::string divergence_message(std::string_view cause, double step) const;

  Case setup_;
  /// The speed that the liquid could have had by now from its start, gravity, walls and inlets, in m/s.
  double plausible_speed_ = 0;
  Model model_;
  State state_;
  StageTimers timers_;
  std::unique_ptr<Scheme> scheme_;
  std::map<std::string, std::int64_t> earlier_iterations_;
  /// Which of the fills, then of the earlier runs, each particle came from; null if there is only one.
  Field<std::int32_t>* fill_of_ = nullptr;
  /// One more than the number of the drop that each particle was last in, or 0.
  Field<std::int32_t>* drop_of_ = nullptr;
  std::int32_t drops_so_far_ = 0;

  /// The model as the liquid feels it while it settles.
  Model settling_model_;
  /// How long it has settled, in solver units.
  double settling_time_ = 0;
  std::int64_t settling_steps_ = 0;
  bool gave_up_settling_ = false;

  std::optional<KeptState> kept_;
  std::optional<SteadyWatch> steady_;
  double time_ = 0;
  double kept_time_ = 0;
  double longest_step_ = 0;
  std::int64_t particle_count_ = 0;
  int collapsed_steps_ = 0;
  bool diverged_ = false;
};

/// The time from which none of a case's inputs varies, up to its end.
inline double inputs_constant_from(const Case& setup) {
  return std::max(setup.constant_from, setup.gravity.constant_from);
}

}  // namespace isph
