#pragma once

#include <chrono>
#include <ctime>
#include <vector>

#include "isph/simulation/simulation.hpp"
#include "isph/simulation/status.hpp"
#include "isph/storage/output_folder.hpp"
#include "isph/storage/series_table.hpp"

namespace isph {

/// The wall and processor time since it was made, in seconds.
class Stopwatch {
 public:
  [[nodiscard]] double wall() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - wall_start_).count();
  }
  [[nodiscard]] double cpu() const { return static_cast<double>(std::clock() - cpu_start_) / CLOCKS_PER_SEC; }

 private:
  std::chrono::steady_clock::time_point wall_start_ = std::chrono::steady_clock::now();
  std::clock_t cpu_start_ = std::clock();
};

/// Writes a simulation's present state into its output folder. Nothing is written twice for one time.
class RunFiles {
 public:
  /// Takes the folder, and writes what does not change: the case and the walls.
  RunFiles(const Case& setup, bool overwrite, Simulation& simulation, const Stopwatch& stopwatch);

  void add_snapshot();
  void add_series_row();
  void update_summary(Status status, const std::string& failure = {});
  void log(std::string_view lines) { folder_.log(lines); }
  /// Those of the present state.
  const Measurements& measurements();

 private:
  std::string scheme_;
  Simulation& simulation_;
  const Stopwatch& stopwatch_;
  OutputFolder folder_;
  SeriesTable series_;
  std::vector<double> snapshot_times_;
  double row_time_ = -1;
  double measured_time_ = -1;
  Measurements measurements_;
};

}  // namespace isph
