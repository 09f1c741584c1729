#pragma once

#include <cstdint>

#include "isph/case/case.hpp"
#include "isph/core/archive.hpp"

namespace isph {

/// The times, in seconds, at which a run writes.
class Schedule {
 public:
  struct Stop {
    double time;
    bool snapshot;
    bool series_row;
  };

  Schedule(const Case::Output& output, double end);

  /// The one that the run is heading for or has just reached. The first is at 0.
  [[nodiscard]] const Stop& stop() const { return stop_; }
  [[nodiscard]] double end() const { return end_; }
  /// Moves on to the next stop; the last is at the end and writes both. Stops less than half of `step` apart
  /// become one, at the time of the end or else of the snapshot, so that no step is a sliver.
  Stop next(double step);

  /// A schedule that is loaded with other intervals or another end goes on from `time` with the new ones.
  void exchange(Archive& archive, double time, double step);

 private:
  [[nodiscard]] double sliver_of(double step) const;

  double snapshot_every_;
  double row_every_;
  double end_;
  std::int64_t snapshots_ = 0;
  std::int64_t rows_ = 0;
  Stop stop_{0, true, true};
};

/// Rounded to 15 digits, so that three intervals of 0.1 s and an end of 0.3 s are one and the same time.
double tidy_time(double time);

}  // namespace isph
