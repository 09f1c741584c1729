#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "isph/storage/files.hpp"

namespace isph {

namespace file_name {
inline constexpr std::string_view snapshot_list = "snapshots.hdf.series";
inline constexpr std::string_view walls = "walls.hdf";
inline constexpr std::string_view series = "series.csv";
inline constexpr std::string_view drops = "drops.csv";
inline constexpr std::string_view pockets = "pockets.csv";
inline constexpr std::string_view deposits = "deposits.csv";
inline constexpr std::string_view checkpoint = "checkpoint.h5";
inline constexpr std::string_view previous_checkpoint = "checkpoint.previous.h5";
inline constexpr std::string_view summary = "summary.json";
inline constexpr std::string_view resolved_case = "case.yaml";
inline constexpr std::string_view log = "run.log";
std::string snapshot(int number);
}  // namespace file_name

/// The folder of one run, which no other run can take while this object lives. One rank alone uses it.
class OutputFolder {
 public:
  /// Changes nothing. Throws InputError if the folder holds results and `overwrite` is not set, or holds
  /// files of a run's names that isph did not write. `has_checkpoint` vouches for all but the case and the
  /// log.
  static void require_usable(const std::filesystem::path& directory, bool overwrite,
                             bool has_checkpoint = false);
  /// Whether a run has begun its log there.
  static bool has_log(const std::filesystem::path& directory);
  /// The case of the run that wrote results there; empty if there are none.
  static std::string case_of_results(const std::filesystem::path& directory);
  /// Removes all that isph wrote there, and nothing else. Throws as the second constructor does.
  static void remove_results(const std::filesystem::path& directory);

  /// Creates and locks the folder. Throws InputError if another run is using it, and WriteError.
  explicit OutputFolder(std::filesystem::path directory);
  /// Also begins a new run. Throws as `require_usable` does, too.
  OutputFolder(const std::filesystem::path& directory, bool overwrite, std::string_view resolved_case);

  /// Removes an earlier run's files, and writes the case.
  void begin_run(std::string_view resolved_case);
  /// Gives the log its first line, if it has none. That marks the folder as a run's.
  void begin_log();
  /// Goes back to one of the folder's checkpoints: removes any newer one, and all but the first `snapshots`.
  void return_to(const std::filesystem::path& checkpoint, int snapshots);
  void write_case(std::string_view resolved_case);

  std::filesystem::path operator/(std::string_view name) const { return directory_ / name; }
  /// Adds lines, with their newlines, to the log.
  void log(std::string_view lines) { log_.append(lines); }

 private:
  /// All but the log and the case.
  void remove_output();

  std::filesystem::path directory_;
  /// Also carries the lock.
  GrowingFile log_;
};

}  // namespace isph
