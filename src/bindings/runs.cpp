// Runs and sweeps, into folders.

#include <fmt/format.h>

#include "bindings/bindings.hpp"
#include "cli/signals.hpp"
#include "isph/core/errors.hpp"
#include "isph/simulation/run.hpp"
#include "sweep/run_sweep.hpp"
#include "sweep/sweep_files.hpp"

namespace isph {
namespace {

using Texts = std::vector<std::string>;
using Folder = std::filesystem::path;

/// Returns the status.
std::string run_into(Case setup, const Folder& output, bool overwrite, bool resume,
                     std::optional<int> threads, const py::function& on_progress,
                     const py::function& on_warning) {
  setup.output.directory = output;
  if (holds_sweep(output))
    throw InputError(fmt::format("{} holds a sweep: choose another folder with {}", output.string(),
                                 option_names().output));
  Interruption interruption;
  RunOptions options;
  options.overwrite = overwrite;
  options.resume = resume;
  options.should_stop = [&] { return interruption.has_come(); };
  options.on_warning = [&](const std::string& warning) {
    interruption.call([&] { on_warning(text_for_python(warning)); });
  };
  options.on_progress = [&](const Progress& progress) {
    interruption.poll([&] { on_progress(progress.time); });
  };
  RunResult result;
  {
    const py::gil_scoped_release unlocked;
    const ThreadCount count(threads);
    result = run_case(setup, options);
  }
  interruption.raise_if_any();
  return std::string(status_name(result.status));
}

/// Returns whether members are left to run.
bool sweep_into(std::string text, Folder file, Texts settings, Texts keys, std::vector<Texts> rows,
                std::optional<int> refine, const Folder& output, bool overwrite, std::optional<int> jobs,
                std::optional<int> threads, Texts program, const py::function& on_count,
                const py::function& on_warning) {
  if (refine && (*refine < 3 || *refine > most_refinements))
    throw InputError(
        fmt::format("refine: found {}, expected a whole number from 3 to {}", *refine, most_refinements));
  Interruption interruption;
  const auto should_stop = [&] {
    interruption.poll([] {});
    return interruption.has_come();
  };
  const auto warn = [&](const std::string& warning) {
    interruption.call([&] { on_warning(text_for_python(warning)); });
  };
  const PoolOptions options{
      .cpus = default_thread_count(),
      .threads = threads,
      .jobs = jobs,
      .max_wall_time = std::nullopt,
      .clock = {},
      .stop_signals = stop_signals(),
      .on_progress = [](const std::string& /*lines*/) {},
      .on_error = warn,
      .on_count = [&](std::size_t ended) { interruption.call([&] { on_count(ended); }); },
      .program = std::move(program)};
  SweepResult result;
  {
    const py::gil_scoped_release unlocked;
    const ThreadCount count(threads);
    const Sweep sweep({std::move(file), std::move(settings), {}, std::nullopt, output, should_stop, refine},
                      std::move(text), {std::move(keys), std::move(rows)});
    result = run_sweep(sweep, options, overwrite, warn);
  }
  interruption.raise_if_any();
  return result.is_unfinished;
}

}  // namespace

void bind_runs(py::module_& module) {
  module.def("run_into", run_into);
  module.def("sweep_into", sweep_into);
}

}  // namespace isph
