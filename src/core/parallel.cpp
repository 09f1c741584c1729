#include "isph/core/parallel.hpp"

#include <omp.h>

#include <cstdint>

namespace isph {

void share_among_threads(int count, void (*work)(const void* context, int begin, int end),
                         const void* context) {
  // Even a team of one costs as much to set up as a short loop does to run.
  if (count <= 1 || omp_get_max_threads() == 1) return work(context, 0, count);
#pragma omp parallel
  {
    const auto start_of = [&](std::int64_t thread) {
      return static_cast<int>(count * thread / omp_get_num_threads());
    };
    work(context, start_of(omp_get_thread_num()), start_of(omp_get_thread_num() + 1));
  }
}

}  // namespace isph
