// `sites` are this rank's, and the calls are collective.
#pragma once

#include <string>
#include <vector>

#include "isph/case/case.hpp"
#include "isph/geometry/fill.hpp"

namespace isph {

/// What the spacing cannot resolve, and other reasons to doubt the result; one sentence each. Without `sites`
/// it leaves out those that need them.
std::vector<std::string> find_warnings(const Case& setup, const std::vector<Site>& sites);

double laid_volume(const Case& setup, const std::vector<Site>& sites);
/// The volume at these sites with its images in the mirror planes that it touches, in SI.
double whole_volume(const Case& setup, const std::vector<Site>& sites);

}  // namespace isph
