#include "isph/simulation/run.hpp"

#include <fmt/format.h>
#include <omp.h>

#include "isph/core/errors.hpp"
#include "isph/simulation/layout.hpp"
#include "simulation/report.hpp"
#include "simulation/run_files.hpp"
#include "simulation/schedule.hpp"
#include "simulation/warnings.hpp"
#include "simulation/wording.hpp"

namespace isph {
namespace {

void announce(const Case& setup, const std::vector<Site>& sites, const RunOptions& options, RunFiles& files) {
  const int threads = omp_get_max_threads();
  const std::string opening = fmt::format(
      "Running {} with the {} scheme: {} particles on {} thread{}, up to t = {}.", setup.name, setup.scheme,
      with_commas(std::ssize(sites)), threads, threads == 1 ? "" : "s", with_prefix(setup.time.end, "s"));
  files.log(opening + '\n');
  if (options.on_start) options.on_start(opening);
  for (const std::string& warning : find_warnings(setup, sites)) {
    files.log(fmt::format("warning: {}\n", warning));
    if (options.on_warning) options.on_warning(warning);
  }
}

/// Steps and writes until the run is over, except for what it writes last. Throws SolverError.
Status advance_to_end(const Case& setup, const RunOptions& options, Simulation& simulation, RunFiles& files) {
  const Stopwatch stepping;
  Schedule schedule(setup.output, setup.time.end);
  for (Schedule::Stop stop{0, true, true}; stop.time < setup.time.end;) {
    if (stop.series_row) files.add_series_row();
    if (stop.snapshot) {
      files.add_snapshot();
      files.update_summary(Status::running);
    }
    stop = schedule.next(simulation.longest_step());
    while (simulation.time() < stop.time) {
      simulation.step_toward(stop.time);
      const int particles = simulation.state().particles.liquid_count();
      if (options.on_progress) {
        options.on_progress(
            {simulation.time(), setup.time.end, simulation.state().step, particles, stepping.wall()});
      }
      if (particles == 0) return Status::stopped;
      if (setup.time.stop_when_steady && simulation.is_steady()) return Status::steady;
    }
  }
  return Status::finished;
}

}  // namespace

RunResult run_case(const Case& setup, const RunOptions& options) {
  const Stopwatch stopwatch;
  OutputFolder::require_usable(setup.output.directory, options.overwrite);  // before the slow part
  std::vector<Site> sites = lay_out(setup);
  Simulation simulation(setup, sites);
  RunFiles files(setup, options.overwrite, simulation, stopwatch);
  announce(setup, sites, options, files);
  sites = std::vector<Site>();  // frees them

  RunResult result;
  std::string failure;
  try {
    result.status = advance_to_end(setup, options, simulation, files);
  } catch (const SolverError& error) {
    result.status = Status::diverged;
    failure = error.what();
  }
  files.add_series_row();
  files.add_snapshot();
  files.update_summary(result.status, failure);
  result.report = result.status == Status::diverged ? divergence_report(setup, failure)
                                                    : closing_report(setup, simulation, result.status,
                                                                     files.measurements(), stopwatch.wall());
  files.log(result.report);
  return result;
}

}  // namespace isph
