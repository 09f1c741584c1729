#include "cli/sweep_command.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iostream>
#include <map>

#include "cli/clock.hpp"
#include "cli/console.hpp"
#include "cli/run_command.hpp"
#include "cli/signals.hpp"
#include "cli/threads.hpp"
#include "isph/core/ranks.hpp"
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
std::string tally(const fs::path& directory, const std::vector<Member>& members) {
  std::map<std::string, int> counts;
  for (const Member& member : members) ++counts[member.outcome.status];
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [status, count] : counts) parts.push_back(fmt::format("{} {}", count, status));
  std::string text = fmt::format("{}. The results are in {}\n", fmt::join(parts, ", "),
                                 (directory / file_name::sweep_table).string());
  if (std::ranges::any_of(members, &MemberOutcome::succeeded, &Member::outcome)) {
    text += fmt::format("For a page with pictures: isph-post report {}\n", directory.string());
  }
  return text;
}

fs::path usable_directory(const SweepCommand& command, const std::vector<Member>& members) {
  fs::path directory = members.front().folder.parent_path();
  require_sweep_folder(directory, command.run.overwrite);
  std::error_code ignored;
  if (command.table && fs::equivalent(*command.table, directory / file_name::sweep_table, ignored)) {
    throw InputError(fmt::format("the sweep would replace its own table, {}", command.table->string()));
  }
  const std::vector<fs::path> surplus = surplus_members(directory, static_cast<int>(members.size()));
  if (!surplus.empty() && !command.run.overwrite) {
    print_warning(fmt::format("the folders from {} on belong to a longer sweep, and are left out",
                              surplus.front().string()));
  }
  return directory;
}

Exit list_members(const Sweep& sweep) {
  std::string text;
  for (const Member& member : check_members(sweep, Purpose::list)) {
    text += fmt::format("{}  {}\n", member_name(member.index), sweep.describe(member.index));
  }
  print_result(text);
  return Exit::success;
}

Exit collect_members(const SweepCommand& command, const Sweep& sweep) {
  const std::vector<Member> members = check_members(sweep, Purpose::collect);
  const fs::path directory = usable_directory(command, members);
  if (!fs::exists(directory)) {
    throw InputError(fmt::format("there is no {} to collect from; give the --output that the members had",
                                 directory.string()));
  }
  if (const std::string outdated = names_of(members, std::mem_fn(&MemberOutcome::outdated));
      !outdated.empty()) {
    print_warning(
        fmt::format("the case has changed since {} ran, so they count as pending; run the sweep again to "
                    "bring them up to date",
                    outdated));
  }
  write_sweep_results(directory, sweep, members);
  if (!command.run.quiet) std::cout << tally(directory, members);
  return Exit::success;
}

PoolOptions pool_options(const SweepCommand& command) {
  const auto show_progress = [quiet = command.run.quiet](const std::string& lines) {
    if (!quiet) std::cout << lines << std::flush;
  };
  return {.cpus = default_thread_count(),
          .threads = command.run.threads,
          .jobs = command.jobs,
          .max_wall_time = command.run.max_wall_time,
          .clock = program_clock,
          .stop_signals = stop_signals(),
          .on_progress = show_progress,
          .on_error = [](const std::string& lines) { std::cerr << lines; }};
}

Exit run_all_members(const SweepCommand& command, const Sweep& sweep) {
  std::vector<Member> members =
      check_members(sweep, command.run.overwrite ? Purpose::start_afresh : Purpose::resume);
  if (stop_was_signalled()) {
    if (!command.run.quiet) std::cout << "Interrupted while checking the members; nothing was changed.\n";
    return Exit::interrupted;
  }
  const fs::path directory = usable_directory(command, members);
  SweepLog log(directory);
  // All at once, or a sweep that is cut short would leave old members among the new.
  if (command.run.overwrite) remove_sweep_results(directory, members);
  write_sweep_results(directory, sweep, members);
  MemberPool(sweep, members, pool_options(command), log).run();
  write_sweep_results(directory, sweep, members);

  const auto is_unfinished = [](const Member& member) {
    return !member.outcome.succeeded() && !member.outcome.failed();
  };
  const bool unfinished = std::ranges::any_of(members, is_unfinished);
  std::string report = tally(directory, members);
  if (unfinished) {
    report += fmt::format("To continue, run the same command again{}.\n",
                          command.run.overwrite ? " without --overwrite" : "");
  }
  log.add(report);
  if (!command.run.quiet) std::cout << report << std::flush;
  const std::string failed = names_of(members, std::mem_fn(&MemberOutcome::failed));
  if (!failed.empty()) {
    std::cerr << fmt::format("error: {} failed; {} says why\n", failed,
                             (directory / file_name::sweep_log).string());
  }
  // A job that requeues itself must hear first that there is more to do.
  if (unfinished) return Exit::interrupted;
  return failed.empty() ? Exit::success : Exit::failed;
}

/// In this process, so that the member can have all ranks.
Exit run_one_member(RunCommand run, const Sweep& sweep, int index) {
  const int count = sweep.variations().size();
  if (index >= count) {
    throw InputError(
        fmt::format("--index {}: the sweep has {} members, from 0 to {}", index, count, count - 1));
  }
  run.resume = !run.overwrite;
  Case setup;
  ranks::together([&] { setup = sweep.member_case(index); });
  const fs::path& folder = setup.output.directory;
  ranks::on_first([&] {
    require_sweep_folder(folder.parent_path(), false);
    if (run.resume) require_same_member(setup);
    forget_failure(folder);
    if (!run.quiet) std::cout << fmt::format("Member {}: {}\n", member_name(index), sweep.describe(index));
  });
  try {
    const Exit status = run_and_report(setup, run);
    return status == Exit::diverged ? Exit::failed : status;
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    if (ranks::is_first()) note_failure(folder, fmt::format("error: {}\n", error.what()));
    throw;
  }
}

}  // namespace

Exit execute(const SweepCommand& command) {
  if (!command.list && !command.collect) catch_stop_signals();
  use_threads(command.run.threads);
  std::optional<Sweep> sweep;
  ranks::together([&] {
    sweep.emplace(SweepOptions{command.run.file, command.run.settings, command.lists, command.table,
                               command.run.output, stop_was_signalled});
  });
  if (ranks::is_first()) std::ranges::for_each(sweep->variations().warnings, print_warning);
  if (command.list) return list_members(*sweep);
  if (command.collect) return collect_members(command, *sweep);
  if (command.index) return run_one_member(command.run, *sweep, *command.index);
  return run_all_members(command, *sweep);
}

}  // namespace isph
