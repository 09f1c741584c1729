#pragma once

#include <cstdint>

#include "isph/case/case.hpp"

namespace isph {

/// The times, in seconds, at which a run writes.
class Schedule {
 public:
  struct Stop {
    double time;
    bool snapshot;
    bool series_row;
  };

  Schedule(const Case::Output& output, double end)
      : snapshot_every_(output.every), row_every_(output.series_every), end_(end) {}

  /// The next stop; the last is at the end and writes both. Stops less than half of `step` apart become one,
  /// at the time of the end or else of the snapshot, so that no step is a sliver.
  Stop next(double step);

 private:
  double snapshot_every_;
  double row_every_;
  double end_;
  std::int64_t snapshots_ = 0;
  std::int64_t rows_ = 0;
};

}  // namespace isph
