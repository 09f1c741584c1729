#include "case/source_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/characters.hpp"
#include "isph/core/spelling.hpp"
#include "isph/core/text_files.hpp"

namespace isph {
namespace {

bool continues_character(char byte) { return (byte & 0xc0) == 0x80; }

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
  auto [text, is_whole] = decode_text(raw);
  if (!is_whole) throw Problem({}, "the file is cut short or is not text; save it as UTF-8");
  for (const char* invisible : {"\u200b", "\u2060"}) text = replace_all(text, invisible, "");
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
  for (std::size_t byte = 0; byte < text.size(); ++byte) {
    const auto value = static_cast<unsigned char>(text[byte]);
    if (value < ' ' && value != '\t') {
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
