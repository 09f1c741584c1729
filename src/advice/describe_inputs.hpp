#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "isph/case/case.hpp"

namespace isph {

/// One line of `isph check`.
std::string check_row(std::string_view label, std::string_view value);

/// The lines that repeat, in SI, what the case says of its scheme, liquid, walls and instruments. A formula
/// is shown by its range during the run, near these sites. Collective.
std::string describe_inputs(const Case& setup, const std::vector<Site>& sites);

}  // namespace isph
