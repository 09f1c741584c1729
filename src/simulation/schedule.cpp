#include "isph/simulation/schedule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace isph {

double tidy_time(double time) {
  const std::string digits = fmt::format("{:.15g}", time);
  std::from_chars(digits.data(), digits.data() + digits.size(), time);
  return time;
}

Schedule::Schedule(const Case::Output& output, double end)
    : snapshot_every_(output.every), row_every_(output.series_every), end_(tidy_time(end)) {}

double Schedule::sliver_of(double step) const { return std::min({step, snapshot_every_, row_every_}) / 2; }

Schedule::Stop Schedule::next(double step) {
  const double snapshot_time = tidy_time(static_cast<double>(snapshots_ + 1) * snapshot_every_);
  const double row_time = tidy_time(static_cast<double>(rows_ + 1) * row_every_);
  const double sliver = sliver_of(step);
  stop_ = {.time = snapshot_time < row_time + sliver ? snapshot_time : row_time,
           .snapshot = snapshot_time < row_time + sliver,
           .series_row = row_time < snapshot_time + sliver};
  if (stop_.time > end_ - sliver) return stop_ = {end_, true, true};
  snapshots_ += stop_.snapshot ? 1 : 0;
  rows_ += stop_.series_row ? 1 : 0;
  return stop_;
}

void Schedule::exchange(Archive& archive, double time, double step) {
  archive("snapshots_due", snapshots_);
  archive("rows_due", rows_);
  archive("stop_time", stop_.time);
  archive("stop_has_snapshot", stop_.snapshot);
  archive("stop_has_row", stop_.series_row);
  const Archive::Reals settings{snapshot_every_, row_every_, end_};
  if (archive.pass("schedule", settings) == settings || stop_.time == 0) return;
  snapshots_ = static_cast<std::int64_t>((time + sliver_of(step)) / snapshot_every_);
  rows_ = static_cast<std::int64_t>((time + sliver_of(step)) / row_every_);
  stop_ = {time, false, false};
}

}  // namespace isph
