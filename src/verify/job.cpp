#include "verify/job.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "advice/report.hpp"
#include "isph/advice/preflight.hpp"
#include "isph/advice/wording.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/spelling.hpp"
#include "isph/simulation/time_loop.hpp"
#include "isph/storage/files.hpp"
#include "verify/catalog.hpp"
#include "verify/temporary_folder.hpp"

namespace isph {
namespace {

/// A run whose steps shrink without quite collapsing is given up after this many times the expected number.
constexpr double step_allowance = 20;

/// `speed` is the largest at the start, in m/s.
double expected_steps(const Case& setup, double speed = 0) {
  speed = std::max(speed, driving_speed(setup));
  for (int axis = 0; axis < 3; ++axis) {
    // Round a periodic direction, gravity may speed the liquid up all through the run.
    if (setup.domain.periodic[axis]) speed += std::abs(setup.gravity.at(0)[axis]) * setup.time.end;
  }
  const Model model = make_model(setup);
  const double gravity = strongest_gravity(setup) / model.scales.unit(dimension::acceleration);
  const StepLimit limit =
      estimate_step_limit(setup.scheme, model, speed / model.scales.unit(dimension::velocity), gravity);
  return setup.time.end / std::min(limit.step * model.scales.time, setup.output.series_every);
}

/// Samples a trial at equal intervals, as near to the case's `output.series_every` as its end allows.
class Sampler final : RunObserver {
 public:
  Sampler(Trial& trial, const std::function<void(Trial&)>& watch) : trial_(trial), watch_(watch) {}

  Status run() {
    const double end = trial_.setup.time.end;
    const double samples = std::max(1.0, std::round(end / trial_.setup.output.series_every));
    Schedule schedule({.every = end, .series_every = end / samples, .directory = {}}, end);
    const Status status = run_time_loop(simulation_, schedule, *this);
    if (simulation_.has_run_dry() && !trial_.setup.transport.evaporation)
      throw SolverError("all the liquid left the domain");
    if (status == Status::steady || simulation_.has_run_dry()) take_sample();
    return status;
  }

 private:
  bool pass_stop(const Schedule::Stop& stop) override {
    if (simulation_.settling().gave_up()) throw SolverError("the liquid did not settle before the start");
    take_sample();
    if (stop.time == 0)
      most_steps_ =
          step_allowance * expected_steps(trial_.setup, std::fmax(0, trial_.record.first("max_speed")));
    return trial_.done;
  }

  void note_step(bool /*was_settling*/) override {
    trial_.record.steps = simulation_.state().step;
    if (static_cast<double>(trial_.record.steps) <= most_steps_) return;
    throw SolverError(fmt::format("given up at t = {:.4g} s: the steps had shrunk to {:.2g} s",
                                  simulation_.time(), simulation_.longest_step()));
  }

  void take_sample() {
    trial_.note("time", simulation_.time());
    const Measurements measurements = simulation_.measure();
    for (const auto& [name, value, unit] : measurements) trial_.note(name, value.value_or(NAN));
    trial_.note("momentum_correction", simulation_.scheme().momentum_correction() *
                                           simulation_.model().scales.unit(dimension::velocity));
    if (watch_) watch_(trial_);
    if (simulation_.meets_stop_condition(measurements)) trial_.done = true;
  }

