#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "isph/case/case.hpp"
#include "isph/simulation/status.hpp"

namespace isph {

/// Where a run stands. Times are in seconds.
struct Progress {
  double time = 0;
  double end_time = 0;
  std::int64_t step = 0;
  int particles = 0;
  /// Since the first step began.
  double wall_seconds = 0;
};

struct RunOptions {
  /// Replace the results of an earlier run in the folder.
  bool overwrite = false;
  /// Called once before the first step, with a line on what is about to run.
  std::function<void(const std::string&)> on_start;
  /// Called before the first step with each warning about the case: one sentence, with no prefix or newline.
  std::function<void(const std::string&)> on_warning;
  /// Called after every step, so it should limit how often it prints.
  std::function<void(const Progress&)> on_progress;
};

struct RunResult {
  /// Anything but `running`; `stopped` means that all the liquid has left the domain.
  Status status = Status::finished;
  /// Lines for the user: the measurements and what to open next, or, for a diverged run, when and where it
  /// failed and what to try. Ends with a newline.
  std::string report;
};

/// Runs a case into the folder `setup.output.directory`, on the threads that OpenMP is set to use.
/// Throws InputError before anything is written (no liquid, too large for memory, a folder that is in use or
/// holds results) and WriteError. A solution that diverges is a result, not an exception.
RunResult run_case(const Case& setup, const RunOptions& options = {});

}  // namespace isph
