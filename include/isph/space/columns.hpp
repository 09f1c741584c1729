#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "isph/core/vector.hpp"

namespace isph {

/// The four runs in which particles are stored.
enum class Group : std::uint64_t { liquid, solid, liquid_ghost, solid_ghost };

/// A particle's place in the sorted order.
struct SortEntry {
  std::uint64_t key;
  int index;

  auto operator<=>(const SortEntry&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// Sorts on all threads. `scratch` is working space.
void sort_entries(std::vector<SortEntry>& entries, std::vector<SortEntry>& scratch);

/// The spatial order and its index. Space is cut into columns along z, two spacings wide, so that eight
/// consecutive particles fill a cube. The order snakes, which keeps a column's end near the next one's start.
/// Only occupied columns are stored.
class Columns {
 public:
  /// The farthest apart that two particles may be along an axis, in spacings.
  static constexpr double max_extent = 1e6;

  /// Fixes the meaning of keys for points in `bounds`. Throws SolverError if they exceed `max_extent`.
  void cover(const Bounds& bounds);
  [[nodiscard]] std::uint64_t key(Group group, const Vec3& point) const;
  /// Indexes the sorted entries of the owned particles, followed by those of the ghosts.
  void index(std::span<const SortEntry> owned, std::span<const SortEntry> ghosts);

  struct Range {
    int begin;
    int end;
  };
  /// Appends ranges that hold every particle of `group` within `reach` of `box`, and some more.
  void find(Group group, const Bounds& box, double reach, std::vector<Range>& ranges) const;

 private:
  struct Column {
    std::uint64_t key;
    int begin;
  };

  Vec3 origin_ = Vec3::Zero();
  std::vector<std::uint32_t> levels_;
  std::vector<Column> columns_;  // ends with a sentinel
};

}  // namespace isph
