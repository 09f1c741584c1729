#include "isph/simulation/time_loop.hpp"

namespace isph {

Status run_time_loop(Simulation& simulation, Schedule& schedule, RunObserver& observer) {
  while (true) {
    const bool settling = simulation.is_settling();
    if (!settling && simulation.time() >= schedule.stop().time) {
      if (observer.pass_stop(schedule.stop())) return Status::stopped;
      if (schedule.stop().time >= schedule.end()) return Status::finished;
      schedule.next(simulation.longest_step());
    }
    if (!observer.may_step()) return Status::interrupted;
    settling ? simulation.step_settling() : simulation.step_toward(schedule.stop().time);
    observer.note_step(settling);
    if (simulation.has_run_dry()) return Status::stopped;
    if (!settling && simulation.setup().time.stop_when_steady && simulation.is_steady())
      return Status::steady;
  }
}

}  // namespace isph
