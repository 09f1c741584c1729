#pragma once

#include <filesystem>
#include <optional>

namespace isph {

/// The tightest CPU quota, in CPUs, of this process's control groups (version 1 or 2) and those above them.
/// `root` is where /proc and /sys are found.
std::optional<double> cpu_quota(const std::filesystem::path& root = "/");

/// OMP_NUM_THREADS if it is set; otherwise the CPUs of the affinity mask, within the quota.
int default_thread_count();

}  // namespace isph
