#pragma once

#include <string>

#include "isph/simulation/simulation.hpp"
#include "isph/simulation/status.hpp"

namespace isph {

/// How the run ended, its measurements in words and units, and what to open next.
std::string closing_report(const Case& setup, Simulation& simulation, Status status,
                           const Measurements& measurements, double wall_seconds);

/// `failure` is the message of the SolverError.
std::string divergence_report(const Case& setup, const std::string& failure);

}  // namespace isph
