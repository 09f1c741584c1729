#pragma once

#include <algorithm>
#include <optional>

namespace isph {

/// How the members of a sweep share a machine.
struct Sharing {
  int cpus = 1;
  /// Of each member, if the user chose that.
  std::optional<int> threads;
  int jobs = 1;

  /// Members side by side use the CPUs better than threads do, so there are as many as CPUs and memory allow.
  /// `fitting` is the number of them that the memory holds.
  static int default_jobs(int cpus, std::optional<int> threads, double fitting) {
    const int by_cpus = cpus / threads.value_or(1);
    return static_cast<int>(std::max(1.0, std::min<double>(fitting, by_cpus)));
  }

  /// The threads for the next of the `waiting` members, while `running` others have `busy` threads.
  [[nodiscard]] int threads_for_next(int waiting, int running, int busy) const {
    return threads.value_or(std::max(1, (cpus - busy) / std::min(jobs - running, waiting)));
  }
};

}  // namespace isph
