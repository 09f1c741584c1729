#include "isph/storage/output_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <sstream>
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
         name == file_name::log || name == file_name::drops || name == file_name::pockets ||
         name == file_name::deposits || name == file_name::checkpoint ||
         name == file_name::previous_checkpoint;
}

/// Whether a log holds no more than a part of its first line: it is then only the lock of a run that had not
/// begun.
bool is_unbegun_log(const fs::path& file) {
  std::string start(log_heading.size() + 1, '\0');
  std::ifstream stream(file);
  start.resize(stream.read(start.data(), std::ssize(start)).gcount());
  return stream.eof() && log_heading.starts_with(start);
}

/// In order of name.
std::vector<fs::path> results_in(const fs::path& directory) {
  std::vector<fs::path> results;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(directory, error)) {
    const std::string name = entry.path().filename().string();
    if (name == file_name::log && is_unbegun_log(entry.path())) continue;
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

void remove_file(const fs::path& file) {
  std::error_code error;
  fs::remove(file, error);
  if (error) throw WriteError(fmt::format("cannot remove {}: {}", file.string(), error.message()));
}

fs::path found_usable(const fs::path& directory, bool overwrite) {
  OutputFolder::require_usable(directory, overwrite);
  return directory;
}

fs::path created_for_log(const fs::path& directory) {
  std::error_code error;
  fs::create_directories(directory, error);
  if (error)
    throw WriteError(fmt::format("cannot create the folder {}: {}", directory.string(), error.message()));
  return directory / file_name::log;
}

}  // namespace

std::string file_name::snapshot(int number) { return fmt::format("snapshot_{:06}.hdf", number); }

void OutputFolder::require_usable(const fs::path& directory, bool overwrite, bool has_checkpoint) {
  std::error_code error;
  if (fs::exists(directory, error) && !fs::is_directory(directory, error)) {
    throw InputError(fmt::format("{} is a file, not a folder: choose another with {}", directory.string(),
                                 option_names().output));
  }
  const std::vector<fs::path> results = results_in(directory);
  const bool case_is_ours = begins_with_line(directory / file_name::resolved_case, case_heading);
  const bool log_is_ours = has_log(directory);
  for (const fs::path& file : results) {
    const bool ours = file.filename() == file_name::resolved_case ? case_is_ours
                      : file.filename() == file_name::log         ? log_is_ours
                                                          : case_is_ours || log_is_ours || has_checkpoint;
    if (ours) continue;
    throw InputError(
        fmt::format("{} was not written by isph, and a run would replace it: move it, or choose "
                    "another folder with {}",
                    file.string(), option_names().output));
  }
  if (!results.empty() && !overwrite) {
    throw InputError(fmt::format(
        "{} already holds results: give {} to continue them, {} to replace them, or choose another "
        "folder with {}",
        directory.string(), option_names().resume, option_names().overwrite, option_names().output));
  }
}

bool OutputFolder::has_log(const fs::path& directory) {
  return begins_with_line(directory / file_name::log, log_heading);
}

std::string OutputFolder::case_of_results(const fs::path& directory) {
  std::error_code error;
  if (!fs::exists(directory / file_name::snapshot(0), error)) return {};
  std::ostringstream text;
  text << std::ifstream(directory / file_name::resolved_case).rdbuf();
  return text.str();
}

void OutputFolder::remove_results(const fs::path& directory) {
  if (results_in(found_usable(directory, true)).empty()) return;
  OutputFolder folder(directory);
  folder.remove_output();
  remove_file(folder / file_name::resolved_case);
  remove_file(folder / file_name::log);
}

OutputFolder::OutputFolder(fs::path directory)
    : directory_(std::move(directory)), log_(created_for_log(directory_)) {
  if (!log_.try_lock()) {
    throw InputError(
        fmt::format("another run is writing to {}: wait for it to end, or choose another folder "
                    "with {}",
                    directory_.string(), option_names().output));
  }
}

OutputFolder::OutputFolder(const fs::path& directory, bool overwrite, std::string_view resolved_case)
    : OutputFolder(found_usable(directory, overwrite)) {
  require_usable(directory_, overwrite);  // another run may have come and gone before the lock was taken
  begin_run(resolved_case);
}

void OutputFolder::remove_output() {
  // These go first, so that if the process is killed here, nothing vouches for files that are gone.
  for (const std::string_view name :
       {file_name::summary, file_name::previous_checkpoint, file_name::checkpoint})
    remove_file(directory_ / name);
  remove_file(directory_ / file_name::snapshot(0));
  for (const fs::path& file : results_in(directory_)) {
    if (file.filename() != file_name::log && file.filename() != file_name::resolved_case) remove_file(file);
  }
}

void OutputFolder::begin_run(std::string_view resolved_case) {
  remove_output();  // the case may be the very file that is being run, so it stays until it is replaced
  log_.cut_to(0);
  begin_log();
  write_case(resolved_case);
}

void OutputFolder::begin_log() {
  if (!is_unbegun_log(directory_ / file_name::log)) return;
  log_.cut_to(0);
  log(fmt::format("{}\n", log_heading));
}

void OutputFolder::return_to(const fs::path& checkpoint, int snapshots) {
  if (checkpoint.filename() != file_name::checkpoint) {
    // Otherwise a damaged one would be kept as the previous one.
    std::error_code error;
    fs::rename(checkpoint, directory_ / file_name::checkpoint, error);
    if (error) throw WriteError(fmt::format("cannot rename {}: {}", checkpoint.string(), error.message()));
  }
  const std::string first_surplus = file_name::snapshot(snapshots);
  for (const fs::path& file : results_in(directory_)) {
    const std::string name = file.filename().string();
    const bool is_later = std::pair(name.size(), name) >= std::pair(first_surplus.size(), first_surplus);
    if (name.ends_with(partial_suffix) || (is_snapshot_name(name) && is_later)) remove_file(file);
  }
}

void OutputFolder::write_case(std::string_view resolved_case) {
  write_whole(directory_ / file_name::resolved_case, fmt::format("{}\n{}", case_heading, resolved_case));
}

}  // namespace isph
