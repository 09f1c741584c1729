#pragma once

#include <span>

#include "schemes/sharp/inlets/disc.hpp"
#include "schemes/sharp/workspace.hpp"

namespace isph::sharp {

/// Gas reaches a wall only by way of a contact line. So a gap that opens between a pump or piston and liquid
/// that is far from any surface is a flaw of the packing, which the shifts close, and not a new surface at
/// the pressure of the gas. Call it after `measure_support`.
void seal_gaps(Workspace& work, std::span<const Disc> discs, bool is_fresh_lattice);

}  // namespace isph::sharp
