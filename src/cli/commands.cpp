#include <fmt/format.h>
#include <fmt/ranges.h>

#include <csignal>
#include <cstdlib>
#include <iostream>
#include <new>

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/new_command.hpp"
#include "cli/run_command.hpp"
#include "cli/sweep_command.hpp"
#include "cli/threads.hpp"
#include "isph/case/reference.hpp"
#include "isph/cli/cli.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/ranks.hpp"
#include "isph/simulation/check.hpp"

namespace isph {

Exit execute(const PrintCommand& command) {
  print_result(command.text);
  return Exit::success;
}

Exit execute(const SchemaCommand& command) {
  print_result(command.markdown ? key_reference() : case_schema());
  return Exit::success;
}

Exit execute(const CheckCommand& command) {
  use_threads(std::nullopt);
  print_result(describe_case(read_case(command.file, command.settings)));
  return Exit::success;
}

Exit execute(const VerifyCommand& command) {
  use_threads(command.threads);
  return verify(command.options, std::cout, std::cerr) ? Exit::success : Exit::failed;
}

namespace {

/// Only a run can be shared. Throws InputError for a whole sweep, which would leave all ranks but one idle.
bool is_for_all_ranks(const Command& command) {
  const auto* sweep = std::get_if<SweepCommand>(&command);
  if (sweep == nullptr) return std::holds_alternative<RunCommand>(command);
  const bool under_mpirun =
      ranks::launch() == ranks::Launch::first_rank || ranks::launch() == ranks::Launch::later_rank;
  if (under_mpirun && !sweep->index && !sweep->list && !sweep->collect) {
    throw InputError(
        "a sweep starts its own processes: run it without mpirun, or give --index to run one member on all "
        "ranks");
  }
  return sweep->index.has_value();
}

Exit fail(Exit status, std::string_view message) {
  ranks::report_failure(fmt::format("error: {}{}", message, message.ends_with('\n') ? "" : "\n"),
                        static_cast<int>(status));
  return status;
}

/// Starts the ranks if the command is theirs to share. None if the first does it alone, and this is another.
std::optional<Command> command_for_this_process(int argc, const char* const* argv) {
  const bool is_spare = ranks::launch() == ranks::Launch::later_rank;
  std::optional<Command> command;
  try {
    command = parse_arguments(argc, argv);
    if (!is_for_all_ranks(*command)) return is_spare ? std::nullopt : command;
  } catch (const InputError&) {
    if (is_spare) return std::nullopt;
    throw;
  }
  ranks::start(
      fmt::format("{} {}", std::filesystem::current_path().string(), fmt::join(argv + 1, argv + argc, " ")));
  return command;
}

Exit execute_arguments(int argc, const char* const* argv) {
  try {
    const std::optional<Command> command = command_for_this_process(argc, argv);
    if (!command) return Exit::success;
    return std::visit([](const auto& chosen) { return execute(chosen); }, *command);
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

}  // namespace

int run_command_line(int argc, const char* const* argv) {
  // A closed pipe must not end a long run, and a file-size limit should be reported like a full disk.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // It would override the setting with which isph opens files that others may hold.
  unsetenv("HDF5_USE_FILE_LOCKING");  // NOLINT(concurrency-mt-unsafe): there is one thread so far
  const Exit status = execute_arguments(argc, argv);
  std::cout.flush();
  ranks::finish();
  return static_cast<int>(status);
}

}  // namespace isph
