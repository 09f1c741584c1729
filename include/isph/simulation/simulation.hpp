#pragma once

#include <cmath>
#include <memory>
#include <optional>

#include "isph/case/case.hpp"
#include "isph/core/measurements.hpp"
#include "isph/geometry/fill.hpp"
#include "isph/measure/free_surface.hpp"
#include "isph/schemes/scheme.hpp"
#include "isph/simulation/divergence.hpp"
#include "isph/simulation/drop_tracker.hpp"
#include "isph/simulation/kept_state.hpp"
#include "isph/simulation/settling.hpp"
#include "isph/simulation/start.hpp"
#include "isph/simulation/steady.hpp"
#include "isph/storage/checkpoint.hpp"

namespace isph {

/// A case in motion, in memory. Times are in seconds; the state and the model are in solver units.
/// What is not constant is collective, and all but the particles is the same on all ranks.
class Simulation {
 public:
  /// Fills these sites, from `lay_sites`, and adds the liquid of earlier runs. Throws InputError, and
  /// SolverError if the liquid cannot be prepared.
  Simulation(const Case& setup, const std::vector<Site>& sites);
  /// Continues from a checkpoint of this case. On as many ranks as wrote it, the steps have the same bits as
  /// if it had never stopped.
  Simulation(const Case& setup, const Checkpoint& checkpoint);

  /// Adds all but the particles that the second constructor needs.
  void store(Archive& archive) { exchange(archive); }

  /// Whether `time.settle_first` has yet to be carried out. Meanwhile the time stays 0.
  [[nodiscard]] bool is_settling() const { return state_.settling.has_value(); }
  /// Takes one step of settling. The last gives the liquid its initial velocities. Throws as `step_toward`.
  void step_settling();
  [[nodiscard]] const Settling& settling() const { return settling_; }

  /// Takes one of the equal steps that lead to `target`, which must lie ahead; the last lands on it exactly.
  /// Throws SolverError if it fails. The object then holds the last good state, and must take no more steps.
  void step_toward(double target);
  /// Set once a step has failed.
  [[nodiscard]] const std::optional<Failure>& failure() const { return failure_; }
  /// The longest step that the scheme and the case allow now.
  [[nodiscard]] double longest_step() const { return longest_step_; }

  /// Call it after every step, from the first on.
  bool is_steady();
  /// Whether the case has a `time.stop_when` and these present measurements meet it. It is not met while one
  /// that it names is empty.
  [[nodiscard]] bool meets_stop_condition(const Measurements& measurements) const;
  /// Whether all liquid has left, and no more can come.
  [[nodiscard]] bool has_run_dry() const { return particle_count_ == 0 && setup_.inlets.empty(); }

  [[nodiscard]] double time() const { return failure_ ? good_.time : time_; }
  [[nodiscard]] const State& state() const { return failure_ ? good_.state.state() : state_; }
  [[nodiscard]] const Case& setup() const { return setup_; }
  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Scheme& scheme() const { return *scheme_; }
  /// The liquid particles of all ranks.
  [[nodiscard]] std::int64_t particle_count() const { return particle_count_; }

  /// None once a step has failed.
  Bodies bodies() { return bodies_from(std::nullopt); }
  Measurements measure();
  /// This rank's points of the fitted surface, in SI.
  std::vector<SurfacePoint> surface_points();
  /// Every body, however small: see DropTracker.
  std::vector<Drop> follow_drops() {
    return failure_ ? std::vector<Drop>() : drops_.follow(bodies_from(1), model_);
  }

  /// In SI. None once a step has failed. Collective.
  [[nodiscard]] std::vector<PocketRow> pockets() const;

  /// In SI.
  [[nodiscard]] std::vector<DepositRow> deposits() const;
  StageTimers& timers() { return timers_; }
  /// Since the run began, before any checkpoint.
  [[nodiscard]] std::map<std::string, std::int64_t> iterations() const;

 private:
  struct LastGood {
    KeptState state;
    Archive scheme = {};
    double time = 0;
  };

  Simulation(const Case& setup, Model model);
  void exchange(Archive& archive);
  Bodies bodies_from(std::optional<int> least_particles);
  void begin_watching();
  bool is_steady_at(double time);
  /// `step` and `arrival` are in seconds.
  void advance(double step, double arrival);
  void keep_state();
  StepLimit find_longest_step();
  void require_no_collapse();

  Case setup_;
  Model model_;
  State state_;
  StageTimers timers_;
  std::unique_ptr<Scheme> scheme_ = make_scheme(setup_.scheme, model_, state_, timers_);
  std::map<std::string, std::int64_t> earlier_iterations_;

  DropTracker drops_{state_.particles};
  Start start_{setup_, state_.particles};
  Settling settling_;
  std::optional<SteadyWatch> steady_;
  CollapseWatch collapse_;
  LastGood good_{KeptState(state_)};
  std::optional<Failure> failure_;

  double time_ = 0;
  /// In joules, at t = 0. NaN if it is not known.
  double first_energy_ = NAN;
  double longest_step_ = 0;
  std::int64_t particle_count_ = 0;
};

}  // namespace isph
