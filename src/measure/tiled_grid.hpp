#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "isph/core/domain.hpp"
#include "isph/core/parallel.hpp"
#include "isph/space/columns.hpp"

namespace isph {

/// Cells of one spacing, in cubic tiles that exist only where a stamp reaches and that can be worked on
/// independently. A stamp has a `center` and a `reach`. Mirror planes and periodic boundaries are cell faces,
/// with no cells beyond them.
template <class Stamp>
class TiledGrid {
 public:
  static constexpr int side = 8;
  static constexpr int cells_in_tile = side * side * side;
  using Index = Eigen::Array<std::int64_t, 3, 1>;

  class Tile {
   public:
    Tile(const TiledGrid& grid, int tile)
        : grid_(grid),
          entries_(&grid.entries_[grid.first_entry_[tile]],
                   grid.first_entry_[tile + 1] - grid.first_entry_[tile]),
          corner_(grid.corner_of(entries_.front().key)) {}

    [[nodiscard]] Vec3 center_of(int cell) const {
      const Index index(cell / (side * side), cell / side % side, cell % side);
      return grid_.first_center_ + (corner_ + index).template cast<double>().matrix();
    }

    /// Their `index` is the place of a stamp that reaches the tile.
    [[nodiscard]] std::span<const SortEntry> entries() const { return entries_; }

    /// Calls `visit(stamp, cell, offset)` for each cell whose centre, at `offset` from that of a stamp that
    /// is `wanted`, is within its reach. Stamps come in their given order.
    template <class Wanted, class Visit>
    void apply(const Wanted& wanted, const Visit& visit) const {
      for (const SortEntry& entry : entries_) {
        const Stamp& stamp = grid_.stamps_[entry.index];
        if (!wanted(stamp)) continue;
        const auto [first, last] = grid_.cells_near(stamp);
        const Index low = (first - corner_).max(0);
        const Index high = (last - corner_).min(side - 1);
        const Vec3 corner_offset = center_of(0) - stamp.center;
        for (std::int64_t x = low[0]; x <= high[0]; ++x) {
          const double along_x = corner_offset.x() + static_cast<double>(x);
          for (std::int64_t y = low[1]; y <= high[1]; ++y) {
            const double along_y = corner_offset.y() + static_cast<double>(y);
            const double left = stamp.reach * stamp.reach - along_x * along_x - along_y * along_y;
            for (std::int64_t z = low[2]; z <= high[2] && left > 0; ++z) {
              const double along_z = corner_offset.z() + static_cast<double>(z);
              if (along_z * along_z < left)
                visit(stamp, (x * side + y) * side + z, Vec3(along_x, along_y, along_z));
            }
          }
        }
      }
    }

   private:
    const TiledGrid& grid_;
    std::span<const SortEntry> entries_;
    Index corner_;
  };

  /// `stamps` must outlive this.
  TiledGrid(const Domain& domain, std::span<const Stamp> stamps) : stamps_(stamps) {
    for (int axis = 0; axis < 3; ++axis) {
      if (!domain.periodic[axis] && !domain.mirror[axis]) continue;
      first_center_[axis] = domain.min[axis] + 0.5;
      lowest_[axis] = 0;
      if (domain.periodic[axis]) highest_[axis] = std::round(domain.max[axis] - domain.min[axis]) - 1;
    }
    if (!stamps.empty()) key_origin_ = tile_of(cells_near(stamps.front()).first) - (1 << (key_bits - 1));
    entries_ = parallel_collect<SortEntry>(
        static_cast<int>(stamps.size()), [&](int i, std::vector<SortEntry>& found) {
          const auto [first, last] = cells_near(stamps[i]);
          if ((first > last).any()) return;
          const Index low = tile_of(first) - key_origin_;
          const Index high = tile_of(last) - key_origin_;
          for (std::uint64_t x = low[0]; std::cmp_less_equal(x, high[0]); ++x) {
            for (std::uint64_t y = low[1]; std::cmp_less_equal(y, high[1]); ++y) {
              for (std::uint64_t z = low[2]; std::cmp_less_equal(z, high[2]); ++z) {
                found.push_back({(x << key_bits | y) << key_bits | z, i});
              }
            }
          }
        });
    std::vector<SortEntry> scratch;
    sort_entries(entries_, scratch);
    const int count = static_cast<int>(entries_.size());
    first_entry_ = parallel_collect<int>(count, [&](int i, std::vector<int>& found) {
      if (i == 0 || entries_[i].key != entries_[i - 1].key) found.push_back(i);
    });
    first_entry_.push_back(count);
  }

  [[nodiscard]] int tile_count() const { return static_cast<int>(first_entry_.size()) - 1; }

 private:
  /// Holds Columns::max_extent, in tiles, on either side of the first stamp.
  static constexpr int key_bits = 21;
  static constexpr double unlimited = 1e15;

  static Index tile_of(const Index& cell) {
    return (cell.cast<double>() / side).floor().cast<std::int64_t>();
  }

  [[nodiscard]] Index corner_of(std::uint64_t key) const {
    const auto part = [&](int axis) {
      return static_cast<std::int64_t>(key >> (key_bits * (2 - axis)) & ((1 << key_bits) - 1));
    };
    return (key_origin_ + Index(part(0), part(1), part(2))) * side;
  }

  [[nodiscard]] std::pair<Index, Index> cells_near(const Stamp& stamp) const {
    const Eigen::Array3d local = stamp.center - first_center_;
    return {(local - stamp.reach).ceil().max(lowest_).template cast<std::int64_t>(),
            (local + stamp.reach).floor().min(highest_).template cast<std::int64_t>()};
  }

  std::span<const Stamp> stamps_;
  Vec3 first_center_ = Vec3::Constant(0.5);
  Eigen::Array3d lowest_ = Eigen::Array3d::Constant(-unlimited);
  Eigen::Array3d highest_ = Eigen::Array3d::Constant(unlimited);
  Index key_origin_ = Index::Zero();
  std::vector<SortEntry> entries_;
  std::vector<int> first_entry_;
};

}  // namespace isph
