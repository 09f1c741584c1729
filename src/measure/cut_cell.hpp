#pragma once

#include <algorithm>

#include "isph/measure/enclosure.hpp"

namespace isph {

/// A ramp this wide across a plane sums to the exact height of each column of cells.
inline double ramp_width(const Vec3& normal) { return std::max(normal.cwiseAbs().maxCoeff(), 0.5); }

/// A wall under a spacing or so thick may cut a cell in two.
enum class CellPart { round_center, beyond_thin_wall };

/// Adds the liquid and the areas in one part of a cell of one spacing. `surface` is as seen from its centre.
void add_cut_cell(const Vec3& center, CellPart part, const Patch::Sample& surface, const Model& model,
                  Enclosure& enclosure);

}  // namespace isph
