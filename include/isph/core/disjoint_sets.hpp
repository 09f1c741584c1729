#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <numeric>
#include <vector>

namespace isph {

/// Sets of the numbers below a count, which all threads may join at once. A set is known by its first member
/// in the order of `Before`, so the order of the joins does not matter.
template <class Before = std::less<int>>
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count, Before before = {}) : parents_(count), before_(before) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  int find(int member) {
    for (int above = parent(member).load(relaxed); above != member; above = parent(member).load(relaxed)) {
      const int higher = parent(above).load(relaxed);
      if (higher != above) parent(member).store(higher, relaxed);
      member = higher;
    }
    return member;
  }

  void join(int a, int b) {
    while ((a = find(a)) != (b = find(b))) {
      if (before_(a, b)) std::swap(a, b);
      int expected = a;
      if (parent(a).compare_exchange_strong(expected, b)) return;
    }
  }

 private:
  static constexpr auto relaxed = std::memory_order_relaxed;
  std::atomic_ref<int> parent(int member) { return std::atomic_ref(parents_[member]); }

  std::vector<int> parents_;
  Before before_;
};

}  // namespace isph