  Trial& trial_;
  Simulation& simulation_ = trial_.simulation;
  const std::function<void(Trial&)>& watch_;
  double most_steps_ = HUGE_VAL;
};

bool are_siblings(const Job& a, const Job& b) { return a.check == b.check && a.form.scheme == b.form.scheme; }

[[noreturn]] void refuse_name(const std::string& name, const std::vector<Job>& jobs, bool full) {
  const std::string check = name.substr(0, name.find('/'));
  if (!all_checks().contains(check)) {
    std::vector<std::string> known;
    for (const auto& entry : all_checks()) known.push_back(entry.first);
    throw InputError(fmt::format("there is no check named '{}'; did you mean '{}'? The checks are {}", check,
                                 nearest_word(check, known).value_or(""), fmt::join(known, ", ")));
  }
  std::vector<std::string> members;
  for (const Job& job : jobs) {
    if (job.check == check && std::ranges::count(members, job.name()) == 0) members.push_back(job.name());
  }
  if (members.empty()) throw InputError(fmt::format("the check '{}' does not apply to this scheme", check));
  throw InputError(fmt::format("the {} form has no '{}'; it has {}", full ? "full" : "quick", name,
                               fmt::join(members, ", ")));
}

}  // namespace

std::vector<std::string> Job::settings() const {
  std::vector<std::string> all{"scheme=" + form.scheme};
  all.insert(all.end(), member.settings.begin(), member.settings.end());
  return all;
}

Case Job::read() const {
  if (!member.mesh) {
    return parse_case(std::string(embedded_cases().at(member.case_name)), member.case_name + ".yaml",
                      settings());
  }
  const TemporaryFolder folder;
  Case setup = read_case(write_case(folder.path()), settings());
  // A kept run is recognised by this text, so it must not depend on the folder.
  for (const auto& spelling : {canonical(folder.path()), folder.path()})
    setup.resolved_yaml = replace_all(setup.resolved_yaml, spelling.string(), ".");
  return setup;
}

std::filesystem::path Job::write_case(const std::filesystem::path& folder) const {
  std::error_code reported_by_the_write;
  create_directories(folder, reported_by_the_write);
  std::filesystem::path file = folder / std::filesystem::path(member.case_name + ".yaml").filename();
  write_whole(file, embedded_cases().at(member.case_name));
  write_whole(folder / "wall.obj", member.mesh());
  return file;
}

std::string Job::command() const {
  std::string text = "isph run " + left_case.value_or("cases/" + member.case_name + ".yaml").string();
  for (const std::string& setting : settings()) {
    text += " --set " + as_shell_word(setting);
  }
  return text;
}

bool Job::has(Finding::Verdict verdict) const {
  return std::ranges::count(findings, verdict, &Finding::verdict) > 0;
}

bool Job::passed() const {
  using enum Finding::Verdict;
  return record && record->failure.empty() && !has(miss) && !has(worse) && !has(known_miss);
}

bool Job::is_as_expected() const {
  using enum Finding::Verdict;
  return record && record->failure.empty() && !has(miss) && !has(worse) && !lacks_stored_values &&
         (form.full || !has(cured));
}

std::vector<Job> plan_jobs(const std::vector<std::string>& schemes, bool full,
                           const std::vector<std::string>& names) {
  std::vector<Job> jobs;
  for (const std::string& scheme : schemes) {
    for (const auto& [name, check] : all_checks()) {
      const Form form{scheme, full};
      for (CheckMember& member : check.members(form))
        jobs.push_back({name, form, std::move(member), names.empty()});
    }
  }
  for (const std::string& name : names) {
    const auto is_named = [&](const Job& job) { return job.check == name || job.name() == name; };
    if (std::ranges::none_of(jobs, is_named)) refuse_name(name, jobs, full);
    for (Job& job : jobs) job.selected = job.selected || is_named(job);
  }
  // Backward, since a member follows the one that it needs, which may need another.
  for (auto job = jobs.rbegin(); job != jobs.rend(); ++job) {
    for (Job& other : jobs) {
      if (job->selected && are_siblings(*job, other) && other.member.name == job->member.needs)
        other.selected = true;
    }
  }
  return jobs;
}

double estimate_work(const Case& setup) {
  const double inflow = inflow_volume(setup) / std::pow(setup.spacing, 3);
  return (estimate_particle_count(fill_plan(setup)) + inflow) * expected_steps(setup);
}

Record conduct(const Case& setup, const std::function<void(Trial&)>& watch) {
  const Stopwatch stopwatch;
  Record record;
  std::optional<Simulation> simulation;
  try {
    Trial trial{setup, simulation.emplace(setup, lay_out(setup)), record};
    record.particles = trial.count();
    record.ending = status_name(Sampler(trial, watch).run());
    record.particles = std::max(record.particles, trial.count());
  } catch (const SolverError& error) {
    record.ending = status_name(Status::diverged);
    record.failure = simulation ? describe_failure(*simulation, error) : error.what();
  }
  std::erase_if(record.curves, [](const auto& curve) {
    return std::ranges::all_of(curve.second, [](double value) { return std::isnan(value); });
  });
  record.wall_seconds = stopwatch.wall();
  return record;
}

void judge(Job& job, const std::vector<Job>& all) {
  if (!job.record || !job.record->failure.empty()) return;
  const auto sibling = [&](const std::string& name) -> const Record* {
    for (const Job& other : all) {
      const bool answered = other.record && other.record->failure.empty();
      if (answered && are_siblings(job, other) && other.member.name == name) return &*other.record;
    }
    return nullptr;
  };
  const Case setup = job.read();
  Findings findings{setup, *job.record, sibling};
  job.member.judge(findings);
  job.findings = std::move(findings.lines);
  job.exact_curves = std::move(findings.exact_curves);
}

}  // namespace isph
