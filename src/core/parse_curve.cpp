// The columns of a sheet with their units: two as a curve, or any by name.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/characters.hpp"
#include "core/formula_tokens.hpp"
#include "core/sheet.hpp"
#include "isph/core/columns.hpp"
#include "isph/core/csv.hpp"
#include "isph/core/curve.hpp"
#include "isph/core/errors.hpp"

namespace isph {
namespace {

/// The parts of "time (ms)", "time [ms]", "time / ms", "time_ms", "time in ms" or "ms".
struct Label {
  std::string name;
  std::string unit;

  explicit Label(std::string_view cell) {
    const std::string ascii = to_ascii(cell);
    const std::string_view text = ascii;
    name = text;
    const std::size_t opening = text.find_first_of("([");
    const std::size_t closing = text.find_last_of(")]");
    if (closing != std::string_view::npos && opening < closing) {
      name = without_blanks(text.substr(0, opening));
      unit = without_blanks(text.substr(opening + 1, closing - opening - 1));
      if (closing + 1 == text.size()) return;
    }
    for (std::size_t cut = 0; cut < text.size(); ++cut) {
      const std::string_view rest = without_blanks(text.substr(cut + 1));
      if (std::string_view("/_ ,").find(text[cut]) == std::string_view::npos || rest.empty() ||
          is_digit(rest[0]) || rest[0] == '/' || rest.starts_with("in ") || !unit_named(rest))
        continue;
      name = without_blanks(text.substr(0, cut));
      unit = rest;
      return;
    }
  }
};

class SheetColumn {
 public:
  /// `usual` is its place in a table of two.
  SheetColumn(const Sheet& sheet, const std::string& file, const ColumnChoice& choice, std::string_view key,
              std::size_t usual)
      : sheet_(sheet), file_(file), key_(key), place_(place_of(choice.column, usual)) {
    find_unit(choice.unit, fmt::format("give {}_unit, which may be 1 for the numbers as they are", key));
  }
  /// `name` heads it, with or without a unit.
  SheetColumn(const Sheet& sheet, const std::string& file, std::size_t place, std::string_view name)
      : sheet_(sheet), file_(file), key_(name), place_(place) {
    find_unit("", "convert the column, and name its unit as in 'height (mm)'");
  }

  [[nodiscard]] std::size_t place() const { return place_; }
  [[nodiscard]] const std::string& cell_in(const SheetRow& row) const {
    if (place_ >= row.cells.size() || row.cells[place_].empty())
      throw InputError(fmt::format("{}:{}: there is no {}", file_, row.line, key_));
    return row.cells[place_];
  }

  /// Also sets the dimension, if the unit or the cells tell it.
  std::vector<double> read(std::optional<UnitDimension>& dimension) const {
    dimension = unit_.dimension;
    std::vector<double> numbers;
    bool any_is_bare = false;
    for (const SheetRow& row : sheet_.rows) {
      std::string cell = cell_in(row);
      if (MarkedNumber(cell, ",").found()) cell[cell.find(',')] = '.';
      const std::optional<Quantity> quantity = quantity_in(cell);
      if (!quantity || !std::isfinite(quantity->value))
        throw InputError(fmt::format("{}:{}: found '{}', expected a number", file_, row.line, cell_in(row)));
      any_is_bare |= !quantity->dimension && quantity->value != 0;
      if (!dimension) dimension = quantity->dimension;
      if ((quantity->dimension && quantity->dimension != dimension) ||
          (any_is_bare && dimension && !unit_.dimension)) {
        throw InputError(
            fmt::format("{}:{}: the unit of '{}' is not like the others", file_, row.line, cell_in(row)));
      }
      const double with_unit =
          unit_.is_celsius ? quantity->value + zero_celsius : quantity->value * unit_.value;
      numbers.push_back(quantity->dimension ? quantity->value : with_unit);
    }
    return numbers;
  }

 private:
  void find_unit(std::string unit, std::string_view remedy) {
    const auto is_unit = [](const std::string& cell) { return !is_number(cell) && unit_named(cell); };
    for (std::size_t row = 0; row < sheet_.headings.size() && unit.empty(); ++row) {
      const std::vector<std::string>& cells = sheet_.headings[row].cells;
      const std::string& cell = cells[place_];
      if (equal_ignoring_case(cell, key_)) continue;  // the end of contact_angle_min is no unit
      unit = Label(cell).unit;
      // Alone in the first row, h or P is a name. Beside a unit in the second, any word is meant as one.
      if (unit.empty() && !is_number(cell) &&
          (row > 0 ? std::ranges::any_of(cells, is_unit) : cell.size() > 1 && is_unit(cell)))
        unit = cell;
    }
    if (unit.empty() || unit == "-") return;
    const std::optional<Quantity> known = unit_named(unit);
    if (!known) {
      throw InputError(fmt::format("{}: '{}' is not a unit that isph knows; {}", file_, unit, remedy));
    }
    unit_ = *known;
  }

