#pragma once

#include <chrono>
#include <ctime>
#include <map>
#include <string>
#include <string_view>

namespace isph {

/// The wall and processor time since it was made, in seconds.
class Stopwatch {
 public:
  [[nodiscard]] double wall() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  /// Of all threads.
  [[nodiscard]] double cpu() const { return static_cast<double>(std::clock() - cpu_start_) / CLOCKS_PER_SEC; }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
  std::clock_t cpu_start_ = std::clock();
};

/// Wall time spent in each named stage.
class StageTimers {
 public:
  using Seconds = std::map<std::string, double, std::less<>>;

  /// Runs `work` and adds its duration to the stage's total. Stages must not nest.
  template <class Work>
  void time(std::string_view stage, const Work& work) {
    const auto start = std::chrono::steady_clock::now();  // a Stopwatch would make a system call
    work();
    auto entry = seconds_.find(stage);
    if (entry == seconds_.end()) entry = seconds_.emplace(stage, 0.0).first;
    entry->second += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  [[nodiscard]] const Seconds& seconds() const { return seconds_; }

 private:
  Seconds seconds_;
};

}  // namespace isph
