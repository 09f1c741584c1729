// What the environment says of the launcher that started this process.
#include <unistd.h>

#include <cstdlib>
#include <initializer_list>
#include <optional>

#include "isph/core/ranks.hpp"

namespace isph::ranks {
namespace {

/// The value of the first of these variables that is set.
std::optional<long> number_in(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing changes the environment once threads run
    if (const char* value = std::getenv(name)) return std::strtol(value, nullptr, 10);
  }
  return std::nullopt;
}

}  // namespace

Launch launch() {
  const std::optional<long> rank = number_in({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"});
  const std::optional<long> size = number_in({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"});
  const std::optional<long> tasks = number_in({"SLURM_STEP_NUM_TASKS"});
  const std::optional<long> choice = number_in({"ISPH_SHARE_RUN"});
  // Open MPI's launcher and MPICH's have variables of their own. They may start their helpers with srun.
  const bool by_srun =
      !number_in({"OMPI_COMM_WORLD_SIZE", "MPI_LOCALNRANKS"}) && (tasks || number_in({"SLURM_PROCID"}));
  const long count = size.value_or(by_srun ? tasks.value_or(1) : 2);
  if (choice == 0 || (!rank && !size) || count <= 1) return Launch::alone;
  if (!by_srun) return rank.value_or(0) == 0 ? Launch::first_rank : Launch::later_rank;
  if (choice) return Launch::task_that_shares;
  // srun offers MPI to every task, and a shell that is one passes the offer on to all that it starts.
  return number_in({"SLURM_TASK_PID"}) == getpid() ? Launch::task : Launch::alone;
}

}  // namespace isph::ranks
