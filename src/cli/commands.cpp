#include <omp.h>

#include <csignal>
#include <iostream>
#include <new>

#include "cli/arguments.hpp"
#include "cli/progress.hpp"
#include "cli/threads.hpp"
#include "isph/cli/cli.hpp"
#include "isph/core/errors.hpp"
#include "isph/simulation/check.hpp"
#include "isph/simulation/run.hpp"

namespace isph {
namespace {

enum class Exit {
  success = 0,
  outside_tolerance = 1,
  bad_input = 2,
  diverged = 3,
  unwritable = 4,
  internal = 70
};

void use_threads(std::optional<int> requested) {
  omp_set_num_threads(requested.value_or(default_thread_count()));
}

Exit execute(const PrintCommand& command) {
  if (!(std::cout << command.text << std::flush)) throw WriteError("cannot write to standard output");
  return Exit::success;
}

Exit execute(const CheckCommand& command) {
  use_threads(std::nullopt);
  return execute(PrintCommand{describe_case(read_case(command.file, command.settings))});
}

Exit execute(const RunCommand& command) {
  use_threads(command.threads);
  Case setup = read_case(command.file, command.settings);
  if (command.output) setup.output.directory = *command.output;

  ProgressDisplay display(std::cout, terminal_columns(), setup.time.stop_when_steady);
  RunOptions options;
  options.overwrite = command.overwrite;
  options.on_warning = [&](const std::string& warning) {
    display.clear();
    std::cerr << "warning: " << warning << '\n';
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
    std::cerr << result.report;
    return Exit::diverged;
  }
  if (!command.quiet) std::cout << result.report;
  return Exit::success;
}

Exit execute(const VerifyCommand& command) {
  use_threads(command.threads);
  return verify(command.options, std::cout, std::cerr) ? Exit::success : Exit::outside_tolerance;
}

int fail(Exit status, std::string_view message) {
  std::cerr << "error: " << message << (message.ends_with('\n') ? "" : "\n");
  return static_cast<int>(status);
}

}  // namespace

int run_command_line(int argc, const char* const* argv) {
  // A closed pipe must not end a long run, and a file-size limit should be reported like a full disk.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const auto run = [](const auto& command) { return execute(command); };
    return static_cast<int>(std::visit(run, parse_arguments(argc, argv)));
  } catch (const InputError& error) {
    return fail(Exit::bad_input, error.what());
  } catch (const SolverError& error) {
    return fail(Exit::diverged, error.what());
  } catch (const WriteError& error) {
    return fail(Exit::unwritable, error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    return fail(Exit::unwritable, error.what());
  } catch (const std::bad_alloc&) {
    return fail(Exit::internal, "out of memory; try a coarser spacing");
  } catch (const std::exception& error) {
    return fail(Exit::internal, std::string("a fault in isph itself: ") + error.what());
  }
}

}  // namespace isph
