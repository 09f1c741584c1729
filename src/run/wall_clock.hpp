#pragma once

#include <algorithm>
#include <optional>

namespace isph {

/// Decides by the wall time, in seconds since the run was taken up, when it must save and when it must stop.
class WallClock {
 public:
  WallClock(double checkpoint_every, std::optional<double> limit) : every_(checkpoint_every), limit_(limit) {}

  void note_step(double duration) { slowest_step_ = std::max(slowest_step_, duration); }
  /// Of measuring and writing at one stop.
  void note_output(double duration) { slowest_output_ = std::max(slowest_output_, duration); }
  void note_checkpoint(double start, double end) {
    slowest_checkpoint_ = std::max(slowest_checkpoint_, end - start);
    last_checkpoint_ = end;
  }

  [[nodiscard]] bool is_checkpoint_due(double now) const { return now - last_checkpoint_ >= every_; }
  /// Whether one more step, its output, a checkpoint and a summary might not fit. Never before the first
  /// step, so that a job that requeues itself gets on.
  [[nodiscard]] bool is_out_of_time(double now) const {
    if (!limit_ || slowest_step_ < 0) return false;
    const double checkpoint = std::max(slowest_checkpoint_, checkpoint_to_output * slowest_output_);
    const double slack = std::min(*limit_ / 100, longest_exit);
    return now + slack + safety_factor * (slowest_step_ + 2 * slowest_output_ + checkpoint) >= *limit_;
  }

 private:
  /// A checkpoint is about twice the size of a snapshot.
  static constexpr double checkpoint_to_output = 2;
  /// For a machine or a disk that is busier than it has been.
  static constexpr double safety_factor = 2;

  /// For the process to end. A short limit gives up a hundredth of itself instead.
  static constexpr double longest_exit = 5;

  double every_;
  std::optional<double> limit_;
  double last_checkpoint_ = 0;
  double slowest_step_ = -1;
  double slowest_output_ = 0;
  double slowest_checkpoint_ = 0;
};

}  // namespace isph
