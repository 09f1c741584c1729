#pragma once

// The contact lines of the fitted surface, in SI and radians.

#include <vector>

#include "isph/measure/contact_line.hpp"
#include "verify/check.hpp"

namespace isph {

/// On the case's first wall, where that is now.
std::vector<ContactPoint> contact_line(Trial& trial);

/// Notes `line_front` and `line_rear`: how far that line reaches each way along x.
void note_line_ends(Trial& trial, const std::vector<ContactPoint>& line);

/// The integral of cos(angle) times the x component of the outward normal, round a closed line on the plane
/// z = 0 of which `half` is the part with y > 0. Times the tension, it is the line's pull on the drop along
/// x.
double pull_along_x(std::vector<ContactPoint> half);

}  // namespace isph
