#include "isph/simulation/run.hpp"

#include <fmt/format.h>
#include <omp.h>

#include "advice/report.hpp"
#include "advice/warnings.hpp"
#include "isph/advice/preflight.hpp"
#include "isph/advice/wording.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/ranks.hpp"
#include "isph/simulation/schedule.hpp"
#include "isph/simulation/time_loop.hpp"
#include "run/resume.hpp"
#include "run/run_files.hpp"
#include "run/wall_clock.hpp"

namespace isph {
namespace {

/// What the ranks do between two steps: the last of these that any of them wants.
enum class Pause { none, checkpoint, out_of_time, on_request };

/// A simulation with its files, from where it starts to where this process leaves it.
class Run final : RunObserver {
 public:
  Run(const Case& setup, const RunOptions& options, const Stopwatch& stopwatch, Simulation& simulation,
      std::unique_ptr<OutputFolder> folder)
      : setup_(setup),
        options_(options),
        stopwatch_(stopwatch),
        simulation_(simulation),
        files_(setup, std::move(folder), simulation, stopwatch) {}

  void begin(const std::vector<std::string>& warnings) {
    files_.begin();
    announce(fmt::format("Running {}", setup_.name));
    for (const std::string& warning : warnings) warn(warning);
  }

  void resume(const Checkpoint& checkpoint, const std::vector<std::string>& warnings) {
    Archive archive = checkpoint.archive();
    schedule_.exchange(archive, simulation_.time(), simulation_.longest_step());
    bool is_whole = true;
    timed_output([&] { is_whole = files_.return_to(checkpoint); });
    saved_status_ = saved_status(checkpoint);
    announce(fmt::format(
        "Resuming {} {}", setup_.name,
        simulation_.is_settling() ? "while it settles" : "at t = " + with_prefix(simulation_.time(), "s")));
    for (const std::string& warning : warnings) warn(warning);
    if (!is_whole) {
      warn(fmt::format("{} or {} has lost rows from before the checkpoint; the run goes on without them",
                       file_name::series, file_name::drops));
    }
  }

  RunResult carry_out() {
    try {
      return conclude(advance());
    } catch (const SolverError& error) {
      // The checkpoint is left as it is, so that the run can be resumed from it with a shorter step.
      files_.add_rows();
      files_.add_snapshot();
      const std::string failure = describe_failure(simulation_, error);
      return close(Status::diverged, divergence_report(setup_, failure), failure);
    }
  }

 private:
  void announce(const std::string& action) {
    const int threads = omp_get_max_threads();
    const std::string opening =
        fmt::format("{} with the {} scheme: {} particles on {}{} thread{}, up to t = {}.", action,
                    setup_.scheme, with_commas(simulation_.particle_count()),
                    ranks::several() ? fmt::format("{} ranks of ", ranks::count()) : "", threads,
                    threads == 1 ? "" : "s", with_prefix(setup_.time.end, "s"));
    files_.log(opening + '\n');
    if (options_.on_start && ranks::is_first()) options_.on_start(opening);
  }

  void warn(const std::string& warning) {
    files_.add_warning(warning);
    if (options_.on_warning && ranks::is_first()) options_.on_warning(warning);
  }

  /// Whether the reason for which a resumed run ended early still holds.
  bool is_still_over() {
    if (saved_status_ == Status::steady)
      return setup_.time.stop_when_steady && inputs_constant_from(setup_) <= simulation_.time();
    return saved_status_ == Status::stopped &&
           (simulation_.has_run_dry() || simulation_.meets_stop_condition(files_.measurements()));
  }

  /// Steps and writes until the run is over, except for what it writes last. Throws SolverError.
  Status advance() {
    if (is_still_over()) return saved_status_;
    if (simulation_.is_settling()) timed_output([&] { files_.update_summary(Status::running); });
    start_time_ = simulation_.time();
    first_step_began_ = stopwatch_.wall();
    return run_time_loop(simulation_, schedule_, *this);
  }

  bool pass_stop(const Schedule::Stop& stop) override {
    timed_output([&] {
      if (stop.series_row) files_.add_rows();
      if (!stop.snapshot) return;
      files_.add_snapshot();
      files_.update_summary(Status::running);
    });
    return stop.series_row && simulation_.meets_stop_condition(files_.measurements());
  }

  bool may_step() override {
    pause_ = agree_on_pause();
    if (pause_ == Pause::checkpoint) save(Status::running);
    step_began_ = stopwatch_.wall();
    return pause_ <= Pause::checkpoint;
  }

  void note_step(bool was_settling) override {
    clock_.note_step(stopwatch_.wall() - step_began_);
    saved_status_ = Status::running;
    if (options_.on_progress && ranks::is_first()) {
      options_.on_progress({simulation_.time(), setup_.time.end, simulation_.state().step,
                            simulation_.particle_count(), stopwatch_.wall() - first_step_began_, start_time_,
                            simulation_.is_settling()});
    }
    if (was_settling && !simulation_.is_settling() && !simulation_.has_run_dry()) note_end_of_settling();
  }

