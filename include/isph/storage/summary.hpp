#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>

#include "isph/core/timers.hpp"
#include "isph/measure/measurements.hpp"

namespace isph {

/// The content of summary.json, in SI.
struct Summary {
  std::string status;
  /// Why the run diverged; empty otherwise.
  std::string failure;
  std::string scheme;
  double time = 0;
  std::int64_t steps = 0;
  int particles = 0;
  int threads = 1;
  double wall_seconds = 0;
  double cpu_seconds = 0;
  StageTimers::Seconds stage_seconds;
  std::map<std::string, std::int64_t> iterations;
  Measurements measurements;
};

/// Throws WriteError.
void write_summary(const std::filesystem::path& path, const Summary& summary);

}  // namespace isph
