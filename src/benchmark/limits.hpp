#pragma once

#include "isph/space/neighbors.hpp"

namespace isph {

/// The solver's two kinds of loop beside what one thread of this CPU can do at best.
struct LoopRates {
  const Neighbors& neighbors;

  /// Bytes a second: the Laplacian sweep through its lists, and a plain read of as much memory.
  double sweep_bytes = 0;
  double stream_bytes = 0;
  /// Vector instructions a second: the pair loop for the moments, and arithmetic on registers alone.
  double pair_instructions = 0;
  double peak_instructions = 0;
  /// The share of the lanes in the lists that hold a pair within the support.
  double useful_lanes = 0;
};

extern VectorStage<void(LoopRates& rates)> measure_loop_rates;

}  // namespace isph
