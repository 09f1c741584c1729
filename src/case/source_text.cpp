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

void append_utf8(std::string& text, unsigned code) {
  const int following = code < 0x80 ? 0 : (code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3));
  text += static_cast<char>((following == 0 ? 0 : 0xff80U >> following) | code >> (6 * following));
  for (int shift = 6 * (following - 1); shift >= 0; shift -= 6)
    text += static_cast<char>(0x80 | (code >> shift & 0x3f));
}

/// Windows saves UTF-16 as "Unicode", and PowerShell writes it for >. Without a byte-order mark it shows by
/// the zero byte in the first character.
std::string to_utf8(std::string_view raw) {
  const bool big = raw.starts_with("\xfe\xff") || (raw.size() > 1 && raw[0] == 0 && raw[1] != 0);
  const bool little = raw.starts_with("\xff\xfe") || (raw.size() > 1 && raw[0] != 0 && raw[1] == 0);
  if (!big && !little) return std::string(raw);
  if (raw.size() % 2 != 0)
    throw Problem({}, "the file begins as UTF-16, but is cut short or is not text; save it as UTF-8");
  const auto unit = [&](std::size_t at) -> unsigned {
    return static_cast<unsigned char>(raw[at + (big ? 0 : 1)]) << 8U |
           static_cast<unsigned char>(raw[at + (big ? 1 : 0)]);
  };
  std::string text;
  for (std::size_t at = 0; at < raw.size(); at += 2) {
    unsigned code = unit(at);
    if (code >> 10U == 0x36 && at + 2 < raw.size() && unit(at + 2) >> 10U == 0x37) {  // a surrogate pair
      at += 2;
      code = 0x10000 + ((code & 0x3ffU) << 10U) + (unit(at) & 0x3ffU);
    }
    append_utf8(text, code);
  }
  return text;
}

bool take_any(std::string_view& text, std::initializer_list<std::string_view> prefixes) {
  return std::ranges::any_of(prefixes, [&](std::string_view prefix) { return take(text, prefix); });
}

/// Undoes what word processors, web pages and chat programs do to YAML's punctuation. Inside a name or a path
/// the same characters may be meant, so they are replaced only where a key or a value begins.
std::string plain_line(std::string_view line) {
  if (line.starts_with("```")) return "";
  std::string plain;
  bool at_start = true;
  bool indenting = true;
  bool quoted = false;
  while (!line.empty()) {
    if ((line.front() & 0x80) == 0) {
      plain += line.front();
      at_start = std::string_view(":,[{").find(line.front()) != std::string_view::npos ||
                 (at_start && (line.front() == ' ' || line.front() == '-'));
      line.remove_prefix(1);
    } else if (at_start && take_any(line, {"\u2002", "\u2003", "\u2007", "\u2009", "\u202f", "\u3000"})) {
      plain += ' ';
    } else if (indenting && take_any(line, {"\u2013 ", "\u2014 ", "\u2212 ", "\u2022 "})) {
      plain += "- ";
    } else if (quoted ? take_any(line, {"\u201d", "\u201c"})
                      : at_start && take_any(line, {"\u201c", "\u201d", "\u201e"})) {
      plain += '"';
      quoted = !quoted;
      at_start = false;
    } else {
      plain += line.front();
      line.remove_prefix(1);
      at_start = false;
    }
    indenting = indenting && plain.back() == ' ';
  }
  return plain;
}

}  // namespace

SourceText::SourceText(std::string_view raw) {
  if (raw.size() > largest_case_file) throw Problem({}, "the file is larger than 1 MiB; is it a case file?");
  std::string text = replace_all(replace_all(to_utf8(raw), "\r\n", "\n"), "\r", "\n");
  for (const char* invisible : {"\ufeff", "\u200b", "\u2060"}) text = replace_all(text, invisible, "");
  text = replace_all(text, "\u00a0", " ");
  // JSON may be indented by tabs, and has none within its strings.
  if (const std::size_t first = text.find_first_not_of(" \t\n"); first < text.size() && text[first] == '{')
    std::ranges::replace(text, '\t', ' ');
  line_starts_.push_back(0);
  std::string_view rest = text;
  do {
    text_ += plain_line(take_while(rest, [](char c) { return c != '\n'; })) + '\n';
    line_starts_.push_back(text_.size());
  } while (take(rest, "\n") && !rest.empty());
  for (int index = 0; index < line_count(); ++index) check_line(index);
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
  if (index < 0 || index >= line_count()) return {};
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
