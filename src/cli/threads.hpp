#pragma once

#include <sched.h>

#include <optional>
#include <vector>

#include "isph/core/machine.hpp"

namespace isph {

/// The CPUs of `own`, each counted as split evenly among those of `all` that hold it. `all` includes `own`.
double share_of_cpus(const cpu_set_t& own, const std::vector<cpu_set_t>& all);

/// OMP_NUM_THREADS if it is set; otherwise the CPUs of the affinity mask, within the quota, shared with the
/// other ranks on this machine. Collective.
int default_thread_count();

/// Sets OpenMP's thread count. Collective.
void use_threads(std::optional<int> requested);

}  // namespace isph
