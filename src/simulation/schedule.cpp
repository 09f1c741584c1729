#include "simulation/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace isph {

Schedule::Stop Schedule::next(double step) {
  const double snapshot_time = static_cast<double>(snapshots_ + 1) * snapshot_every_;
  const double row_time = static_cast<double>(rows_ + 1) * row_every_;
  const double sliver = std::min({step, snapshot_every_, row_every_}) / 2;
  const Stop stop{.time = snapshot_time < row_time + sliver ? snapshot_time : row_time,
                  .snapshot = snapshot_time < row_time + sliver,
                  .series_row = row_time < snapshot_time + sliver};
  if (stop.time > end_ - sliver) return {end_, true, true};
  snapshots_ += stop.snapshot ? 1 : 0;
  rows_ += stop.series_row ? 1 : 0;
  return stop;
}

}  // namespace isph
