#include "cli/arguments.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "isph/core/errors.hpp"
#include "isph/core/spelling.hpp"

namespace isph {
namespace {

constexpr int most_threads = 1024;

constexpr const char* exit_statuses = R"(Exit status:
  0  reached the end time or a steady state; all checks passed
  1  verify found a result outside its tolerance
  2  bad case or command line; nothing was written
  3  the solution diverged; the last good state was saved
  4  a file could not be written)";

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
void add_threads(CLI::App& command, std::optional<int>& threads) {
  const auto store = [&threads](const std::string& text) {
    int count = 0;
    const char* end = std::from_chars(text.data(), text.data() + text.size(), count).ptr;
    if (end != text.data() + text.size() || count < 1 || count > most_threads) {
      throw CLI::ValidationError(
          "--threads", fmt::format("found '{}', expected a whole number from 1 to {}", text, most_threads));
    }
    threads = count;
  };
  command.add_option_function<std::string>("--threads", store, "Default: the CPUs that this process may use")
      ->type_name("N");
}

void add_run(CLI::App& app, RunCommand& run) {
  CLI::App& command = *app.add_subcommand("run", "Simulate a case");
  add_case(command, run.file, run.settings);
  add_path(command, "--output", run.output, "The folder for the results; default: results/<case name>")
      ->type_name("DIR");
  add_threads(command, run.threads);
  command.add_flag("--overwrite", run.overwrite, "Replace the results of an earlier run");
  command.add_flag("--quiet", run.quiet, "Print only warnings and errors");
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
    if (option->nonpositional()) known.push_back(option->get_name());
  }
  throw InputError(fmt::format("'{}' is not an option of isph {}; the nearest is {}", word,
                               command.get_name(), nearest_word(word, known).value_or("--help")));
}

}  // namespace

Command parse_arguments(int argc, const char* const* argv) {
  RunCommand run;
  CheckCommand check;
  VerifyCommand verify;
  CLI::App app("Drops, wetting and capillary flow by incompressible SPH", "isph");
  app.set_version_flag("--version", "isph " ISPH_VERSION);
  app.require_subcommand(0, 1);
  app.footer(exit_statuses);
  add_run(app, run);
  add_case(*app.add_subcommand("check", "Say what a case means, without running it"), check.file,
           check.settings);
  add_verify(app, verify);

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
  if (app.got_subcommand("check")) return check;
  if (app.got_subcommand("verify")) return verify;
  throw InputError("a command is needed\n\n" + app.help());
}

}  // namespace isph
