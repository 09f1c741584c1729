#include "sweep/sharing.hpp"

#include "support/catch.hpp"

using namespace isph;

TEST_CASE("the members of a sweep use all CPUs and no more") {
  const int cpus = GENERATE(1, 2, 7, 64);
  const int jobs = GENERATE(1, 3, 8);
  const int members = GENERATE(1, 2, 20);
  const Sharing sharing{cpus, std::nullopt, jobs};
  const int at_once = std::min(jobs, members);
  int busy = 0;
  for (int running = 0; running < at_once; ++running)
    busy += sharing.threads_for_next(members - running, running, busy);
  CHECK(busy == std::max(cpus, at_once));
}

TEST_CASE("a sweep runs as many members at once as CPUs and memory allow") {
  CHECK(Sharing::default_jobs(16, std::nullopt, 1e12) == 16);
  CHECK(Sharing::default_jobs(16, 5, 100) == 3);
  CHECK(Sharing::default_jobs(16, std::nullopt, 2.9) == 2);
  CHECK(Sharing::default_jobs(2, 4, 0.5) == 1);
}
