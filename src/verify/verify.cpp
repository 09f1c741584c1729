#include "isph/verify/verify.hpp"

#include <fmt/ranges.h>
#include <hwy/targets.h>
#include <omp.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>

#include "isph/core/errors.hpp"
#include "verify/catalog.hpp"
#include "verify/json.hpp"
#include "verify/stored_values.hpp"
#include "verify/table.hpp"

namespace isph {
namespace {

/// Enough to change the last digits of single precision, and too little to change an answer.
constexpr double nudge_share = 3e-7;

std::vector<std::string> schemes_of(const VerifyOptions& options) {
  if (options.scheme) return {std::string(traits_of(*options.scheme).name)};
  std::vector<std::string> names;
  names.reserve(all_schemes.size());
  for (const SchemeTraits& scheme : all_schemes) names.emplace_back(scheme.name);
  return names;
}

/// Fails now rather than after hours of runs.
void prepare_destinations(const VerifyOptions& options) {
  std::error_code error;
  if (options.json) {
    const std::filesystem::path folder = std::filesystem::absolute(*options.json).parent_path();
    if (!is_directory(folder, error) || is_directory(*options.json, error)) {
      throw InputError(
          fmt::format("--json {}: expected a file in a folder that exists", options.json->string()));
    }
  }
  if (!options.full) return;
  create_directories(options.kept_directory, error);
  if (error) {
    throw WriteError(
        fmt::format("cannot create the folder {}: {}", options.kept_directory.string(), error.message()));
  }
}

/// The selected jobs that have no record, longest first so that no thread is left with a long one at the end.
std::vector<Job*> queue_of(std::vector<Job>& jobs) {
  std::multimap<double, Job*, std::greater<>> by_work;
  for (Job& job : jobs) {
    if (job.selected && !job.record) by_work.emplace(estimate_work(job.read()), &job);
  }
  std::vector<Job*> queue;
  queue.reserve(by_work.size());
  for (const auto& entry : by_work) queue.push_back(entry.second);
  return queue;
}

void look_for_kept(Job& job, const VerifyOptions& options) {
  if (options.full) job.record = find_kept_record(options.kept_directory, job);
  job.was_kept = job.record.has_value();
}

const Record& complete(Job& job, const VerifyOptions& options) {
  look_for_kept(job, options);  // another process may have finished it meanwhile
  if (job.record) return *job.record;
  Case setup = job.read();
  setup.liquid.density *= 1 + options.nudge * nudge_share;
  const Record& record = job.record.emplace(conduct(setup, job.member.watch));
  if (options.full && options.nudge == 0 && record.failure.empty())
    keep_record(options.kept_directory, job, record);
  return record;
}

/// Separate runs share nothing, so they use the threads better than one run on all of them does.
void run_side_by_side(const std::vector<Job*>& queue, const VerifyOptions& options, std::ostream& progress) {
  const int threads = omp_get_max_threads();
  const int workers = std::min(threads, static_cast<int>(queue.size()));
  std::atomic<std::size_t> next = 0;
  std::mutex printing;
  int finished = 0;
  const auto work = [&] {
    omp_set_num_threads(threads / workers);
    try {
      for (std::size_t taken = next++; taken < queue.size(); taken = next++) {
        Job& job = *queue[taken];
        const Record& record = complete(job, options);
        const std::scoped_lock lock(printing);
        progress << fmt::format("[{}/{}] {} {}: {}\n", ++finished, queue.size(), job.form.scheme, job.name(),
                                describe_run(record))
                 << std::flush;
      }
    } catch (...) {
      next = queue.size();  // the others finish what they have and take no more
      throw;
    }
  };
  std::vector<std::future<void>> running;
  running.reserve(workers);
  for (int worker = 0; worker < workers; ++worker) running.push_back(std::async(std::launch::async, work));
  for (std::future<void>& worker : running) worker.get();
}

}  // namespace

bool verify(const VerifyOptions& options, std::ostream& table, std::ostream& progress) {
  std::vector<Job> jobs = plan_jobs(schemes_of(options), options.full, options.names);
  prepare_destinations(options);
  // Another CPU adds up in another order, which changes the rounding more than a nudge does.
  if (options.nudge % 2 == 1) hwy::DisableTargets(hwy::SupportedAndGeneratedTargets().front());
  for (Job& job : jobs) look_for_kept(job, options);
  if (options.full) {
    progress << fmt::format(
        "Finished runs are kept in {}, and serve again for as long as the program is the same.\n",
        options.kept_directory.string());
  }
  run_side_by_side(queue_of(jobs), options, progress);
  for (Job& job : jobs) {
    if (!job.selected) continue;
    judge(job, jobs);
    if (!options.full) job.lacks_stored_values = !attach_stored_values(job, stored_values().at(job.check));
    if (job.member.mesh && !job.is_as_expected())
      job.left_case = job.write_case(options.kept_directory / (job.check + '-' + job.member.name));
  }
  table << format_table(jobs) << std::flush;
  if (options.json) write_results(*options.json, jobs);
  return std::ranges::all_of(jobs, [](const Job& job) { return !job.selected || job.is_as_expected(); });
}

std::string list_checks() {
  std::string text;
  for (const auto& [name, check] : all_checks()) text += fmt::format("  {:<14}{}\n", name, check.subject);
  return text;
}

}  // namespace isph
