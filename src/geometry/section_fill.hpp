#pragma once

#include "isph/geometry/fill.hpp"

namespace isph {

/// A three-dimensional plan whose one layer of cells is the section of an axisymmetric or planar one. A
/// fill's volume becomes that of as many cells as it needs.
FillPlan slab_plan(const FillPlan& plan);

/// `fill_lattice` for such a section. The sites of each fill share its exact volume, since so few cells would
/// tell that only roughly.
std::vector<Site> fill_section(const FillPlan& plan);

}  // namespace isph
