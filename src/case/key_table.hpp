// The words in which the tables of keys are written.

#pragma once

#include "case/keys.hpp"

namespace isph::key_table {

using Kind = ValueForm::Kind;
using Need = KeyDescription::Need;
using Text = std::string_view;

inline ValueForm number(const Expected& expected, Text variables = "") {
  return {Kind::number, expected, variables};
}
/// A formula in place, time and what the liquid carries.
inline ValueForm law(const Expected& expected, Text variables = "xyzt") {
  return {.kind = Kind::number, .expected = expected, .variables = variables, .takes_state = true};
}
inline ValueForm vector(const Expected& expected, Text variables = "") {
  return {Kind::vector, expected, variables};
}
inline ValueForm word(std::vector<std::string> words) {
  return {.kind = Kind::word, .words = std::move(words)};
}
inline ValueForm map(Text group, Text shorthand = "") {
  return {.kind = Kind::map, .group = group, .shorthand = shorthand};
}
inline ValueForm list(Text group) { return {.kind = Kind::list, .group = group}; }

inline KeyDescription required(const char* name, ValueForm form, Text help) {
  return {name, std::move(form), help, Need::required};
}
inline KeyDescription optional(const char* name, ValueForm form, Text help, Text fallback = "") {
  return {name, std::move(form), help, Need::optional, fallback};
}
inline KeyDescription implied(const char* name, ValueForm form, Text help, Text rule,
                              Need need = Need::optional) {
  return {name, std::move(form), help, need, "", rule};
}

/// The groups under `heat`, `solutes`, `evaporation` and `surfactant`.
std::vector<KeyGroup> transport();

}  // namespace isph::key_table
