#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "isph/core/units.hpp"

namespace isph {

/// Of a table of measured numbers.
struct Column {
  /// One of those that were asked for, or else the heading of a column that was not read.
  std::string name;
  /// In SI or degrees. Empty if it was not read.
  std::vector<double> values = {};
  std::optional<UnitDimension> dimension = std::nullopt;
};

/// Reads those columns of a CSV file's bytes that have one of these names, with or without a unit after it.
/// `file` names it in messages. Throws InputError.
std::vector<Column> parse_columns(std::string_view bytes, const std::string& file,
                                  const std::vector<std::string>& names);

}  // namespace isph
