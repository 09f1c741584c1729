#pragma once

#include "cli/arguments.hpp"
#include "isph/run/exit_status.hpp"

namespace isph {

/// `isph sweep`. Collective with --index.
Exit execute(const SweepCommand& command);

}  // namespace isph
