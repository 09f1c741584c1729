#pragma once

#include "isph/core/timers.hpp"

namespace isph {

/// What --max-wall-time limits. Starting MPI and reading the case count too.
inline const Stopwatch program_clock;

}  // namespace isph
