#include "cli/arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "cli/new_command.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/ranks.hpp"
#include "isph/core/spelling.hpp"
#include "isph/core/units.hpp"
#include "sweep/variations.hpp"

namespace isph {
namespace {

constexpr int most_threads = 1024;

constexpr const char* exit_statuses = R"(Exit status:
  0   reached the end time, a steady state or the stop condition; verify found no new miss
  1   verify found a new miss or a worse result, or a member of a sweep failed
  2   bad case or command line; nothing was written
  3   the solution diverged; the last good state was saved
  4   a file could not be written; earlier output is intact
  75  stopped by a signal or --max-wall-time after saving a checkpoint)";

/// An empty path usually comes from a shell variable that was never set.
template <class Path>
CLI::Option* add_path(CLI::App& command, const std::string& name, Path& path, const std::string& help) {
  const auto store = [&path, name](const std::string& text) {
    if (text.empty()) throw CLI::ValidationError(name, "the path is empty");
    path = text;
  };
  return command.add_option_function<std::string>(name, store, help);
}

void add_case(CLI::App& command, std::filesystem::path& file, std::vector<std::string>& settings) {
  add_path(command, "CASE", file, "The case file")->type_name("FILE")->required();
  command.add_option("--set", settings, "Change a key, as in walls.floor.contact_angle=120; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
}

/// CLI11's own conversion reads 010 as eight.
CLI::Option* add_whole_number(CLI::App& command, const std::string& name, std::optional<int>& target,
                              int least, int most, const std::string& help) {
  const auto store = [&target, name, least, most](const std::string& text) {
    int number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || end != text.data() + text.size() || number < least || number > most) {
      throw CLI::ValidationError(
          name, fmt::format("found '{}', expected a whole number from {} to {}", text, least, most));
    }
    target = number;
  };
  return command.add_option_function<std::string>(name, store, help)->type_name("N");
}

void add_threads(CLI::App& command, std::optional<int>& threads) {
  add_whole_number(command, "--threads", threads, 1, most_threads,
                   "Default: the CPUs that this process may use");
}

void add_wall_time(CLI::App& command, std::optional<double>& seconds) {
  const std::string name = "--max-wall-time";
  const auto store = [&seconds, name](const std::string& text) {
    try {
      seconds = parse_duration(text);
    } catch (const InputError& error) {
      throw CLI::ValidationError(name, error.what());
    }
    // To a batch system, zero means no limit.
    if (*seconds <= 0) throw CLI::ValidationError(name, "found no time at all; leave it out for no limit");
  };
  command
      .add_option_function<std::string>(name, store,
                                        "Save a checkpoint and stop within this time, as in 3h50m")
      ->type_name("TIME");
}

void add_run_options(CLI::App& command, RunCommand& run) {
  add_case(command, run.file, run.settings);
  add_path(command, "--output", run.output, "The folder for the results; default: results/<case name>")
      ->type_name("DIR");
  add_threads(command, run.threads);
  CLI::Option* resume = command.add_flag("--resume", run.resume,
                                         "Continue from the folder's checkpoint, or start if it has none");
  command.add_flag("--overwrite", run.overwrite, "Replace earlier results")->excludes(resume);
  add_wall_time(command, run.max_wall_time);
  command.add_flag("--quiet", run.quiet, "Print only warnings and errors");
}

void add_run(CLI::App& app, RunCommand& run) {
  CLI::App& command = *app.add_subcommand("run", "Simulate a case");
  add_run_options(command, run);
  command.add_flag("--case-on-input", run.case_on_input)->group("");  // hidden
}

void add_sweep(CLI::App& app, SweepCommand& sweep) {
  CLI::App& command = *app.add_subcommand("sweep", "Run a case for many values of its keys");
  CLI::Option* vary =
      command.add_option("--vary", sweep.lists, "Run each of these values; if repeated, every combination")
          ->type_name("KEY=A,B,C")
          ->allow_extra_args(false);
  add_path(command, "--table", sweep.table, "Run each row of a CSV file that has keys as its heading")
      ->type_name("FILE")
      ->excludes(vary);
  add_whole_number(command, "--refine", sweep.refine, 3, most_refinements,
                   "Run this many spacings, from the case's own down, and extrapolate the measurements")
      ->excludes(vary)
      ->excludes("--table");
  add_whole_number(command, "--jobs", sweep.jobs, 1, most_threads,
                   "Members that run at once; default: as many as CPUs and memory allow");
  CLI::Option* list = command.add_flag("--list", sweep.list, "Check the members and print one line for each");
  CLI::Option* index = add_whole_number(command, "--index", sweep.index, 0, most_members - 1,
                                        "Run only this member, counting from 0")
                           ->type_name("I")
                           ->excludes(list);
  CLI::Option* collect =
      command.add_flag("--collect", sweep.collect, "Write sweep.csv from what has finished")
          ->excludes(list)
          ->excludes(index);
  add_run_options(command, sweep.run);
  command.get_option("--overwrite")->excludes(collect);
  command.get_option("--threads")->description("For each member; default: the CPUs are shared out");
  command.get_option("--resume")->description("Changes nothing: members always resume");
}

void add_new(CLI::App& app, NewCommand& fresh) {
  const auto store = [&fresh](const std::string& name) { fresh.example = name; };
  app.add_subcommand("new", "Write a commented case to start from")
      ->footer([] { return "Examples:\n" + list_examples(); })
      ->add_option_function<std::string>("EXAMPLE", store, fmt::format("Default: {}", main_example))
      ->type_name("");
}

void add_verify(CLI::App& app, VerifyCommand& verify) {
  CLI::App& command = *app.add_subcommand("verify", "Compare the solver with exact solutions");
  VerifyOptions& options = verify.options;
  command.add_option("NAME", options.names, "The checks to run; default: all")->type_name("");
  command.add_flag("--full", options.full, "Use the full resolutions; an interrupted run can be continued");
  const auto store_scheme = [&options](const std::string& name) { options.scheme = name; };
  command.add_option_function<std::string>("--scheme", store_scheme, "Check only this scheme")
      ->type_name("NAME");
  add_path(command, "--json", options.json, "Also write the results to this file")->type_name("FILE");
  add_threads(command, verify.threads);
  command.add_option("--nudge", options.nudge)->group("");  // hidden: for scripts/store-quick-values
  command.footer("Checks:\n" + list_checks());
}

/// Names the first argument that nothing took, and what may have been meant.
void refuse_leftovers(const CLI::App& app) {
  const std::vector<std::string> leftovers = app.remaining(true);
  if (leftovers.empty()) return;
  const std::string& word = leftovers.front();
  std::vector<std::string> known;
  if (app.get_subcommands().empty()) {
    for (const CLI::App* command : app.get_subcommands(nullptr)) known.push_back(command->get_name());
    throw InputError(fmt::format("'{}' is not a command; expected one of {}", word, fmt::join(known, ", ")));
  }
  if (!word.starts_with('-')) {
    throw InputError(fmt::format("'{}' is one argument too many; a value with spaces needs quotes", word));
  }
  const CLI::App& command = *app.get_subcommands().front();
  for (const CLI::Option* option : command.get_options()) {
    if (option->nonpositional() && !option->get_group().empty()) known.push_back(option->get_name());
  }
  throw InputError(fmt::format("'{}' is not an option of isph {}; the nearest is {}", word,
                               command.get_name(), nearest_word(word, known).value_or("--help")));
}

}  // namespace

