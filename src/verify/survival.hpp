#pragma once

#include <optional>

#include "verify/check.hpp"

namespace isph {

/// Notes the least distance to a wall and between two particles, and the potential energy.
void watch_survival(Trial& trial);

/// Adds the lines that no particle entered a wall, none clumped, and no energy came from nowhere, and
/// returns the last.
/// Liquid too thin to have a measured surface is given `stored_area`, in m^2: the most that its surface and
/// its wetting can turn into motion. With `may_jam`, particles that come too close are a known miss.
Finding& judge_survival(Findings& findings, std::optional<double> stored_area = std::nullopt,
                        bool may_jam = false);

}  // namespace isph
