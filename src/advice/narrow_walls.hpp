#pragma once

#include <string>
#include <vector>

#include "isph/case/case.hpp"

namespace isph {

/// Of gaps that the liquid can reach and the spacing does not resolve, and of walls too thin for `csf`. There
/// must be sites on some rank. Collective.
std::vector<std::string> warnings_of_narrow_walls(const Case& setup, const std::vector<Site>& sites);

}  // namespace isph
