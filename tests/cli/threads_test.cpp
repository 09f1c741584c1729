#include "cli/threads.hpp"

#include "support/catch.hpp"

using namespace isph;

TEST_CASE("ranks split the CPUs that they have in common") {
  const auto cpus = [](int first, int end) {
    cpu_set_t set;
    CPU_ZERO(&set);
    for (int cpu = first; cpu < end; ++cpu) CPU_SET(cpu, &set);
    return set;
  };
  CHECK(share_of_cpus(cpus(0, 16), std::vector(4, cpus(0, 16))) == 4);
  CHECK(share_of_cpus(cpus(0, 8), {cpus(0, 8), cpus(0, 8), cpus(8, 16), cpus(8, 16)}) == 4);
  CHECK(share_of_cpus(cpus(3, 6), {cpus(0, 3), cpus(3, 6)}) == 3);
}
