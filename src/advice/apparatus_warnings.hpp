#pragma once

#include <string>
#include <vector>

#include "isph/case/case.hpp"

namespace isph {

/// Doubts about the inlets, the probes and the walls' laws; one sentence each.
std::vector<std::string> warnings_of_apparatus(const Case& setup);

}  // namespace isph
