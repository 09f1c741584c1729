#pragma once

#include "cli/arguments.hpp"
#include "isph/case/case.hpp"
#include "isph/run/exit_status.hpp"

namespace isph {

/// `isph run`. Collective.
Exit execute(const RunCommand& command);

/// The part of it that follows reading the case.
Exit run_and_report(const Case& setup, const RunCommand& command);

}  // namespace isph
