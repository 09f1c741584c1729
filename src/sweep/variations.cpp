#include "sweep/variations.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "isph/core/errors.hpp"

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

[[noreturn]] void refuse_list(std::string_view list, std::string_view reason) {
  throw InputError(fmt::format("--vary {}: {}", list, reason));
}

std::vector<std::string> values_of_list(std::string_view list) {
  std::vector<std::string> values;
  for (std::size_t start = list.find('=') + 1; start <= list.size();) {
    const std::size_t length = value_length(list.substr(start));
    if (length == std::string_view::npos) refuse_list(list, "a bracket or a quote is not closed");
    values.emplace_back(without_blanks(list.substr(start, length)));
    if (values.back().empty()) {
      refuse_list(list, fmt::format("value {} is empty; a list with spaces needs quotes", values.size()));
    }
    start += length + 1;
  }
  return values;
}

}  // namespace

std::vector<std::string> Variations::settings(int index) const {
  std::vector<std::string> texts;
  texts.reserve(keys.size());
  for (std::size_t key = 0; key < keys.size(); ++key) texts.push_back(keys[key] + '=' + rows[index][key]);
  return texts;
}

Variations combine_lists(const std::vector<std::string>& lists) {
  Variations product{.keys = {}, .rows = {{}}};
  for (const std::string_view list : lists) {
    const std::string key(without_blanks(list.substr(0, list.find('='))));
    if (key.empty() || list.find('=') == std::string_view::npos) {
      refuse_list(list, "expected KEY=A,B,C, such as walls.floor.contact_angle=60,90,120");
    }
    if (std::ranges::count(product.keys, key) > 0) refuse_list(list, "this key is varied already");
    const std::vector<std::string> values = values_of_list(list);
    if (product.rows.size() * values.size() > most_members) {
      throw InputError(fmt::format("the lists of --vary make more than {} members", most_members));
    }
    std::vector<std::vector<std::string>> rows;
    for (const std::vector<std::string>& row : product.rows) {
      for (const std::string& value : values) rows.emplace_back(row).push_back(value);
    }
    product.keys.push_back(key);
    product.rows = std::move(rows);
  }
  return product;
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

std::string member_name(int index) { return fmt::format("{:04}", index); }

}  // namespace isph
