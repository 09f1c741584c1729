#include "case/source_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "core/characters.hpp"
#include "isph/core/spelling.hpp"

namespace isph {
namespace {

bool continues_character(char byte) { return (byte & 0xc0) == 0x80; }

/// The number of bytes in the UTF-8 character at the front of `text`, or 0 if there is none.
std::size_t character_length(std::string_view text) {
  const auto first = static_cast<unsigned char>(text.front());
  if (first < 0x80) return 1;
  const std::size_t length = std::countl_one(first);
  if (length < 2 || length > 4 || length > text.size()) return 0;
  unsigned code = first & (0x7fU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if (!continues_character(byte)) return 0;
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3fU);
  }
  const unsigned least = length == 2 ? 0x80 : 1U << (5 * length - 4);
  return code >= least && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? length : 0;
}

}  // namespace

SourceText::SourceText(std::string_view raw) {
  if (raw.size() > largest_case_file) throw Problem({}, "the file is larger than 1 MiB; is it a case file?");
  take(raw, "\ufeff");
  text_ = replace_all(replace_all(replace_all(raw, "\r\n", "\n"), "\r", "\n"), "\u00a0", " ");
  if (!text_.ends_with('\n')) text_ += '\n';
  line_starts_.push_back(0);
  for (std::size_t i = 0; i < text_.size(); ++i) {
    if (text_[i] == '\n') line_starts_.push_back(i + 1);
  }
  for (int index = 0; index + 1 < std::ssize(line_starts_); ++index) check_line(index);
}

void SourceText::check_line(int index) const {
  const std::string_view text = line(index);
  for (std::size_t byte = 0; byte < text.size(); byte += character_length(text.substr(byte))) {
    const auto value = static_cast<unsigned char>(text[byte]);
    if (character_length(text.substr(byte)) == 0 || (value < ' ' && value != '\t')) {
      throw Problem(place(index, static_cast<int>(byte)),
                    fmt::format("found the byte 0x{:02x}, which is not text; save the file as UTF-8", value));
    }
  }
  std::string_view rest = text;
  const std::size_t tab = take_while(rest, is_space).find('\t');
  if (tab != std::string_view::npos && !rest.empty() && !rest.starts_with('#')) {
    throw Problem(place(index, static_cast<int>(tab)), "found a tab; YAML is indented with spaces");
  }
}

std::string_view SourceText::line(int index) const {
  if (index < 0 || index + 1 >= std::ssize(line_starts_)) return {};
  return std::string_view(text_).substr(line_starts_[index],
                                        line_starts_[index + 1] - line_starts_[index] - 1);
}

Place SourceText::place(int index, int byte) const {
  // Counting for every value of a very long line would take quadratic time.
  constexpr int counted_bytes = 1000;
  const std::string_view before = line(index).substr(0, std::clamp(byte, 0, counted_bytes));
  return {index + 1, byte + 1 - static_cast<int>(std::ranges::count_if(before, continues_character))};
}

}  // namespace isph
