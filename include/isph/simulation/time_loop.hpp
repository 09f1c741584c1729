#pragma once

#include "isph/simulation/schedule.hpp"
#include "isph/simulation/simulation.hpp"
#include "isph/simulation/status.hpp"

namespace isph {

/// What a caller of the time loop does on the way. All calls are collective.
class RunObserver {
 public:
  virtual ~RunObserver() = default;

  /// At each stop of the schedule. Returns whether the run is to end here, as `stopped`.
  virtual bool pass_stop(const Schedule::Stop& stop) = 0;
  /// False ends the run as `interrupted`.
  virtual bool may_step() { return true; }
  /// `was_settling` tells of the step that has been taken.
  virtual void note_step(bool was_settling) = 0;
};

/// Settles if that is still to do, and then steps from stop to stop until the run is over. A run that turns
/// steady or runs dry ends between two stops. Throws as `Simulation::step_toward`.
Status run_time_loop(Simulation& simulation, Schedule& schedule, RunObserver& observer);

}  // namespace isph
