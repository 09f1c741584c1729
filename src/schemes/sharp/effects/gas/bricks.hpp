// A sparse grid of cells about a spacing wide. A brick holds 64 of them, so a set of its cells is one word.

#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <unordered_map>

#include "isph/core/section.hpp"

namespace isph::sharp {

using BrickKey = std::array<int, 3>;
using CellSet = std::uint64_t;

struct BrickHash {
  std::size_t operator()(const BrickKey& key) const {
    std::size_t hash = 0;
    for (const int part : key) hash = hash * 1'000'003 + static_cast<unsigned>(part);
    return hash;
  }
};
template <class Value>
using BrickMap = std::unordered_map<BrickKey, Value, BrickHash>;

/// Calls `visit(cell)` with the number of each in its brick.
template <class Visit>
void for_each_cell(CellSet cells, const Visit& visit) {
  for (; cells != 0; cells &= cells - 1) visit(std::countr_zero(cells));
}

/// It ends at mirror planes and the axis, and wraps round periods. In a section it is one cell thick.
class BrickGrid {
 public:
  static constexpr int cells_per_brick = 64;

  struct Cells {
    BrickKey key;
    CellSet set;
  };

  explicit BrickGrid(const Domain& domain);

  /// None behind a mirror plane.
  [[nodiscard]] Cells cell_at(const Vec3& point) const { return cell_of(index_at(point)); }
  [[nodiscard]] Vec3 center(const BrickKey& key, int cell) const;
  [[nodiscard]] Vec3 center(const BrickKey& key) const {
    return (center(key, 0) + center(key, cells_per_brick - 1)) / 2;
  }
  /// From a brick's centre to that of its farthest cell.
  [[nodiscard]] double brick_radius() const { return (center({}) - center({}, 0)).norm(); }
  /// With its ring, in an axisymmetric section.
  [[nodiscard]] double volume_at(const Vec3& center) const {
    return pitch_.prod() * ring_length(domain_, center);
  }

  /// Calls `visit(cell, offset)` for the cells whose centres are within `reach` of a point.
  template <class Visit>
  void for_each_cell_near(const Vec3& point, double reach, const Visit& visit) const {
    const Vec3 span = reach * spread_ - pitch_.cwiseProduct(spread_) / 2;
    const Eigen::Array3i low = index_at(point - span);
    const Eigen::Array3i high = index_at(point + span);
    for (int z = low.z(); z <= high.z(); ++z) {
      for (int y = low.y(); y <= high.y(); ++y) {
        for (int x = low.x(); x <= high.x(); ++x) {
          const Vec3 offset = origin_ + pitch_.cwiseProduct(Vec3(x + 0.5, y + 0.5, z + 0.5)) - point;
          if (offset.squaredNorm() >= reach * reach) continue;
          if (const Cells cell = cell_of({x, y, z}); cell.set != 0) visit(cell, offset);
        }
      }
    }
  }

  /// The cells and their neighbours along an axis, within their brick.
  [[nodiscard]] CellSet widened(CellSet cells, int axis) const {
    return cells | (cells & ~faces_[axis][1]) << strides_[axis] |
           (cells & ~faces_[axis][0]) >> strides_[axis];
  }
  /// Their neighbours in the next brick along an axis, on the low side 0 or the high side 1.
  [[nodiscard]] Cells across(const Cells& cells, int axis, int side) const;

 private:
  [[nodiscard]] Eigen::Array3i index_at(const Vec3& point) const {
    constexpr double farthest = 1e9;
    return ((point - origin_).array() / pitch_.array()).floor().min(farthest).max(-farthest).cast<int>();
  }
  [[nodiscard]] Cells cell_of(const Eigen::Array3i& index) const {
    Cells cell{{}, 1};
    for (int axis = 0; axis < 3; ++axis) {
      cell.key[axis] = index[axis] >> shifts_[axis];
      cell.set <<= strides_[axis] * (index[axis] & ((1 << shifts_[axis]) - 1));
      wrap(cell, axis);
    }
    return cell;
  }
  void wrap(Cells& cells, int axis) const {
    int& place = cells.key[axis];
    if (periods_[axis] > 0) place = (place % periods_[axis] + periods_[axis]) % periods_[axis];
    if (has_floor_[axis] && place < 0) cells.set = 0;
  }

  Domain domain_;
  Vec3 origin_ = Vec3::Zero();
  Vec3 pitch_ = Vec3::Ones();
  /// 0 across a section, and else 1.
  Vec3 spread_ = Vec3::Ones();
  /// The logarithm of a brick's cells along each axis.
  std::array<int, 3> shifts_{2, 2, 2};
  std::array<int, 3> strides_{};
  /// In bricks, or 0.
  std::array<int, 3> periods_{};
  std::array<bool, 3> has_floor_{};
  std::array<std::array<CellSet, 2>, 3> faces_{};
};

}  // namespace isph::sharp
