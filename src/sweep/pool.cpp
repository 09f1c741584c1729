#include "sweep/pool.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <sstream>
#include <system_error>
#include <thread>
#include <utility>

#include "isph/advice/wording.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/machine.hpp"
#include "isph/run/exit_status.hpp"

namespace isph {
namespace {

constexpr std::chrono::milliseconds poll_interval{10};
/// No member starts in this last share of the wall time, or its last minute if that is shorter: it might not
/// get through its set-up.
constexpr double closing_share = 0.05;
constexpr double longest_closing_seconds = 60;
/// The tables of a long sweep of short runs are rewritten no more often than this.
constexpr double refresh_seconds = 2;

}  // namespace

MemberPool::MemberPool(const Sweep& sweep, std::vector<Member>& members, PoolOptions options, SweepLog& log)
    : sweep_(sweep), members_(members), options_(std::move(options)), log_(log) {
  double largest = 1;
  for (Member& member : members) {
    if (!member.outcome.is_final()) waiting_.push_back(&member);
    largest = std::max(largest, member.memory);
  }
  ended_ = members.size() - waiting_.size();
  const std::optional<int> threads = options_.threads;
  sharing_ = {
      options_.cpus, threads,
      options_.jobs.value_or(Sharing::default_jobs(options_.cpus, threads, usable_memory() / largest))};
}

void MemberPool::run() {
  const std::string opening = fmt::format("Sweep of {}: {} member{}", sweep_.options().file.stem().string(),
                                          members_.size(), members_.size() == 1 ? "" : "s");
  say(waiting_.empty() ? opening + ", none left to run."
                       : fmt::format("{}, {} to run, {} at a time.", opening, waiting_.size(),
                                     std::min<std::size_t>(sharing_.jobs, waiting_.size())));
  if (options_.on_count) options_.on_count(ended_);
  bool stop_was_passed_on = false;
  while (may_start() || !running_.empty()) {
    while (may_start()) start_next();
    refresh_tables();
    std::this_thread::sleep_for(poll_interval);
    if (sweep_.options().should_stop() && !std::exchange(stop_was_passed_on, true)) {
      for (const Job& job : running_) job.process.ask_to_stop();
    }
    running_.remove_if([this](Job& job) {
      const std::optional<ChildProcess::Ending> ending = job.process.poll();
      if (ending) conclude(job.member, *ending, job.stopwatch.wall());
      return ending.has_value();
    });
  }
}

bool MemberPool::may_start() const {
  if (waiting_.empty() || std::ssize(running_) >= sharing_.jobs || out_of_time_ ||
      sweep_.options().should_stop())
    return false;
  const std::optional<double> limit = options_.max_wall_time;
  // However short the limit, a sweep that is run again and again must get on.
  return !limit || started_ == 0 ||
         *limit - options_.clock.wall() > std::min(closing_share * *limit, longest_closing_seconds);
}

std::vector<std::string> MemberPool::arguments_for(const Member& member, int threads) const {
  std::vector<std::string> arguments{"run",
                                     "--output=" + member.folder.string(),
                                     "--resume",
                                     "--quiet",
                                     "--case-on-input",
                                     fmt::format("--threads={}", threads)};
  if (const std::optional<double> limit = options_.max_wall_time) {
    arguments.push_back(
        fmt::format("--max-wall-time={:.3f}", std::max(*limit - options_.clock.wall(), 1e-3)));
  }
  for (const std::string& setting : sweep_.settings(member.index)) arguments.push_back("--set=" + setting);
  arguments.push_back(
      (std::filesystem::path(".") / sweep_.options().file).string());  // it may start with a dash
  return arguments;
}

void MemberPool::start_next() {
  int busy = 0;
  for (const Job& job : running_) busy += job.threads;
  const int threads =
      sharing_.threads_for_next(static_cast<int>(waiting_.size()), static_cast<int>(running_.size()), busy);
  Member& member = *waiting_.front();
  waiting_.pop_front();
  ++started_;
  forget_failure(member.folder);
  member.outcome = {.status = "running"};
  tables_are_stale_ = true;
  try {
    running_.emplace_back(member, threads, options_.program, arguments_for(member, threads),
                          sweep_.case_text(), options_.stop_signals);
    say(fmt::format("{} started: {}", member_name(member.index), sweep_.describe(member.index)));
  } catch (const std::system_error& error) {
    conclude(member,
             {.status = static_cast<int>(Exit::internal), .errors = fmt::format("error: {}\n", error.what())},
             0);
  }
}

void MemberPool::conclude(Member& member, const ChildProcess::Ending& ending, double seconds) {
  std::string errors = ending.errors;
  if (ending.signal != 0) {
    errors +=
        fmt::format("error: killed by signal {} ({}){}\n", ending.signal, strsignal(ending.signal),
                    ending.signal == SIGKILL ? "; if memory ran out, give fewer " + option_names().jobs : "");
  }
  pass_on(member, errors);
  const auto status = static_cast<Exit>(ending.status);
  member.outcome = read_outcome(member.folder, member.resolved_case);
  if (status == Exit::interrupted) {
    out_of_time_ = options_.max_wall_time.has_value();
  } else if (!member.outcome.is_final()) {
    if (member.outcome.outdated && errors.empty()) {
      errors = "error: its folder does not hold the case that was checked\n";
      pass_on(member, errors);
    }
    member.outcome = {.status = "failed"};
    // A member that was refused has written nothing, and its folder may be another run's.
    if (status != Exit::bad_input) note_failure(member.folder, errors);
  }
  tables_are_stale_ = true;
  say(fmt::format("{} {} after {} ({} of {})", member_name(member.index), member.outcome.status,
                  format_duration(seconds), ++ended_, members_.size()));
  if (options_.on_count) options_.on_count(ended_);
}

void MemberPool::pass_on(const Member& member, const std::string& errors) {
  std::istringstream lines(errors);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("warning: ") && !warnings_shown_.insert(line).second) continue;
    const std::string named = fmt::format("{}: {}\n", member_name(member.index), line);
    options_.on_error(named);
    log_.add(named);
  }
}

void MemberPool::say(const std::string& line) {
  options_.on_progress(line + '\n');
  log_.add(line + '\n');
}

void MemberPool::refresh_tables() {
  const double now = options_.clock.wall();
  if (!tables_are_stale_ || now < next_refresh_) return;
  tables_are_stale_ = false;
  try {
    write_sweep_results(members_.front().folder.parent_path(), sweep_, members_);

  } catch (const WriteError& error) {
    log_.add(fmt::format("{}\n", error.what()));  // the members go on; only the last writing must succeed
  }
  next_refresh_ = now + std::max(refresh_seconds, 20 * (options_.clock.wall() - now));
}

}  // namespace isph
