#pragma once

#include <vector>

#include "isph/core/ranks.hpp"
#include "isph/measure/free_surface.hpp"
#include "isph/space/territories.hpp"

namespace isph {

/// Collective. Returns `items` followed by those of other ranks that lie, or have an image, within `reach` of
/// this rank's `centers`, and some more.
template <class Item, class PositionOf>
std::vector<Item> with_surroundings(std::vector<Item> items, const PositionOf& position_of,
                                    const std::vector<OuterParticle>& centers, double reach,
                                    const Domain& domain) {
  if (!ranks::several()) return items;
  // A mirror image is nearer than its original only to a point that has strayed across the mirror.
  constexpr double margin = 1;
  const Territories territories(
      static_cast<int>(centers.size()), [&](int i) { return centers[i].position; }, domain);
  const auto point_at = [&](int i) -> Vec3 { return position_of(items[i]); };
  std::vector<std::vector<Item>> outgoing;
  for (const std::vector<int>& near :
       territories.items_near(static_cast<int>(items.size()), point_at, reach + margin)) {
    std::vector<Item>& sent = outgoing.emplace_back();
    for (const int i : near) sent.push_back(items[i]);
  }
  const std::vector<Item> received = ranks::exchange(outgoing);
  items.insert(items.end(), received.begin(), received.end());
  return items;
}

}  // namespace isph
