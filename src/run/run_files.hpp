#pragma once

#include <memory>
#include <vector>

#include "isph/core/timers.hpp"
#include "isph/simulation/simulation.hpp"
#include "isph/simulation/status.hpp"
#include "isph/storage/output_folder.hpp"
#include "isph/storage/tables.hpp"

namespace isph {

/// Writes a simulation's present state into its output folder. Nothing is written twice for one time.
/// Every call is collective. The first rank alone holds the folder and writes all but the particles.
class RunFiles {
 public:
  /// `folder` is null on the other ranks.
  RunFiles(const Case& setup, std::unique_ptr<OutputFolder> folder, Simulation& simulation,
           const Stopwatch& stopwatch);

  /// Clears the folder, and writes what does not change: the case and the walls.
  void begin();
  /// In place of `begin`: takes back all that was written after the checkpoint. Returns false if a table has
  /// lost rows from before it.
  bool return_to(const Checkpoint& checkpoint);

  void add_snapshot();
  /// To series.csv, drops.csv and pockets.csv.
  void add_rows();
  void update_summary(Status status, const std::string& failure = {});
  /// Adds the state of the simulation and of the files to `archive`, and saves it.
  void add_checkpoint(Archive archive, Status status);
  void add_warning(const std::string& warning);
  void log(std::string_view lines);
  /// Those of the present state.
  const Measurements& measurements();
  /// Since the run began, before any checkpoint.
  [[nodiscard]] double wall_seconds() const { return earlier_wall_seconds_ + stopwatch_.wall(); }

 private:
  void open_tables();
  void exchange(Archive& archive);
  void write_wall_file();
  void log_writing(std::string_view name);
  [[nodiscard]] double cpu_seconds() const;
  [[nodiscard]] StageTimers::Seconds stage_seconds() const;

  const Case& setup_;
  std::unique_ptr<OutputFolder> folder_;
  Simulation& simulation_;
  const Stopwatch& stopwatch_;
  std::optional<SeriesTable> series_;
  std::optional<DropTable> drops_;
  std::optional<PocketTable> pockets_;
  std::vector<double> snapshot_times_;
  std::vector<std::string> warnings_;
  double row_time_ = -1;
  /// The time, the step and whether it was settling.
  Archive::Reals measured_at_;
  Measurements measurements_;
  double earlier_wall_seconds_ = 0;
  double earlier_cpu_seconds_ = 0;
  StageTimers::Seconds earlier_stage_seconds_;
};

}  // namespace isph
