#pragma once

#include <string>

#include "isph/core/errors.hpp"
#include "isph/simulation/simulation.hpp"
#include "isph/simulation/status.hpp"

namespace isph {

/// When, where and why a step of the simulation threw this error, and what to try.
std::string describe_failure(const Simulation& simulation, const SolverError& error);

/// How the run ended, its measurements in words and units, and what to open next. Collective.
std::string closing_report(const Case& setup, Simulation& simulation, Status status,
                           const Measurements& measurements, double wall_seconds);

std::string interruption_report(const Case& setup, const Simulation& simulation, bool out_of_time);

/// For a run that is complete, but has no checkpoint to be measured from.
std::string completion_report(const Case& setup);

/// `failure` is from `describe_failure`.
std::string divergence_report(const Case& setup, const std::string& failure);

}  // namespace isph
