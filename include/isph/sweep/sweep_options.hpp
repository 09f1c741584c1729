#pragma once

#include <csignal>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "isph/core/timers.hpp"

namespace isph {

/// What a sweep is made of.
struct SweepOptions {
  std::filesystem::path file;
  /// The KEY=VALUE texts that all members share.
  std::vector<std::string> settings;
  /// The KEY=A,B,C texts whose combinations are the members, unless there is a table.
  std::vector<std::string> lists;
  std::optional<std::filesystem::path> table;
  /// The folder of the whole sweep.
  std::optional<std::filesystem::path> output;
  /// Asked often. Once it is true, members that run are told to save and stop.
  std::function<bool()> should_stop;
  /// In place of lists or a table: the number of spacings, from the case's own down.
  std::optional<int> refine = std::nullopt;
};

/// How its members are run.
struct PoolOptions {
  /// They are shared out.
  int cpus;
  /// Of each member, and the members that run at once, if the user chose those.
  std::optional<int> threads;
  std::optional<int> jobs;
  /// In seconds on `clock`.
  std::optional<double> max_wall_time;
  Stopwatch clock;
  /// Those that a member takes as a request to stop. They are held back until it is ready for them.
  sigset_t stop_signals;
  /// Each is given whole lines: of progress, and of the members' warnings and errors.
  std::function<void(const std::string&)> on_progress;
  std::function<void(const std::string&)> on_error;
  /// Given the number of members that have ended, at the start and as each does.
  std::function<void(std::size_t)> on_count = nullptr;
  /// The words that start a process which takes the arguments of isph. By default it is this program.
  std::vector<std::string> program = {};
};

}  // namespace isph
