#pragma once

#include <string>
#include <vector>

#include "isph/case/case.hpp"

namespace isph {

/// The lines of `isph check` for a yield stress, heat, solutes, evaporation and surfactant. Initial values
/// are shown by their range over these points.
std::string describe_transport(const Case& setup, const std::vector<Vec3>& points);

}  // namespace isph
