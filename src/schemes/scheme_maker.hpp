#pragma once

#include "isph/schemes/scheme.hpp"

namespace isph {

/// A scheme's own versions of `make_scheme` and the estimates.
struct SchemeMaker {
  std::unique_ptr<Scheme> (*make)(const Model& model, State& state, StageTimers& timers);
  StepLimit (*step_limit)(const Model& model, double speed, double acceleration);
  double (*bytes_per_particle)(const Model& model);
};

}  // namespace isph
