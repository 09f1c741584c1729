#pragma once

#include "isph/physics/state.hpp"
#include "isph/simulation/steady.hpp"

namespace isph {

/// The course of `time.settle_first`, in solver units.
class Settling {
 public:
  /// Stops the liquid and makes the state settle, unless nothing would move it.
  static void begin(State& state, const Model& model, const Bodies& bodies);

  /// The model as liquid feels it while this state settles. It lasts as long as this object.
  const Model& adopt_model(const Model& model, const State& state);
  [[nodiscard]] const Model& felt_model() const { return felt_; }

  /// Counts a step, and returns how long it has settled.
  double advance(double step) { return time_ += step; }
  [[nodiscard]] bool is_overdue(const SteadyWatch& watch) const;
  /// The state's count of steps then starts again.
  void end(State& state, bool is_steady);

  [[nodiscard]] bool gave_up() const { return gave_up_; }
  /// Once it is over.
  [[nodiscard]] std::int64_t steps() const { return steps_; }

  void exchange(Archive& archive, State& state);

 private:
  Model felt_;
  double time_ = 0;
  std::int64_t steps_ = 0;
  bool gave_up_ = false;
};

}  // namespace isph
