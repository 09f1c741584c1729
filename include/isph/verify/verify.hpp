#pragma once

#include <filesystem>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

namespace isph {

struct VerifyOptions {
  /// Checks (`sessile`) or their members (`sessile/60`). Empty selects all.
  std::vector<std::string> names;
  bool full = false;
  /// Both schemes if empty.
  std::optional<std::string> scheme;
  std::optional<std::filesystem::path> json;
  /// Each number rounds differently, which shows how much of a result is chance.
  int nudge = 0;
  /// Where the full form keeps each finished run, so that it can be continued.
  std::filesystem::path kept_directory = "results/verify";
};

/// Runs the checks side by side on the threads that OpenMP is set to use. Writes a line to `progress` as each
/// run ends, then the table to `table`. Returns whether every goal is met but those that are known to be
/// missed, and no result is worse than its stored value.
/// Throws InputError for an unknown name or scheme, and WriteError.
bool verify(const VerifyOptions& options, std::ostream& table, std::ostream& progress);

/// For --help: each check's name and subject, one to a line.
std::string list_checks();

}  // namespace isph
