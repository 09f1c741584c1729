#pragma once

#include <algorithm>
#include <optional>

#include "isph/measure/enclosure.hpp"

namespace isph {

/// A ramp this wide across a plane sums to the exact height of each column of cells.
inline double ramp_width(const Vec3& normal) { return std::max(normal.cwiseAbs().maxCoeff(), 0.5); }

/// A wall under a spacing or so thick may cut a cell in two.
enum class CellPart { round_center, beyond_thin_wall };

/// What is known of a cell of one spacing.
struct CutCell {
  Vec3 center;
  CellPart part;
  /// As seen from the centre.
  Patch::Sample surface;
  /// The tangent plane of a wall that the nearest piece of surface stands on. If the wall falls away from it,
  /// as beyond an edge that holds the line, the liquid ends there all the same.
  std::optional<HalfSpace> floor;
};

/// Adds the liquid, the areas and their energy in one part of a cell.
void add_cut_cell(const CutCell& cell, const Model& model, double time, Enclosure& enclosure);

}  // namespace isph
