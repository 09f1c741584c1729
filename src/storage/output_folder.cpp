#include "isph/storage/output_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <vector>

#include "isph/core/errors.hpp"

namespace isph {
namespace {

namespace fs = std::filesystem;

// These first lines tell a run's files from a user's own of the same names.
constexpr std::string_view case_heading = "# The case as isph ran it, with defaults and overrides filled in.";
constexpr std::string_view log_heading = "isph run log";

bool is_snapshot_name(std::string_view name) {
  constexpr std::string_view prefix = "snapshot_";
  if (!name.starts_with(prefix)) return false;
  const std::size_t digits_end = name.find_first_not_of("0123456789", prefix.size());
  return digits_end != std::string_view::npos && digits_end >= prefix.size() + 6 &&
         name.substr(digits_end) == ".hdf";
}

bool is_result_name(std::string_view name) {
  if (name.ends_with(partial_suffix)) name.remove_suffix(partial_suffix.size());
  return is_snapshot_name(name) || name == file_name::snapshot_list || name == file_name::walls ||
         name == file_name::series || name == file_name::summary || name == file_name::resolved_case ||
         name == file_name::log;
}

/// In order of name. An empty log is only the lock of a run that has not begun.
std::vector<fs::path> results_in(const fs::path& directory) {
  std::vector<fs::path> results;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(directory, error)) {
    const std::string name = entry.path().filename().string();
    if (name == file_name::log && fs::is_empty(entry.path(), error)) continue;
    if (is_result_name(name)) results.push_back(entry.path());
  }
  std::ranges::sort(results);
  return results;
}

bool begins_with_line(const fs::path& file, std::string_view heading) {
  std::string start(heading.size(), '\0');
  std::ifstream(file).read(start.data(), std::ssize(start));
  return start == heading;
}

fs::path created_for_log(const fs::path& directory, bool overwrite) {
  OutputFolder::require_usable(directory, overwrite);
  std::error_code error;
  fs::create_directories(directory, error);
  if (error)
    throw WriteError(fmt::format("cannot create the folder {}: {}", directory.string(), error.message()));
  return directory / file_name::log;
}

}  // namespace

std::string file_name::snapshot(int number) { return fmt::format("snapshot_{:06}.hdf", number); }

void OutputFolder::require_usable(const fs::path& directory, bool overwrite) {
  std::error_code error;
  if (fs::exists(directory, error) && !fs::is_directory(directory, error)) {
    throw InputError(
        fmt::format("{} is a file, not a folder: choose another with --output", directory.string()));
  }
  const std::vector<fs::path> results = results_in(directory);
  const bool case_is_ours = begins_with_line(directory / file_name::resolved_case, case_heading);
  const bool log_is_ours = begins_with_line(directory / file_name::log, log_heading);
  for (const fs::path& file : results) {
    const bool ours = file.filename() == file_name::resolved_case ? case_is_ours
                      : file.filename() == file_name::log         ? log_is_ours
                                                                  : case_is_ours || log_is_ours;
    if (ours) continue;
    throw InputError(
        fmt::format("{} was not written by isph, and a run would replace it: move it, or choose "
                    "another folder with --output",
                    file.string()));
  }
  if (!results.empty() && !overwrite) {
    throw InputError(
        fmt::format("{} already holds results: give --overwrite to replace them, or choose another "
                    "folder with --output",
                    directory.string()));
  }
}

OutputFolder::OutputFolder(fs::path directory, bool overwrite, std::string_view resolved_case)
    : directory_(std::move(directory)), log_(created_for_log(directory_, overwrite)) {
  if (!log_.try_lock()) {
    throw InputError(
        fmt::format("another run is writing to {}: wait for it to end, or choose another folder "
                    "with --output",
                    directory_.string()));
  }
  require_usable(directory_, overwrite);  // another run may have come and gone before the lock was taken
  for (const fs::path& file : results_in(directory_)) {
    // The case may be the very file that is being run, so it stays until it is replaced.
    if (file.filename() == file_name::log || file.filename() == file_name::resolved_case) continue;
    std::error_code error;
    fs::remove(file, error);
    if (error) throw WriteError(fmt::format("cannot remove {}: {}", file.string(), error.message()));
  }
  log_.clear();
  log(fmt::format("{}\n", log_heading));
  write_whole(directory_ / file_name::resolved_case, fmt::format("{}\n{}", case_heading, resolved_case));
}

}  // namespace isph
