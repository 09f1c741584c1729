#include "cli/sweep_command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "cli/clock.hpp"
#include "cli/console.hpp"
#include "cli/run_command.hpp"
#include "cli/signals.hpp"
#include "cli/threads.hpp"
#include "isph/core/ranks.hpp"
#include "sweep/run_sweep.hpp"
#include "sweep/sweep_files.hpp"

namespace isph {
namespace {

namespace fs = std::filesystem;

Exit list_members(const Sweep& sweep) {
  std::string text;
  for (const Member& member : check_members(sweep, Purpose::list)) {
    text += fmt::format("{}  {}\n", member_name(member.index), sweep.describe(member.index));
  }
  print_result(text);
  return Exit::success;
}

Exit collect_members(const SweepCommand& command, const Sweep& sweep) {
  const std::string report = collect_sweep(sweep, print_warning);
  if (!command.run.quiet) std::cout << report;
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
  const SweepResult result = run_sweep(sweep, pool_options(command), command.run.overwrite, print_warning);
  if (!command.run.quiet) std::cout << result.report << std::flush;
  if (!result.failed.empty()) {
    std::cerr << fmt::format("error: {} failed; {} says why\n", result.failed,
                             (result.directory / file_name::sweep_log).string());
  }
  // A job that requeues itself must hear first that there is more to do.
  if (result.is_unfinished) return Exit::interrupted;
  return result.failed.empty() ? Exit::success : Exit::failed;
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
    require_sweep_folder(folder.parent_path(), sweep, false);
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
                               command.run.output, stop_was_signalled, command.refine});
  });
  if (ranks::is_first()) std::ranges::for_each(sweep->variations().warnings, print_warning);
  if (command.list) return list_members(*sweep);
  if (command.collect) return collect_members(command, *sweep);
  if (command.index) return run_one_member(command.run, *sweep, *command.index);
  return run_all_members(command, *sweep);
}

}  // namespace isph
