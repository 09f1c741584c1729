// A whole sweep, from checking its members to its tables.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "sweep/sweep.hpp"

namespace isph {

struct SweepResult {
  /// Empty if it was stopped before anything was changed.
  std::filesystem::path directory;
  /// Lines for the user.
  std::string report;
  /// Members are left to run.
  bool is_unfinished = false;
  /// The first few members that failed, for a message; empty if none did.
  std::string failed = {};
};

using Warn = std::function<void(const std::string&)>;

/// Runs the members that have not ended, or with `overwrite` all. Throws InputError and WriteError.
SweepResult run_sweep(const Sweep& sweep, const PoolOptions& options, bool overwrite, const Warn& warn);

/// Writes the tables from what the members' folders hold. Returns lines for the user, and throws likewise.
std::string collect_sweep(const Sweep& sweep, const Warn& warn);

}  // namespace isph
