// What the readers of heat, solutes, evaporation and surfactant share, and those of the laws that use them.

#pragma once

#include "case/keys.hpp"
#include "case/reader.hpp"
#include "isph/case/case.hpp"

namespace isph {

/// Before any section is read: tells the reader which names stand for what the liquid carries.
void announce_state(Reader& in, const Node& root);

/// The properties of the liquid that the case names, which are all empty if it names none.
const NamedLiquid& liquid_named_in(const Case& setup);

/// Reads a formula that may name what the liquid carries. Once the whole case is known, it is held to the
/// domain's symmetry and to the key's range.
OfState read_law(Reader& in, const Node& node, Case& setup);
/// The same for one in place and time alone.
OfPlaceAndTime read_pattern(Reader& in, const Node& node, Case& setup);

/// Over the liquid at the start. Only once the whole case has been read.
double greatest_at_start(const OfState& law, const Case& setup);

}  // namespace isph
