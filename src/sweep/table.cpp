#include "sweep/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/characters.hpp"
#include "isph/core/csv.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/text_files.hpp"

namespace isph {
namespace {

using Cells = std::vector<std::string>;

struct Heading {
  Cells keys;
  char separator = ',';
};

/// Whether it could be a dotted path. Only the names of list entries may hold spaces.
bool looks_like_key(std::string_view cell) {
  return !take_name(cell).empty() &&
         (cell.empty() || (cell.size() > 1 && (cell[0] == '.' || cell[0] == '[')));
}

/// Whether it heads a column for people to read.
bool heads_notes(std::string cell) {
  std::ranges::transform(cell, cell.begin(), to_lower);
  if (cell.ends_with('s')) cell.pop_back();
  return cell == "note" || cell == "comment" || cell == "remark";
}

/// The first separator outside quotes. With a single column there is none, and no comma ends a cell.
char separator_of(std::string_view line) {
  bool quoted = false;
  for (const char character : line) {
    if (character == '"') quoted = !quoted;
    if (!quoted && (character == ',' || character == ';' || character == '|')) return character;
  }
  return '\t';
}

/// Passes over empty rows, comments, a title and Excel's line that names the separator.
Heading take_heading(CsvReader& reader, const std::string& file) {
  while (!reader.at_end()) {
    const std::string_view line = without_blanks(reader.next_line());
    if (line.starts_with('#') || is_markdown(line) || line.starts_with("sep=") ||
        line.starts_with("\"sep=")) {
      reader.skip_line();
      continue;
    }
    const char separator = separator_of(line);
    const Cells cells = reader.take_row(separator);
    const auto is_key = [](const std::string& cell) { return looks_like_key(cell) && !heads_notes(cell); };
    if (std::ranges::any_of(cells, is_key)) return {cells, separator};
    if (std::ssize(cells) - std::ranges::count(cells, "") > 1) {
      reader.refuse(
          fmt::format("found '{}', expected a heading of keys such as spacing,liquid.density", line));
    }
  }
  throw InputError(fmt::format("{}: found no heading of keys, such as spacing,liquid.density", file));
}

/// Reads decimal commas, and refuses a number that means one thing in one country and another in the next.
class DecimalMarks {
 public:
  void normalise(std::string& cell, const CsvReader& reader) {
    const MarkedNumber with_comma(cell, ",");
    if (with_comma.could_be_thousands()) reader.refuse(ambiguity(cell));
    if (MarkedNumber(cell, ".").could_be_thousands() && doubtful_.empty()) {
      doubtful_ = cell;
      doubtful_line_ = reader.row_line();
    }
    if (!with_comma.found()) return;
    cell[cell.find(',')] = '.';
    has_commas_ = true;
  }

  [[nodiscard]] bool has_commas() const { return has_commas_; }

  void require_one_meaning(const std::string& file) const {
    if (!has_commas_ || doubtful_.empty()) return;
    throw InputError(fmt::format("{}:{}: the table has decimal commas, so {}", file, doubtful_line_,
                                 ambiguity(doubtful_)));
  }

 private:
  static std::string ambiguity(const std::string& cell) {
    return fmt::format(
        "'{}' could have a decimal mark or a thousands separator; leave out the separator, or add a 0 to the "
        "decimals",
        cell);
  }

  bool has_commas_ = false;
  std::string doubtful_;
  int doubtful_line_ = 0;
};

/// A spreadsheet needs an apostrophe before text that begins like a formula, and some save it.
void drop_text_marker(std::string& cell) {
  if (cell.starts_with('\'') && cell.find_first_of("=+-@") == 1 && !cell.ends_with('\'')) cell.erase(0, 1);
}

/// The cells that are under keys.
Cells values_in(Cells cells, const Heading& heading, const CsvReader& reader) {
  cells.resize(std::max(cells.size(), heading.keys.size()));
  Cells values;
  for (std::size_t column = 0; column < cells.size(); ++column) {
    std::string& cell = cells[column];
    if (column < heading.keys.size() && !heading.keys[column].empty()) {
      if (heads_notes(heading.keys[column])) continue;
      if (cell.empty()) reader.refuse(fmt::format("there is no value for {}", heading.keys[column]));
      drop_text_marker(cell);
      values.push_back(std::move(cell));
      continue;
    }
    // pandas and R number the rows in a first column that has no heading.
    if (column == 0 ? std::ranges::all_of(cell, is_digit) : cell.empty()) continue;
    reader.refuse(fmt::format("found '{}' in column {}, which has no key in the heading{}", cell, column + 1,
                              heading.separator == ',' ? "; a value with a comma needs quotes" : ""));
  }
  return values;
}

}  // namespace

Variations parse_table(std::string_view bytes, const std::string& file) {
  const std::string text = decode_table(bytes, file);
  CsvReader reader(text, file);
  const Heading heading = take_heading(reader, file);
  Variations table;
  for (const std::string& key : heading.keys) {
    if (key.empty() || heads_notes(key)) continue;
    if (!looks_like_key(key) || key.find('=') != std::string::npos) {
      reader.refuse(fmt::format("'{}' is not a key; write it as for {}, and give units with the values", key,
                                option_names().set));
    }
    if (std::ranges::count(table.keys, key) > 0) reader.refuse(fmt::format("the heading has {} twice", key));
    table.keys.push_back(key);
  }

  DecimalMarks marks;
  while (!reader.at_end()) {
    // Not every # begins a comment: #N/A is a value that went wrong.
    if (const std::string_view line = without_blanks(reader.next_line());
        line == "#" || line.starts_with("# ") || is_markdown(line)) {
      reader.skip_line();
      continue;
    }
    const Cells cells = reader.take_row(heading.separator);
    if (std::ranges::all_of(cells, &std::string::empty) || cells == heading.keys) continue;
    if (table.size() == most_members) reader.refuse(fmt::format("there are more than {} rows", most_members));
    for (std::string& value : table.rows.emplace_back(values_in(cells, heading, reader))) {
      marks.normalise(value, reader);
    }
  }
  marks.require_one_meaning(file);
  if (marks.has_commas() && heading.keys.size() == 1) {
    table.warnings.push_back(
        fmt::format("{} has one column, so its commas are read as decimal points", file));
  }
  if (table.rows.empty()) throw InputError(fmt::format("{}: there are no rows below the heading", file));
  return table;
}

Variations read_table(const std::filesystem::path& file) {
  return parse_table(read_input_file(file, "table", largest_table), file.string());
}

}  // namespace isph
