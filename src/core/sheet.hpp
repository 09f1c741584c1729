// Finds the numbers and their headings in a table, as spreadsheets, instruments and scripts save one.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/formula_tokens.hpp"

namespace isph {

struct SheetRow {
  int line;
  std::vector<std::string> cells;
  bool is_comment;
};

/// The rows of numbers, and those of text above them that are as wide.
struct Sheet {
  std::vector<SheetRow> headings;
  std::vector<SheetRow> rows;
  std::size_t width = 2;
};

/// `file` names the text in messages. Throws InputError.
Sheet read_sheet(const std::string& text, const std::string& file);

/// Empty unless the text is one number, with or without a unit.
std::optional<Quantity> quantity_in(std::string_view cell);
std::optional<Quantity> unit_named(std::string_view unit);
/// With either decimal mark.
bool is_number(std::string cell);

}  // namespace isph
