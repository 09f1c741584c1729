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
inline constexpr std::string_view summary = "summary.json";
inline constexpr std::string_view resolved_case = "case.yaml";
inline constexpr std::string_view log = "run.log";
std::string snapshot(int number);
}  // namespace file_name

/// The folder of one run, which no other run can take while this object lives.
class OutputFolder {
 public:
  /// Changes nothing. Throws InputError if the folder holds results and `overwrite` is not set, or holds
  /// files of a run's names that isph did not write.
  static void require_usable(const std::filesystem::path& directory, bool overwrite);

  /// Creates and locks the folder, removes an earlier run's files, and writes the case.
  /// Throws as `require_usable` does, InputError if another run is using it, and WriteError.
  OutputFolder(std::filesystem::path directory, bool overwrite, std::string_view resolved_case);

  std::filesystem::path operator/(std::string_view name) const { return directory_ / name; }
  /// Adds lines, with their newlines, to the log.
  void log(std::string_view lines) { log_.append(lines); }

 private:
  std::filesystem::path directory_;
  /// Also carries the lock.
  GrowingFile log_;
};

}  // namespace isph
