#pragma once

#include <deque>
#include <list>
#include <set>
#include <string>
#include <vector>

#include "sweep/child_process.hpp"
#include "sweep/sharing.hpp"
#include "sweep/sweep.hpp"
#include "sweep/sweep_files.hpp"

namespace isph {

/// Runs the unfinished members of a sweep, several at a time, each as `isph run --resume`.
class MemberPool {
 public:
  MemberPool(const Sweep& sweep, std::vector<Member>& members, PoolOptions options, SweepLog& log);

  /// Returns when all have ended, or when a signal or the wall time has stopped those that were running.
  /// Updates the members' outcomes and, now and then, the sweep's tables.
  void run();

 private:
  struct Job {
    Job(Member& chosen, int thread_count, const std::vector<std::string>& program,
        std::vector<std::string> arguments, std::string_view input, const sigset_t& held)
        : member(chosen), threads(thread_count), process(program, std::move(arguments), input, held) {}
    Member& member;
    int threads;
    ChildProcess process;
    Stopwatch stopwatch;
  };

  [[nodiscard]] bool may_start() const;
  [[nodiscard]] std::vector<std::string> arguments_for(const Member& member, int threads) const;
  void start_next();
  void conclude(Member& member, const ChildProcess::Ending& ending, double seconds);
  void pass_on(const Member& member, const std::string& errors);
  void say(const std::string& line);
  void refresh_tables();

  const Sweep& sweep_;
  std::vector<Member>& members_;
  PoolOptions options_;
  SweepLog& log_;
  Sharing sharing_;
  std::deque<Member*> waiting_;
  std::list<Job> running_;
  int started_ = 0;
  /// Members that are not waiting or running.
  std::size_t ended_ = 0;
  bool out_of_time_ = false;
  bool tables_are_stale_ = false;
  double next_refresh_ = 0;
  std::set<std::string> warnings_shown_;
};

}  // namespace isph
