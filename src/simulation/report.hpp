#pragma once

#include <string>

#include "isph/simulation/simulation.hpp"
#include "isph/simulation/status.hpp"

namespace isph {

/// One sentence for each inlet that has so far drawn back less than the case asked of it.
std::vector<std::string> shortfalls_of_inlets(const Simulation& simulation);

/// How the run ended, its measurements in words and units, and what to open next. Collective.
std::string closing_report(const Case& setup, Simulation& simulation, Status status,
                           const Measurements& measurements, double wall_seconds);

std::string interruption_report(const Case& setup, const Simulation& simulation, bool out_of_time);

/// For a run that is complete, but has no checkpoint to be measured from.
std::string completion_report(const Case& setup);

/// `failure` is the message of the SolverError.
std::string divergence_report(const Case& setup, const std::string& failure);

}  // namespace isph
