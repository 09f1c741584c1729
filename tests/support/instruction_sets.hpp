#pragma once

#include <hwy/targets.h>
#include <omp.h>

#include "support/catch.hpp"

/// Runs `test` with each instruction set that was compiled and that this CPU has. Neighbour lists serve only
/// the set that built them.
template <class Test>
void for_each_instruction_set(const Test& test) {
  struct Restore {
    ~Restore() { hwy::SetSupportedTargetsForTest(0); }
  } restore;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    INFO("instruction set " << hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    test();
  }
}

/// Returns what `work` gives on this many threads.
template <class Work>
auto with_threads(int threads, const Work& work) {
  const int before = omp_get_max_threads();
  omp_set_num_threads(threads);
  auto result = work();
  omp_set_num_threads(before);
  return result;
}
