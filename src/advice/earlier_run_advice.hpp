#pragma once

#include <string>
#include <vector>

#include "isph/case/case.hpp"

namespace isph {

/// Throws InputError if a fill's earlier run has no checkpoint, or one of another spacing or scheme.
/// Collective.
void require_usable_earlier_runs(const Case& setup);

/// Reasons to doubt that the earlier runs hold the liquid that was meant. Collective.
std::vector<std::string> warnings_of_earlier_runs(const Case& setup);

}  // namespace isph
