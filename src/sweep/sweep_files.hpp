#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "isph/storage/files.hpp"
#include "sweep/sweep.hpp"

namespace isph {

namespace file_name {
inline constexpr std::string_view sweep_table = "sweep.csv";
inline constexpr std::string_view sweep_summary = "sweep.json";
inline constexpr std::string_view sweep_log = "sweep.log";
inline constexpr std::string_view convergence = "convergence.csv";
}  // namespace file_name

bool holds_sweep(const std::filesystem::path& directory);

/// Changes nothing. Throws InputError if the folder holds files of a sweep's names that isph did not write,
/// or a single run that is not to be overwritten.
void require_sweep_folder(const std::filesystem::path& directory, const Sweep& sweep, bool overwrite);

/// The folders of members from `count` on, which a longer sweep has left.
std::vector<std::filesystem::path> surplus_members(const std::filesystem::path& directory, int count);

/// Removes what isph wrote for these members, for surplus ones and for a single run in the sweep's folder.
/// Throws InputError, before anything is removed, if one of the folders holds a user's file of a run's name.
void remove_sweep_results(const std::filesystem::path& directory, const std::vector<Member>& members);

/// Replaces sweep.csv, sweep.json and convergence.csv. Several processes may do so at once. Throws
/// WriteError.
void write_sweep_results(const std::filesystem::path& directory, const Sweep& sweep,
                         const std::vector<Member>& members);

/// The log of a whole sweep, which keeps a second one out of the folder while it lives.
class SweepLog {
 public:
  /// Creates the folder. Throws InputError if another sweep is using it, and WriteError.
  explicit SweepLog(const std::filesystem::path& directory);
  /// A log that cannot be written stops nothing: the members report a full disk themselves.
  void add(std::string_view lines);

 private:
  GrowingFile file_;
};

}  // namespace isph
