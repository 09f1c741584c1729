#include "core/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "core/characters.hpp"
#include "isph/core/csv.hpp"
#include "isph/core/errors.hpp"

namespace isph {
namespace {

/// Such as #N/A, #DIV/0!, #NAME? and the German #NV.
bool is_spreadsheet_error(std::string_view cell) {
  const std::string_view word = cell.substr(0, cell.find(' '));
  return word.starts_with('#') &&
         (word.ends_with('!') || word.ends_with('?') || word.starts_with("#N/") || word == "#NV");
}

bool stands_for_no_number(std::string_view cell) {
  static constexpr auto words =
      std::to_array<std::string_view>({"", "nan", "na", "n/a", "null", "inf", "-inf"});
  return is_spreadsheet_error(cell) ||
         std::ranges::any_of(words, [&](std::string_view word) { return equal_ignoring_case(cell, word); });
}

/// The last headings may rather be damaged rows of numbers, which must not be passed over.
void reclaim_damaged_rows(Sheet& sheet) {
  const auto is_damaged = [&](const SheetRow& row, int next_line) {
    return !row.is_comment && (std::ranges::all_of(row.cells, stands_for_no_number) ||
                               (row.line + 1 == next_line && row.cells.size() >= sheet.width &&
                                std::ranges::any_of(row.cells, is_number) && !unit_named(row.cells[0])));
  };
  auto first = sheet.headings.end();
  for (int line = sheet.rows[0].line; first != sheet.headings.begin() && is_damaged(first[-1], line);)
    line = (--first)->line;
  sheet.rows.insert(sheet.rows.begin(), first, sheet.headings.end());
  sheet.headings.erase(first, sheet.headings.end());
}

/// By the last line that holds a digit, since there may be no heading. A comma comes late, since it may be
/// a decimal mark.
char separator_in(std::string_view text) {
  const std::size_t digit = std::min(text.find_last_of("0123456789"), text.size());
  const std::size_t start = text.rfind('\n', digit) + 1;
  const std::string_view line = without_blanks(text.substr(start, text.find('\n', digit) - start));
  for (const char separator : {'\t', ';', '|', ','}) {
    if (line.find(separator) != std::string_view::npos) return separator;
  }
  return ' ';
}

}  // namespace

std::optional<Quantity> quantity_in(std::string_view cell) {
  const std::string ascii = to_ascii(cell);
  std::string_view rest = ascii;
  const double sign = take(rest, "-") ? -1 : 1;
  if (sign > 0) take(rest, "+");
  if (rest.empty() || !is_digit(rest[rest.size() > 1 && rest[0] == '.' ? 1 : 0])) return std::nullopt;
  try {
    Quantity quantity = take_quantity(rest);
    quantity.value =
        quantity.is_celsius ? zero_celsius + sign * (quantity.value - zero_celsius) : sign * quantity.value;
    return without_blanks(rest).empty() ? std::optional(quantity) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<Quantity> unit_named(std::string_view unit) {
  return unit.empty() || is_digit(unit[0]) ? quantity_in(unit) : quantity_in(fmt::format("1 {}", unit));
}

bool is_number(std::string cell) {
  std::ranges::replace(cell, ',', '.');
  return quantity_in(cell).has_value();
}

Sheet read_sheet(const std::string& text, const std::string& file) {
  const char separator = separator_in(text);
  Sheet sheet;
  for (CsvReader reader(text, file); !reader.at_end();) {
    std::string_view line = without_blanks(reader.next_line());
    // A comment above the numbers may be their heading.
    const bool is_comment =
        line.starts_with('#') && !is_spreadsheet_error(line.substr(0, line.find(separator)));
    if (is_markdown(line) || (is_comment && !sheet.rows.empty())) {
      reader.skip_line();
      continue;
    }
    std::vector<std::string> cells;
    if (is_comment) {
      try {
        cells = CsvReader(line.substr(1), file).take_row(separator);
      } catch (const InputError&) {  // it is prose
      }
      reader.skip_line();
    } else {
      cells = reader.take_row(separator);
    }
    if (separator == ' ') std::erase(cells, "");
    if (separator == '|' && !cells.empty() && cells.front().empty()) cells.erase(cells.begin());
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    if (cells.empty()) continue;
    const bool is_data =
        !sheet.rows.empty() ||
        (!is_comment && (is_number(cells[0]) || std::ranges::count_if(cells, is_number) > 1));
    (is_data ? sheet.rows : sheet.headings).push_back({reader.row_line(), std::move(cells), is_comment});
  }
  if (sheet.rows.size() < 2)
    throw InputError(fmt::format("{}: expected two or more rows with two or more numbers each", file));
  for (const SheetRow& row : std::span(sheet.rows).first(2))
    sheet.width = std::max(sheet.width, row.cells.size());
  reclaim_damaged_rows(sheet);
  std::erase_if(sheet.headings, [&](const SheetRow& row) { return row.cells.size() < sheet.width; });
  // The names, and perhaps a row of units.
  if (sheet.headings.size() > 2) sheet.headings.erase(sheet.headings.begin(), sheet.headings.end() - 2);
  return sheet;
}

}  // namespace isph
