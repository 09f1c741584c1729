#include "sweep/variations.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "isph/core/csv.hpp"
#include "isph/core/errors.hpp"

namespace isph {
namespace {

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

std::string member_name(int index) { return fmt::format("{:04}", index); }

}  // namespace isph
