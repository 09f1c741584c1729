#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>

#include "isph/case/case.hpp"
#include "isph/core/measurements.hpp"
#include "isph/core/timers.hpp"

namespace isph {

/// The content of summary.json, in SI.
struct Summary {
  std::string status;
  /// Why the run diverged; empty otherwise.
  std::string failure;
  std::string scheme;
  double time = 0;
  std::int64_t steps = 0;
  std::int64_t particles = 0;
  int ranks = 1;
  int threads = 1;
  double wall_seconds = 0;
  double cpu_seconds = 0;
  StageTimers::Seconds stage_seconds;
  std::map<std::string, std::int64_t> iterations;
  Measurements measurements;
  std::vector<std::string> warnings = {};
  /// If set, its main values are written in SI, for programs that cannot evaluate case.yaml.
  const Case* setup = nullptr;
};

/// Throws WriteError.
void write_summary(const std::filesystem::path& path, const Summary& summary);

/// The `status` in a summary.json; empty if there is no such file or key.
std::string read_status(const std::filesystem::path& path);

}  // namespace isph
