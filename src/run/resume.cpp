#include "run/resume.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "isph/advice/wording.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/ranks.hpp"
#include "isph/simulation/run.hpp"
#include "isph/simulation/schedule.hpp"
#include "isph/storage/output_folder.hpp"
#include "isph/storage/summary.hpp"

namespace isph {
namespace {

std::string start_again() {
  return fmt::format("start again with {}, or choose another folder with {}", option_names().overwrite,
                     option_names().output);
}

bool may_change(const std::string& key) {
  return key.starts_with("output") || (key.starts_with("time.") && key != "time.settle_first");
}

std::optional<Status> status_named(std::string_view name) {
  for (const Status status : {Status::running, Status::finished, Status::steady, Status::stopped,
                              Status::interrupted, Status::diverged}) {
    if (status_name(status) == name) return status;
  }
  return std::nullopt;
}

std::vector<std::string> fingerprints_of(const Case& setup) {
  std::vector<std::string> fingerprints;
  for (const Case::InputFile& file : setup.input_files) fingerprints.push_back(file.fingerprint);
  return fingerprints;
}

void require_harmless(const Case& setup, std::vector<std::string> changes) {
  std::erase_if(changes, may_change);
  if (changes.empty()) return;
  throw InputError(fmt::format(
      "the run in {} cannot be resumed, because {} changed. Only time.end, time.max_step, time.long_steps, "
      "time.stop_when, time.stop_when_steady and output may change. Undo that, {}. A fill with 'from' takes "
      "this run's liquid into another case",
      setup.output.directory.string(), fmt::join(changes, ", "), start_again()));
}

void require_continuable(const Case& setup, const Checkpoint& checkpoint) {
  Archive archive = checkpoint.archive();
  std::vector<std::string> changes = changed_keys(archive.pass("case", std::string()), setup.resolved_yaml);
  const std::vector<std::string> saved = archive.pass("meshes", std::vector<std::string>());
  std::erase_if(changes, may_change);
  for (const Case::InputFile& file : setup.input_files) {
    if (std::ranges::count(saved, file.fingerprint) == 0 ||
        (changes.empty() && saved != fingerprints_of(setup)))
      changes.push_back(fmt::format("the {} of {}", file.is_mesh ? "mesh" : "table", file.key));
  }
  require_harmless(setup, changes);
  if (const double time = archive.pass("time", 0.0); tidy_time(setup.time.end) < time) {
    throw InputError(
        fmt::format("the run in {} has reached t = {}, which is past time.end, {}: raise that, {}",
                    setup.output.directory.string(), with_prefix(time, "s", 6),
                    with_prefix(setup.time.end, "s", 6), start_again()));
  }
}

/// A run that was killed or diverged before its first checkpoint starts again. Any other would lose results.
std::optional<Status> ending_without_checkpoint(const Case& setup) {
  const std::filesystem::path& directory = setup.output.directory;
  const std::string earlier_case = OutputFolder::case_of_results(directory);
  if (earlier_case.empty()) return std::nullopt;
  std::vector<std::string> changes = changed_keys(earlier_case, setup.resolved_yaml);
  require_harmless(setup, changes);
  const Status status = status_named(read_status(directory / file_name::summary)).value_or(Status::running);
  if (status == Status::running || status == Status::diverged) return std::nullopt;
  std::erase_if(changes, [](const std::string& key) { return key.starts_with("output"); });
  if (status != Status::interrupted && changes.empty()) return status;
  throw InputError(fmt::format("the run in {} cannot be resumed, because it has no {}: {}",
                               directory.string(), file_name::checkpoint, start_again()));
}

}  // namespace

Resumption plan_resumption(const Case& setup) {
  const std::filesystem::path& directory = setup.output.directory;
  CheckpointSearch search = find_checkpoint(directory);
  ranks::on_first([&] { OutputFolder::require_usable(directory, true, search.checkpoint.has_value()); });
  Resumption plan;
  if (search.checkpoint) {
    require_continuable(setup, *search.checkpoint);
    for (const std::string& damage : search.damage)
      plan.warnings.push_back(
          fmt::format("{}; going on from {}", damage, search.checkpoint->path().string()));
    plan.checkpoint = std::move(search.checkpoint);
  } else if (!search.damage.empty()) {
    throw InputError(
        fmt::format("{}. There is no other checkpoint: {}", fmt::join(search.damage, ". "), start_again()));
  } else {
    ranks::on_first([&] { plan.ending = ending_without_checkpoint(setup); });
    ranks::broadcast(plan.ending);
  }
  return plan;
}

void require_resumable(const Case& setup) { plan_resumption(setup); }

void store_case(Archive& archive, const Case& setup) {
  archive.pass("case", setup.resolved_yaml);
  archive.pass("meshes", fingerprints_of(setup));
}

Status saved_status(const Checkpoint& checkpoint) {
  return status_named(checkpoint.archive().pass("status", std::string())).value_or(Status::running);
}

}  // namespace isph
