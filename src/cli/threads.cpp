#include "cli/threads.hpp"

#include <omp.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <string>

namespace isph {
namespace {

namespace fs = std::filesystem;

std::optional<double> quota_of_group(const fs::path& folder) {
  double quota = 0;
  double period = 0;
  // No limit is "max" in version 2, which does not read as a number, and -1 in version 1.
  if (!(std::ifstream(folder / "cpu.max") >> quota >> period)) {
    std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? std::optional(quota / period) : std::nullopt;
}

}  // namespace

std::optional<double> cpu_quota(const fs::path& root) {
  std::optional<double> tightest;
  std::ifstream groups(root / "proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string group;
  while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, group)) {
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
    const fs::path mount = root / "sys/fs/cgroup" / (controllers.empty() ? "" : "cpu");
    // A container sees its own group at the mount point, under whatever path the host gives it.
    for (fs::path path = fs::path(group).relative_path();; path = path.parent_path()) {
      const std::optional<double> quota = quota_of_group(mount / path);
      if (quota && (!tightest || *quota < *tightest)) tightest = quota;
      if (path.empty()) break;
    }
  }
  return tightest;
}

int default_thread_count() {
  const char* requested = std::getenv("OMP_NUM_THREADS");
  if (requested != nullptr && std::strtol(requested, nullptr, 10) > 0) return omp_get_max_threads();
  const double cpus = omp_get_num_procs();
  // Rounded down: a throttled thread keeps all the others waiting at the next barrier.
  return static_cast<int>(std::clamp(cpu_quota().value_or(cpus), 1.0, cpus));
}

}  // namespace isph