  void timed_output(const std::function<void()>& write) {
    const Stopwatch output;
    write();
    clock_.note_output(output.wall());
  }

  [[nodiscard]] Pause agree_on_pause() const {
    const double now = stopwatch_.wall();
    Pause wanted = Pause::none;
    if (saved_status_ == Status::running && clock_.is_checkpoint_due(now)) wanted = Pause::checkpoint;
    if (clock_.is_out_of_time(now)) wanted = Pause::out_of_time;
    if (options_.should_stop && options_.should_stop()) wanted = Pause::on_request;
    return ranks::max(wanted);
  }

  void note_end_of_settling() {
    files_.log(fmt::format("Settling took {} steps.\n", with_commas(simulation_.settling().steps())));
    if (!simulation_.settling().gave_up()) return;
    warn(
        "the liquid was still moving when time.settle_first gave up, so the run does not start from "
        "equilibrium: check that something holds it at t = 0");
  }

  void save(Status status) {
    const double start = stopwatch_.wall();
    Archive archive;
    schedule_.exchange(archive, simulation_.time(), simulation_.longest_step());
    files_.add_checkpoint(std::move(archive), status);
    clock_.note_checkpoint(start, stopwatch_.wall());
  }

  RunResult conclude(Status status) {
    // An interruption adds no row and no snapshot, so that it leaves no trace in the results.
    if (status != Status::interrupted) {
      files_.add_rows();
      files_.add_snapshot();
    }
    if (status != saved_status_) save(status);
    if (status == Status::interrupted)
      return close(status, interruption_report(setup_, simulation_, pause_ == Pause::out_of_time));
    return close(status,
                 closing_report(setup_, simulation_, status, files_.measurements(), files_.wall_seconds()));
  }

  RunResult close(Status status, const std::string& report, const std::string& failure = {}) {
    // After the checkpoint, so that a run that is extended says it once, with its own figures.
    if (status != Status::interrupted) {
      for (const std::string& shortfall : simulation_.scheme().shortfalls()) warn(shortfall);
    }
    files_.log(report);
    files_.update_summary(status, failure);  // last, since it tells others that the run is over
    return {status, report};
  }

  const Case& setup_;
  const RunOptions& options_;
  const Stopwatch& stopwatch_;
  Simulation& simulation_;
  RunFiles files_;
  Schedule schedule_{setup_.output, setup_.time.end};
  WallClock clock_{setup_.output.checkpoint_every, options_.max_wall_time};
  /// That in the checkpoint that the run was resumed from, until it takes a step.
  Status saved_status_ = Status::running;
  Pause pause_ = Pause::none;
  /// The time at which this process took up the run, and the wall time at which its first and its latest step
  /// began.
  double start_time_ = 0;
  double first_step_began_ = 0;
  double step_began_ = 0;
};

void require_other_folders(const Case& setup) {
  for (const Case::EarlierRun& run : setup.earlier_runs) {
    if (std::error_code error; !std::filesystem::equivalent(run.directory, setup.output.directory, error))
      continue;
    throw InputError(
        fmt::format("the fill '{}' comes from {}, which is this run's own folder: choose another with {}",
                    run.name, run.directory.string(), option_names().output));
  }
}

}  // namespace

RunResult run_case(const Case& setup, const RunOptions& options) {
  const Stopwatch stopwatch;
  const std::filesystem::path& directory = setup.output.directory;
  std::unique_ptr<OutputFolder> folder;
  const auto take_folder = [&] {
    if (!folder) folder = std::make_unique<OutputFolder>(directory);
  };
  // A new folder is made only once the case has proved sound, but an old one is locked before it is read.
  ranks::on_first([&] {
    require_other_folders(setup);
    if (!options.resume) OutputFolder::require_usable(directory, options.overwrite);
    if (OutputFolder::has_log(directory)) take_folder();
  });

  Resumption resumption = options.resume ? plan_resumption(setup) : Resumption{};
  if (resumption.ending) return {*resumption.ending, completion_report(setup)};
  if (resumption.checkpoint) {
    require_known_stop_names(setup);
    require_memory(setup, static_cast<double>(resumption.checkpoint->liquid_count()));
    Simulation simulation(setup, *resumption.checkpoint);
    ranks::on_first(take_folder);
    Run run(setup, options, stopwatch, simulation, std::move(folder));
    run.resume(*resumption.checkpoint, resumption.warnings);
    resumption.checkpoint.reset();  // an open file would keep its room on the disk
    return run.carry_out();
  }

  std::vector<Site> sites = lay_out(setup);
  Simulation simulation(setup, sites);
  const std::vector<std::string> warnings = find_warnings(setup, sites);
  sites = std::vector<Site>();  // frees them
  ranks::on_first([&] {
    const auto require_usable = [&] {
      OutputFolder::require_usable(directory, options.overwrite || options.resume);
    };
    require_usable();
    take_folder();
    require_usable();  // another run may have come and gone before the lock was taken
  });
  Run run(setup, options, stopwatch, simulation, std::move(folder));
  run.begin(warnings);
  return run.carry_out();
}

}  // namespace isph
