#pragma once

#include "case/reader.hpp"
#include "isph/case/case.hpp"

// Each reads one top-level key into the case, and may rely on those that the table in keys.cpp lists
// before it. A value that was refused stays zero or empty.

namespace isph {

void read_geometry(Reader& in, Node& node, Case& setup);
void read_tables(Reader& in, Node& node, Case& setup);
void read_liquid(Reader& in, Node& node, Case& setup);
void read_time(Reader& in, Node& node, Case& setup);
void read_gravity(Reader& in, Node& node, Case& setup);
void read_gas(Reader& in, Node& node, Case& setup);
void read_domain(Reader& in, Node& node, Case& setup);
void read_walls(Reader& in, Node& node, Case& setup);
void read_inlets(Reader& in, Node& node, Case& setup);
void read_probes(Reader& in, Node& node, Case& setup);
void read_fills(Reader& in, Node& node, Case& setup);
void read_heat(Reader& in, Node& node, Case& setup);
void read_solutes(Reader& in, Node& node, Case& setup);
void read_evaporation(Reader& in, Node& node, Case& setup);
void read_surfactant(Reader& in, Node& node, Case& setup);
/// A relative directory is relative to `case_folder`.
void read_output(Reader& in, Node& node, const std::filesystem::path& case_folder, Case& setup);
void read_csf(Reader& in, Node& node, Case& setup);

/// Once the whole case has been read: adds a fill on the disc of each reservoir that has no liquid.
void prime_reservoirs(Case& setup);
/// Once the whole case has been read: refuses one that lacks its geometry's symmetry, and otherwise leaves
/// the section of its domain.
void cut_to_section(const Node& root, Case& setup);
/// The length along y that a planar case's volumes are for: its period, or else a metre.
double planar_length(const Domain& domain);

/// Refuses the key if the case's scheme is `csf`, which is the published method and nothing more.
void require_sharp(const Node& node, const Case& setup, std::string_view feature);

}  // namespace isph
