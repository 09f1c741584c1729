#include "isph/simulation/drop_tracker.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "isph/core/ranks.hpp"

namespace isph {
namespace {

/// The particles of a body that bear an old drop's mark.
struct Inheritance {
  std::int64_t particles;
  std::int32_t mark;
  std::int32_t body;
};

/// The largest first.
std::vector<Inheritance> find_inheritances(const Bodies& bodies, const Field<std::int32_t>& marks) {
  std::map<std::pair<std::int32_t, std::int32_t>, std::int64_t> counts;
  const auto take_list = [&] {
    std::vector<Inheritance> list;
    for (const auto& [key, count] : std::exchange(counts, {})) list.push_back({count, key.first, key.second});
    return list;
  };
  for (int body = 0; body < std::ssize(bodies.resolved); ++body) {
    for (const int i : bodies.resolved[body].members) {
      if (marks[i] > 0) ++counts[{marks[i], body}];
    }
  }
  for (const Inheritance& part : ranks::gather_to_all(take_list()))
    counts[{part.mark, part.body}] += part.particles;
  std::vector<Inheritance> all = take_list();
  std::ranges::stable_sort(all, std::greater(), &Inheritance::particles);
  return all;
}

}  // namespace

std::vector<Drop> DropTracker::follow(const Bodies& bodies, const Model& model) {
  std::vector<std::int32_t> new_marks(bodies.resolved.size());
  std::set<std::int32_t> taken;
  for (const Inheritance& part : find_inheritances(bodies, marks_)) {
    if (new_marks[part.body] == 0 && taken.insert(part.mark).second) new_marks[part.body] = part.mark;
  }

  forget();
  std::vector<Drop> drops;
  for (std::size_t b = 0; b < bodies.resolved.size(); ++b) {
    const Body& body = bodies.resolved[b];
    const std::int32_t mark = new_marks[b] > 0 ? new_marks[b] : ++drops_so_far_;
    for (const int i : body.members) marks_[i] = mark;
    drops.push_back({.number = mark - 1,
                     .volume = body.volume * (1 - body.dried) * model.scales.reported_unit(dimension::volume),
                     .centroid = body.centroid_in(model.domain) * model.scales.length,
                     .velocity = body.velocity * model.scales.unit(dimension::velocity)});
  }
  std::ranges::sort(drops, {}, &Drop::number);
  return drops;
}

}  // namespace isph
