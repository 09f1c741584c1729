#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace isph::sharp {

/// The items whose `member`, by which they are sorted, is `key`. Clang 14 cannot compile
/// std::ranges::equal_range of libstdc++ 12.
template <class Item>
std::span<const Item> equal_span(const std::vector<Item>& items, int key, int Item::*member) {
  return {std::ranges::lower_bound(items, key, {}, member), std::ranges::upper_bound(items, key, {}, member)};
}

}  // namespace isph::sharp
