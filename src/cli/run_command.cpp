#include "cli/run_command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <iterator>

#include "cli/clock.hpp"
#include "cli/console.hpp"
#include "cli/progress.hpp"
#include "cli/signals.hpp"
#include "cli/threads.hpp"
#include "isph/core/ranks.hpp"
#include "isph/simulation/run.hpp"
#include "sweep/sweep_files.hpp"

namespace isph {
namespace {

Case case_to_run(const RunCommand& command) {
  Case setup = command.case_on_input
                   ? parse_case({std::istreambuf_iterator(std::cin), {}}, command.file, command.settings)
                   : read_case(command.file, command.settings);
  if (command.output) setup.output.directory = *command.output;
  if (holds_sweep(setup.output.directory)) {
    throw InputError(fmt::format("{} holds a sweep: choose another folder with {}",
                                 setup.output.directory.string(), option_names().output));
  }
  return setup;
}

}  // namespace

Exit execute(const RunCommand& command) {
  catch_stop_signals();
  use_threads(command.threads);
  Case setup;
  ranks::together([&] { setup = case_to_run(command); });
  return run_and_report(setup, command);
}

Exit run_and_report(const Case& setup, const RunCommand& command) {
  ProgressDisplay display(std::cout, terminal_columns(), setup.time.stop_when_steady || setup.time.stop_when);
  RunOptions options;
  options.overwrite = command.overwrite;
  options.resume = command.resume;
  if (command.max_wall_time)
    options.max_wall_time = std::max(0.0, *command.max_wall_time - program_clock.wall());
  options.should_stop = stop_was_signalled;
  options.on_warning = [&](const std::string& warning) {
    display.clear();
    print_warning(warning);
  };
  if (!command.quiet) {
    options.on_start = [](const std::string& line) {
      std::cout << line << (line.ends_with('\n') ? "" : "\n") << std::flush;
    };
    options.on_progress = [&](const Progress& progress) { display.update(progress); };
  }

  const RunResult result = run_case(setup, options);
  display.clear();
  if (result.status == Status::diverged) {
    if (ranks::is_first()) std::cerr << result.report;
    return Exit::diverged;
  }
  if (ranks::is_first() && !command.quiet) std::cout << result.report;
  return result.status == Status::interrupted ? Exit::interrupted : Exit::success;
}

}  // namespace isph
