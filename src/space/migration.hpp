#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

namespace isph {

/// One of Zoltan's communication plans, which takes items to the ranks that they are bound for. All calls
/// that make or use it are collective.
class Migration {
 public:
  /// Item i goes to rank `owners[i]`, unless that is this one.
  explicit Migration(std::span<const int> owners);
  ~Migration();

  /// The rank that each arrival comes from, ascending. Those of one rank keep their order.
  [[nodiscard]] const std::vector<int>& origins() const { return origins_; }
  /// Takes one value of `size` bytes for each item, and returns one for each arrival.
  [[nodiscard]] std::vector<std::byte> carry(const void* values, std::size_t size) const;

 private:
  struct Plan;

  std::unique_ptr<Plan> plan_;
  std::vector<int> origins_;
};

}  // namespace isph
