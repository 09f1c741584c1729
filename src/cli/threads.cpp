#include "cli/threads.hpp"

#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "isph/core/ranks.hpp"

namespace isph {
namespace {

/// A launcher may give each rank its own cores, a socket to several, or the whole machine to all.
double share_of_machine() {
  struct Placement {
    std::array<char, 72> host{};
    cpu_set_t cpus = allowed_cpus();
  } own;
  gethostname(own.host.data(), own.host.size() - 1);
  std::vector<cpu_set_t> here;
  for (const Placement& other : ranks::gather_to_all(std::vector{own})) {
    if (other.host == own.host) here.push_back(other.cpus);
  }
  return share_of_cpus(own.cpus, here);
}

}  // namespace

double share_of_cpus(const cpu_set_t& own, const std::vector<cpu_set_t>& all) {
  double share = 0;
  for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
    const auto holds = [cpu](const cpu_set_t& cpus) { return CPU_ISSET(cpu, &cpus) != 0; };
    if (holds(own)) share += 1.0 / static_cast<double>(std::ranges::count_if(all, holds));
  }
  return share;
}

int default_thread_count() {
  const double cpus = ranks::several() ? share_of_machine() : omp_get_num_procs();
  const char* variable = std::getenv("OMP_NUM_THREADS");
  if (const int requested = variable == nullptr ? 0 : std::atoi(variable); requested > 0) return requested;
  const std::optional<double> quota = cpu_quota();
  const double usable =
      quota ? std::min(cpus, *quota / (ranks::several() ? ranks::count_on_node() : 1)) : cpus;
  // Rounded down: a throttled thread keeps all the others waiting at the next barrier.
  return std::max(1, static_cast<int>(usable + 1e-9));
}

void use_threads(std::optional<int> requested) {
  omp_set_num_threads(requested.value_or(default_thread_count()));
}

}  // namespace isph
