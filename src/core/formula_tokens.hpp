#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "isph/core/units.hpp"

namespace isph {

struct Token {
  enum class Kind { constant, variable, function, symbol };

  Kind kind;
  /// Empty for a number.
  std::string text;
  Quantity quantity = {};
};

/// Splits a formula, resolving units and parameters. Refuses what muparser would quietly misread: a decimal
/// comma, `=`, a chain of comparisons, and degrees given to a function of radians. Throws InputError.
std::vector<Token> tokenize(std::string_view formula, const Parameters& parameters,
                            std::string_view variables);

}  // namespace isph
