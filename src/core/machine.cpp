#include "isph/core/machine.hpp"

#include <omp.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>
#include <vector>

#include "isph/core/ranks.hpp"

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

std::optional<double> memory_of_group(const fs::path& folder) {
  double bytes = 0;
  if (std::ifstream(folder / "memory.max") >> bytes ||
      std::ifstream(folder / "memory.limit_in_bytes") >> bytes)
    return bytes;
  return std::nullopt;
}

/// The least limit of this process's control groups and those above them. Version 1 has a tree for each
/// controller.
std::optional<double> tightest_limit(const fs::path& root, const std::string& controller,
                                     std::optional<double> (*limit_of)(const fs::path& folder)) {
  std::optional<double> tightest;
  std::ifstream groups(root / "proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string group;
  while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, group)) {
    if (!controllers.empty() && ("," + controllers + ",").find("," + controller + ",") == std::string::npos)
      continue;
    const fs::path mount = root / "sys/fs/cgroup" / (controllers.empty() ? "" : controller);
    // A container sees its own group at the mount point, under whatever path the host gives it.
    for (fs::path path = fs::path(group).relative_path();; path = path.parent_path()) {
      const std::optional<double> limit = limit_of(mount / path);
      if (limit && (!tightest || *limit < *tightest)) tightest = limit;
      if (path.empty()) break;
    }
  }
  return tightest;
}

}  // namespace

std::optional<double> cpu_quota(const fs::path& root) { return tightest_limit(root, "cpu", quota_of_group); }

cpu_set_t allowed_cpus() {
  cpu_set_t cpus;
  CPU_ZERO(&cpus);
  sched_getaffinity(0, sizeof cpus, &cpus);
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> ids(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, ids.data());
    for (const int id : ids) CPU_SET(id, &cpus);
  }
  return cpus;
}

double usable_memory() {
  const double machine =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  double bytes = std::min(machine, tightest_limit("/", "memory", memory_of_group).value_or(HUGE_VAL)) /
                 ranks::count_on_node();
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  return bytes;
}

}  // namespace isph
