#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "isph/core/units.hpp"

namespace isph {

struct Token {
  enum class Kind { constant, variable, measurement, function, symbol };

  Kind kind;
  /// Empty for a number.
  std::string text;
  Quantity quantity = {};
  /// A number whose unit is not SI or degrees.
  bool is_rescaled = false;
};

inline constexpr std::size_t longest_formula = 4000;

/// In ASCII, where it has signs that arrive by copying from papers and data sheets.
std::string to_ascii(std::string_view formula);

/// Splits a formula, resolving units and parameters. Refuses what muparser would quietly misread: a decimal
/// comma, `=`, a chain of comparisons, and degrees given to a function of radians. Throws InputError.
/// It may name any measurement if `owners` is given, and those of `state` in any case.
std::vector<Token> tokenize(std::string_view formula, const Parameters& parameters,
                            std::string_view variables, const std::vector<std::string>* owners = nullptr,
                            std::span<const std::string> state = {});

}  // namespace isph
