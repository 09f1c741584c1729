#include "sweep/run_sweep.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "isph/core/errors.hpp"
#include "sweep/convergence.hpp"
#include "sweep/pool.hpp"

namespace isph {
namespace {

namespace fs = std::filesystem;

/// The first few, for a message.
template <class Test>
std::string names_of(const std::vector<Member>& members, const Test& test) {
  constexpr std::size_t most_named = 10;
  std::vector<std::string> names;
  for (const Member& member : members) {
    if (test(member.outcome)) names.push_back(member_name(member.index));
  }
  const std::size_t more = names.size() - std::min(names.size(), most_named);
  names.resize(names.size() - more);
  return fmt::format("{}{}", fmt::join(names, ", "), more > 0 ? fmt::format(" and {} more", more) : "");
}

/// "3 finished, 1 pending. ..."
std::string tally(const fs::path& directory, const Sweep& sweep, const std::vector<Member>& members) {
  std::map<std::string, int> counts;
  for (const Member& member : members) ++counts[member.outcome.status];
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [status, count] : counts) parts.push_back(fmt::format("{} {}", count, status));
  const Convergence convergence(sweep, members);
  std::string text = convergence.empty() ? "" : convergence.text();
  text += fmt::format(
      "{}. The results are in {}\n", fmt::join(parts, ", "),
      (directory / (convergence.empty() ? file_name::sweep_table : file_name::convergence)).string());
  if (std::ranges::any_of(members, &MemberOutcome::succeeded, &Member::outcome)) {
    text += fmt::format("For a page with pictures: isph-post report {}\n", directory.string());
  }
  return text;
}

fs::path usable_directory(const Sweep& sweep, const std::vector<Member>& members, bool overwrite,
                          const Warn& warn) {
  fs::path directory = members.front().folder.parent_path();
  require_sweep_folder(directory, sweep, overwrite);
  const std::optional<fs::path>& table = sweep.options().table;
  std::error_code ignored;
  if (table && fs::equivalent(*table, directory / file_name::sweep_table, ignored)) {
    throw InputError(fmt::format("the sweep would replace its own table, {}", table->string()));
  }
  const std::vector<fs::path> surplus = surplus_members(directory, static_cast<int>(members.size()));
  if (!surplus.empty() && !overwrite) {
    warn(fmt::format("the folders from {} on belong to a longer sweep, and are left out",
                     surplus.front().string()));
  }
  return directory;
}

}  // namespace

SweepResult run_sweep(const Sweep& sweep, const PoolOptions& options, bool overwrite, const Warn& warn) {
  std::vector<Member> members = check_members(sweep, overwrite ? Purpose::start_afresh : Purpose::resume);
  if (sweep.options().should_stop())
    return {{}, "Interrupted while checking the members; nothing was changed.\n", true};
  const fs::path directory = usable_directory(sweep, members, overwrite, warn);
  SweepLog log(directory);
  // All at once, or a sweep that is cut short would leave old members among the new.
  if (overwrite) remove_sweep_results(directory, members);
  write_sweep_results(directory, sweep, members);
  MemberPool(sweep, members, options, log).run();
  write_sweep_results(directory, sweep, members);

  const auto is_unfinished = [](const Member& member) {
    return !member.outcome.succeeded() && !member.outcome.failed();
  };
  SweepResult result{directory, tally(directory, sweep, members), std::ranges::any_of(members, is_unfinished),
                     names_of(members, std::mem_fn(&MemberOutcome::failed))};
  if (result.is_unfinished) {
    result.report += fmt::format("To continue, run the same command again{}.\n",
                                 overwrite ? " without " + option_names().overwrite : "");
  }
  log.add(result.report);
  return result;
}

std::string collect_sweep(const Sweep& sweep, const Warn& warn) {
  const std::vector<Member> members = check_members(sweep, Purpose::collect);
  const fs::path directory = usable_directory(sweep, members, false, warn);
  if (!fs::exists(directory)) {
    throw InputError(fmt::format("there is no {} to collect from; give the {} that the members had",
                                 directory.string(), option_names().output));
  }
  if (const std::string outdated = names_of(members, std::mem_fn(&MemberOutcome::outdated));
      !outdated.empty()) {
    warn(
        fmt::format("the case has changed since {} ran, so they count as pending; run the sweep again to "
                    "bring them up to date",
                    outdated));
  }
  write_sweep_results(directory, sweep, members);
  return tally(directory, sweep, members);
}

}  // namespace isph
