#include "geometry/mesh/scanner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/characters.hpp"
#include "isph/core/errors.hpp"

namespace isph::mesh {
namespace {

bool ends_line(char c) { return c == '\n' || c == '\r'; }
/// Control characters count, for the padding and end marks that some programs write.
bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }

template <class Number>
bool parse_whole(std::string_view word, Number& value) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  return error == std::errc{} && end == word.data() + word.size();
}

}  // namespace

bool is_keyword(std::string_view word, std::string_view keyword) {
  return equal_ignoring_case(word, keyword);
}

std::string_view Scanner::word() {
  while (!at_end() && is_blank(text_[position_])) ++position_;
  const std::size_t start = position_;
  while (!at_end() && !is_blank(text_[position_])) ++position_;
  return text_.substr(start, position_ - start);
}

std::string_view Scanner::word_in_line() {
  while (true) {
    while (!at_end() && is_blank(text_[position_]) && !ends_line(text_[position_])) ++position_;
    const std::size_t start = position_;
    while (!at_end() && !is_blank(text_[position_]) && text_[position_] != '#') ++position_;
    std::string_view found = text_.substr(start, position_ - start);
    const std::size_t next = text_.find_first_not_of(" \t", position_);
    if (!found.ends_with('\\') || (next < text_.size() && !ends_line(text_[next]))) return found;
    skip_line();
    found.remove_suffix(1);
    if (!found.empty()) return found;
  }
}

void Scanner::skip_statement() {
  while (!word_in_line().empty()) continue;
  skip_line();
}

void Scanner::skip_line() {
  while (!at_end() && !ends_line(text_[position_])) ++position_;
  if (!at_end()) position_ += text_.substr(position_).starts_with("\r\n") ? 2 : 1;
}

void Scanner::expect(std::string_view keyword) {
  const std::string_view found = word();
  if (!is_keyword(found, keyword)) fail_expecting(fmt::format("'{}'", keyword), found);
}

double Scanner::coordinate(std::string_view word) const {
  double value = 0;
  if (!parse_whole(word, value)) {
    std::string with_point(word);
    std::ranges::replace(with_point, ',', '.');
    if (word.ends_with(',') || !parse_whole(with_point, value)) fail_expecting("a number", word);
  }
  if (!std::isfinite(value)) fail("a coordinate is NaN or infinite");
  return value;
}

std::int64_t Scanner::integer(std::string_view word) const {
  std::int64_t value = 0;
  if (!parse_whole(word, value)) fail_expecting("a whole number", word);
  return value;
}

void Scanner::fail(const std::string& defect) const {
  const std::string_view before = text_.substr(0, position_);
  const auto line = 1 + std::max(std::ranges::count(before, '\n'), std::ranges::count(before, '\r'));
  throw InputError(fmt::format("line {}: {}", line, defect));
}

void Scanner::fail_expecting(std::string_view expected, std::string_view found) const {
  if (at_end()) fail(fmt::format("the file is truncated: it ends where {} should be", expected));
  if (found.empty()) fail(fmt::format("expected {} before the end of the line", expected));
  std::string shown(found.substr(0, 30));
  std::ranges::replace_if(
      shown, [](char c) { return c < ' ' || c > '~'; }, '?');
  fail(fmt::format("expected {}, found '{}'", expected, shown));
}

}  // namespace isph::mesh
