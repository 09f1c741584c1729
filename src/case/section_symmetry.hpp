#pragma once

#include <optional>
#include <string>

#include "isph/case/case.hpp"

namespace isph {

/// A part of a case that a section cannot stand for.
struct Asymmetry {
  /// Its top-level key, and its name if that holds a list.
  std::string key;
  std::string entry;
  std::string reason;
};

/// The first such part of a case whose domain is still three-dimensional. Shapes and formulas are sampled.
std::optional<Asymmetry> find_asymmetry(const Case& setup, Section section);

/// Whether anything may set the liquid of a case that has the symmetry flowing across its section.
bool has_swirl(const Case& setup, Section section);

/// How far from the z axis the domain reaches all round, with its mirror images.
double radial_limit(const Domain& domain);

}  // namespace isph
