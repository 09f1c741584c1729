#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "isph/core/units.hpp"

namespace isph {

/// Measured points, joined by straight lines. All is SI or degrees.
struct Curve {
  /// At least one, and never falling. Two that are equal make a jump.
  std::vector<double> arguments;
  std::vector<double> values;
  std::optional<UnitDimension> argument_dimension = std::nullopt;
  std::optional<UnitDimension> value_dimension = std::nullopt;

  /// Beyond the ends it keeps their values.
  [[nodiscard]] double at(double argument) const;
  /// A few arguments at which to look for all that it does: its ends, and the extremes of each stretch.
  [[nodiscard]] std::vector<double> landmarks() const;
};

/// Each is empty if the case does not say.
struct ColumnChoice {
  /// A heading, or a number from 1.
  std::string column;
  std::string unit;
};

/// From the bytes of a CSV file. `file` names it in messages. Throws InputError.
Curve parse_curve(std::string_view bytes, const std::string& file, const ColumnChoice& argument,
                  const ColumnChoice& value);

}  // namespace isph
