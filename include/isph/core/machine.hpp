// What this process may use of its machine.

#pragma once

#include <sched.h>

#include <filesystem>
#include <optional>

namespace isph {

/// The tightest CPU quota, in CPUs, of this process's control groups (version 1 or 2) and those above them.
/// `root` is where /proc and /sys are found.
std::optional<double> cpu_quota(const std::filesystem::path& root = "/");

/// The affinity mask as it was before OMP_PROC_BIND or OMP_PLACES pinned the first thread to one core.
cpu_set_t allowed_cpus();

/// The memory that this process may use, in bytes: its share, if other ranks run on the same machine.
double usable_memory();

}  // namespace isph
