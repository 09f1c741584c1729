#include "sweep/sweep_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <random>

#include "isph/core/errors.hpp"
#include "isph/storage/output_folder.hpp"
#include "sweep/convergence.hpp"
#include "sweep/results.hpp"

namespace isph {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view sweep_log_heading = "isph sweep log\n";

/// Whether the file begins otherwise than ours do. One that is missing or was cut short does not.
bool is_foreign(const fs::path& file, std::string_view start) {
  std::string found(start.size(), '\0');
  std::ifstream stream(file, std::ios::binary);
  stream.read(found.data(), std::ssize(found));
  found.resize(stream.gcount());
  return !start.starts_with(found);
}

/// `write_whole` has one temporary name for each file, which two writers must not share.
void replace_shared_file(const fs::path& file, std::string_view bytes) {
  const fs::path own = fmt::format("{}.{:08x}", file.string(), std::random_device()());
  write_whole(own, bytes);
  std::error_code error;
  fs::rename(own, file, error);
  if (!error) return;
  const std::string reason = error.message();
  fs::remove(own, error);
  throw WriteError(fmt::format("cannot write {}: {}", file.string(), reason));
}

bool holds_single_run(const fs::path& directory) {
  std::error_code ignored;
  return fs::exists(directory / file_name::summary, ignored) &&
         fs::exists(directory / file_name::log, ignored);
}

fs::path created_for_sweep_log(const fs::path& directory) {
  std::error_code error;
  fs::create_directories(directory, error);
  if (error)
    throw WriteError(fmt::format("cannot create the folder {}: {}", directory.string(), error.message()));
  return directory / file_name::sweep_log;
}

}  // namespace

bool holds_sweep(const fs::path& directory) {
  std::error_code missing;
  const fs::path summary = directory / file_name::sweep_summary;
  return fs::file_size(summary, missing) > 0 && !missing && !is_foreign(summary, sweep_json_start);
}

void require_sweep_folder(const fs::path& directory, const Sweep& sweep, bool overwrite) {
  std::error_code ignored;
  if (fs::exists(directory, ignored) && !fs::is_directory(directory, ignored)) {
    throw InputError(fmt::format("{} is a file, not a folder: choose another with {}", directory.string(),
                                 option_names().output));
  }
  for (const auto& [name, start] : {std::pair{file_name::sweep_table, sweep_csv_start},
                                    {file_name::sweep_summary, sweep_json_start},
                                    {file_name::sweep_log, sweep_log_heading},
                                    {file_name::convergence, convergence_csv_start}}) {
    if (name == file_name::convergence && !sweep.options().refine) continue;
    if (!is_foreign(directory / name, start)) continue;
    throw InputError(
        fmt::format("{} is not as isph writes it, and the sweep would replace it: move it, or choose another "
                    "folder with {}",
                    (directory / name).string(), option_names().output));
  }
  if (!overwrite && holds_single_run(directory)) {
    throw InputError(fmt::format("{} holds the results of a single run: choose another folder with {}",
                                 directory.string(), option_names().output));
  }
}

std::vector<fs::path> surplus_members(const fs::path& directory, int count) {
  // From here on a name has no leading 0, and one that stands alone may be a user's run, named after a year.
  constexpr int first_plain_name = 1000;
  std::vector<fs::path> folders;
  std::error_code ignored;
  for (int index = count; index < most_members; ++index) {
    const fs::path folder = directory / member_name(index);
    if (fs::exists(folder / file_name::log, ignored)) {
      folders.push_back(folder);
    } else if (index + 1 >= first_plain_name) {
      break;
    }
  }
  return folders;
}

void remove_sweep_results(const fs::path& directory, const std::vector<Member>& members) {
  std::vector<fs::path> folders = surplus_members(directory, static_cast<int>(members.size()));
  for (const Member& member : members) {
    if (fs::exists(member.folder)) folders.push_back(member.folder);
  }
  if (holds_single_run(directory)) folders.push_back(directory);
  for (const fs::path& folder : folders) OutputFolder::require_usable(folder, true);
  for (const fs::path& folder : folders) {
    OutputFolder::remove_results(folder);
    forget_failure(folder);
    if (fs::is_empty(folder) && !fs::is_symlink(folder)) fs::remove(folder);
  }
}

void write_sweep_results(const fs::path& directory, const Sweep& sweep, const std::vector<Member>& members) {
  replace_shared_file(directory / file_name::sweep_summary,
                      sweep_json(sweep.options().file.stem().string(), sweep.variations(), members));
  replace_shared_file(directory / file_name::sweep_table, sweep_csv(sweep.variations(), members));
  const fs::path limits = directory / file_name::convergence;
  if (const Convergence convergence(sweep, members); !convergence.empty()) {
    replace_shared_file(limits, convergence.csv());
  } else if (std::error_code ignored;
             fs::file_size(limits, ignored) > 0 && !is_foreign(limits, convergence_csv_start)) {
    fs::remove(limits, ignored);  // it is of members that are gone or out of date
  }
}

SweepLog::SweepLog(const fs::path& directory) : file_(created_for_sweep_log(directory)) {
  if (!file_.try_lock()) {
    throw InputError(
        fmt::format("another sweep is running in {}: wait for it to end, or choose another folder with {}",
                    directory.string(), option_names().output));
  }
  file_.append(sweep_log_heading.substr(
      std::min(fs::file_size(directory / file_name::sweep_log), sweep_log_heading.size())));
}

void SweepLog::add(std::string_view lines) {
  try {
    file_.append(lines);
  } catch (const WriteError&) {
    return;
  }
}

}  // namespace isph
