#include "isph/core/csv.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/characters.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/text_files.hpp"

namespace isph {
namespace {

/// The place of the quote that closes the one at `start`, by YAML's rules.
std::size_t closing_quote(std::string_view text, std::size_t start) {
  const char quote = text[start];
  for (std::size_t i = start + 1; i < text.size(); ++i) {
    const bool escapes_next = quote == '"' ? text[i] == '\\' : text.substr(i, 2) == "''";
    if (escapes_next) {
      ++i;
    } else if (text[i] == quote) {
      return i;
    }
  }
  return std::string_view::npos;
}

}  // namespace

std::string decode_table(std::string_view bytes, const std::string& file) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xd0\xcf\x11\xe0")) {
    throw InputError(fmt::format("{}: this is a workbook; save the sheet as CSV", file));
  }
  auto [text, is_whole] = decode_text(bytes);
  if (text.ends_with('\x1a')) text.pop_back();  // how DOS's copy ends a file
  const auto is_control = [](unsigned char c) { return c < ' ' && c != '\t' && c != '\n'; };
  if (is_whole && std::ranges::none_of(text, is_control)) return text;
  throw InputError(fmt::format("{}: this is not text; save the table as CSV in UTF-8", file));
}

bool is_markdown(std::string_view line) {
  return line.starts_with("```") || line.starts_with("~~~") ||
         (line.find("--") != std::string_view::npos &&
          line.find_first_not_of("|-: ") == std::string_view::npos);
}

std::size_t value_length(std::string_view text) {
  int depth = 0;
  char previous = ',';
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char character = text[i];
    if (character == ',' && depth == 0) return i;
    // Inside a word, a quote is an apostrophe.
    if ((character == '"' || character == '\'') && std::string_view(",[{:").find(previous) != text.npos) {
      i = closing_quote(text, i);
      if (i == text.npos) return i;
    }
    if (character == '[' || character == '{' || character == '(') ++depth;
    if ((character == ']' || character == '}' || character == ')') && depth > 0) --depth;
    if (character != ' ') previous = character;
  }
  return depth == 0 ? text.size() : text.npos;
}

std::string_view without_blanks(std::string_view text) {
  for (std::size_t before = text.npos; text.size() != before;) {
    before = text.size();
    for (const std::string_view blank : {" ", "\t", "\r", "\n", "\u00a0"}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

MarkedNumber::MarkedNumber(std::string_view cell, std::string_view mark) {
  if (!take(cell, "-") && !take(cell, "\u2212")) take(cell, "+");
  whole = take_while(cell, is_digit);
  if (!whole.empty() && take(cell, mark)) fraction = take_while(cell, is_digit);
}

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
