#pragma once

#include <chrono>
#include <map>
#include <string>
#include <string_view>

namespace isph {

/// Wall time spent in each named stage.
class StageTimers {
 public:
  using Seconds = std::map<std::string, double, std::less<>>;

  /// Runs `work` and adds its duration to the stage's total. Stages must not nest.
  template <class Work>
  void time(std::string_view stage, const Work& work) {
    const auto start = std::chrono::steady_clock::now();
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