Command parse_arguments(int argc, const char* const* argv) {
  RunCommand run;
  SweepCommand sweep;
  CheckCommand check;
  NewCommand fresh;
  SchemaCommand schema;
  VerifyCommand verify;
  CLI::App app("Drops, wetting and capillary flow by incompressible SPH", "isph");
  app.set_version_flag("--version", "isph " ISPH_VERSION);
  app.require_subcommand(0, 1);
  app.footer(fmt::format("This build has {}MPI.\n\n{}", ranks::built_with_mpi() ? "" : "no ", exit_statuses));
  add_new(app, fresh);
  add_case(*app.add_subcommand("check", "Say what a case means, without running it"), check.file,
           check.settings);
  add_run(app, run);
  add_sweep(app, sweep);
  add_verify(app, verify);
  app.add_subcommand("schema", "Print the JSON Schema of the case file, for editors")
      ->add_flag("--markdown", schema.markdown, "Print the reference of the keys instead");

  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    return PrintCommand{app.help()};
  } catch (const CLI::CallForVersion& version) {
    return PrintCommand{fmt::format("{}\n", version.what())};
  } catch (const CLI::ParseError& error) {
    refuse_leftovers(app);
    throw InputError(fmt::format("{}; see isph --help", error.what()));
  }
  if (app.got_subcommand("run")) return run;
  if (app.got_subcommand("sweep")) {
    if (sweep.table || sweep.refine || !sweep.lists.empty()) return sweep;
    throw InputError("a sweep needs --vary KEY=A,B,C, --table FILE.csv or --refine 3; see isph sweep --help");
  }
  if (app.got_subcommand("new")) return fresh;
  if (app.got_subcommand("schema")) return schema;
  if (app.got_subcommand("check")) return check;
  if (app.got_subcommand("verify")) return verify;
  throw InputError("a command is needed\n\n" + app.help());
}

}  // namespace isph
