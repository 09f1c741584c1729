#include "sweep/csv_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/characters.hpp"
#include "isph/core/errors.hpp"
#include "sweep/variations.hpp"

namespace isph {

void CsvReader::skip_line() {
  rest_.remove_prefix(next_line().size());
  take(rest_, "\n");
  ++line_;
}

std::string CsvReader::take_quoted_cell() {
  std::string cell;
  while (true) {
    cell += take_while(rest_, [](char c) { return c != '"'; });
    if (!take(rest_, "\"")) refuse("a quote is not closed");
    if (!take(rest_, "\"")) break;
    cell += '"';
  }
  line_ += static_cast<int>(std::ranges::count(cell, '\n'));
  return cell;
}

std::string CsvReader::take_plain_cell(char separator) {
  const std::string_view start = rest_;
  const std::string_view cell = take_while(rest_, [&](char c) { return c != separator && c != '\n'; });
  if (separator != ',' || value_length(cell) != std::string_view::npos) return std::string(cell);
  rest_ = start;
  const std::size_t length = value_length(next_line());
  if (length == std::string_view::npos) refuse("a bracket or a quote is not closed");
  rest_.remove_prefix(length);
  return std::string(start.substr(0, length));
}

std::vector<std::string> CsvReader::take_row(char separator) {
  const auto skip_blanks = [&] {
    take_while(rest_, [&](char c) { return c != separator && is_space(c) && c != '\n'; });
  };
  row_line_ = line_;
  std::vector<std::string> cells;
  do {
    skip_blanks();
    cells.emplace_back(without_blanks(take(rest_, "\"") ? take_quoted_cell() : take_plain_cell(separator)));
    skip_blanks();
  } while (take(rest_, std::string_view(&separator, 1)));
  if (!next_line().empty()) refuse(fmt::format("found '{}' after a closing quote", next_line()));
  skip_line();
  return cells;
}

void CsvReader::refuse(std::string_view reason) const {
  throw InputError(fmt::format("{}:{}: {}", file_, row_line_, reason));
}

}  // namespace isph