  [[nodiscard]] std::size_t place_of(const std::string& wanted, std::size_t usual) const {
    const std::size_t width = sheet_.width;
    // pandas and R number the rows in a first column that has no heading.
    const std::size_t first = !sheet_.headings.empty() && sheet_.headings.back().cells[0].empty() ? 1 : 0;
    if (wanted.empty() && width <= first + 2) return width - 2 + usual;
    for (std::size_t place = 0; place < width && !wanted.empty(); ++place) {
      const auto heads = [&](const SheetRow& row) {
        return equal_ignoring_case(row.cells[place], wanted) ||
               equal_ignoring_case(Label(row.cells[place]).name, to_ascii(wanted));
      };
      if (wanted == std::to_string(place + 1) || std::ranges::any_of(sheet_.headings, heads)) return place;
    }
    throw InputError(fmt::format(
        "{}: {}; give '{}' a number from 1 to {}{}", file_,
        wanted.empty() ? "there are over two columns" : fmt::format("there is no column '{}'", wanted), key_,
        width,
        sheet_.headings.empty() ? ""
                                : fmt::format(", or one of {}", fmt::join(sheet_.headings[0].cells, ", "))));
  }

  const Sheet& sheet_;
  const std::string& file_;
  std::string_view key_;
  std::size_t place_;
  Quantity unit_{1};
};

/// 1,500 has a decimal comma only if another cell shows that, and no cell has a point.
void require_clear_marks(const Sheet& sheet, const std::string& file,
                         const std::vector<SheetColumn>& columns) {
  std::string doubtful;
  bool has_commas = false;
  bool has_points = false;
  for (const SheetRow& row : sheet.rows) {
    if (row.cells.size() > sheet.width && is_number(row.cells.back())) {
      throw InputError(fmt::format(
          "{}:{}: it has more numbers than the first rows; is a decimal point written as a comma?", file,
          row.line));
    }
    for (const SheetColumn& column : columns) {
      const std::string& cell = column.cell_in(row);
      const MarkedNumber comma(cell, ",");
      const MarkedNumber point(cell, ".");
      has_commas |= comma.found() && !comma.could_be_thousands();
      has_points |= point.found();
      if (doubtful.empty() && comma.found()) doubtful = fmt::format("{}:{}: '{}'", file, row.line, cell);
    }
  }
  if (doubtful.empty() || (has_commas && !has_points)) return;
  throw InputError(fmt::format(
      "{} could have a decimal mark or a thousands separator; use one mark throughout, and no separator",
      doubtful));
}

}  // namespace

Curve parse_curve(std::string_view bytes, const std::string& file, const ColumnChoice& argument,
                  const ColumnChoice& value) {
  const Sheet sheet = read_sheet(decode_table(bytes, file), file);
  const SheetColumn arguments(sheet, file, argument, "argument", 0);
  const SheetColumn values(sheet, file, value, "value", 1);
  if (arguments.place() == values.place())
    throw InputError(fmt::format("{}: the argument and the value are the same column", file));
  require_clear_marks(sheet, file, {arguments, values});
  Curve curve;
  curve.arguments = arguments.read(curve.argument_dimension);
  curve.values = values.read(curve.value_dimension);
  const bool falls = curve.arguments.back() < curve.arguments.front();
  for (std::size_t i = 1; i < curve.arguments.size(); ++i) {
    const double rise = curve.arguments[i] - curve.arguments[i - 1];
    if (falls ? rise > 0 : rise < 0)
      throw InputError(fmt::format("{}:{}: the argument is out of order", file, sheet.rows[i].line));
    if (rise == 0 && i > 1 && curve.arguments[i] == curve.arguments[i - 2]) {
      throw InputError(fmt::format("{}:{}: three rows have this argument; was it saved with too few digits?",
                                   file, sheet.rows[i].line));
    }
  }
  if (falls) {
    std::ranges::reverse(curve.arguments);
    std::ranges::reverse(curve.values);
  }
  return curve;
}

std::vector<Column> parse_columns(std::string_view bytes, const std::string& file,
                                  const std::vector<std::string>& names) {
  const Sheet sheet = read_sheet(decode_table(bytes, file), file);
  if (sheet.headings.empty()) throw InputError(fmt::format("{}: no heading names each of its columns", file));
  const auto name_of_column = [&](std::size_t place) {
    for (const SheetRow& row : sheet.headings) {
      for (const std::string& text : {row.cells[place], Label(row.cells[place]).name}) {
        auto name = std::ranges::find(names, text);
        if (name == names.end())
          name = std::ranges::find_if(
              names, [&](const std::string& known) { return equal_ignoring_case(known, text); });
        if (name != names.end()) return name;
      }
    }
    return names.end();
  };
  std::vector<Column> columns;
  std::vector<SheetColumn> wanted;
  for (std::size_t place = 0; place < sheet.width; ++place) {
    const auto name = name_of_column(place);
    if (name == names.end()) {
      const std::string& heading = sheet.headings.front().cells[place];
      if (!heading.empty()) columns.push_back({heading});
      continue;
    }
    if (std::ranges::count(columns, *name, &Column::name) > 0)
      throw InputError(fmt::format("{}: the heading has {} twice", file, *name));
    Column& column = columns.emplace_back(Column{*name});
    column.values = wanted.emplace_back(sheet, file, place, *name).read(column.dimension);
  }
  require_clear_marks(sheet, file, wanted);
  return columns;
}

}  // namespace isph
