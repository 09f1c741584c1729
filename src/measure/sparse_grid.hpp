#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <map>

#include "isph/core/domain.hpp"

namespace isph {

/// Cells of one spacing that exist only where they have been visited. Mirror planes and periodic boundaries
/// are cell faces, with no cells beyond them.
template <class Cell>
class SparseGrid {
 public:
  explicit SparseGrid(const Domain& domain) {
    for (int axis = 0; axis < 3; ++axis) {
      if (!domain.periodic[axis] && !domain.mirror[axis]) continue;
      first_center_[axis] = domain.min[axis] + 0.5;
      lowest_[axis] = 0;
      if (domain.periodic[axis]) highest_[axis] = std::round(domain.max[axis] - domain.min[axis]) - 1;
    }
  }

  /// Calls `visit(cell, offset)` for each cell whose centre, at `offset` from `point`, is within `radius`.
  template <class Visit>
  void visit_near(const Vec3& point, double radius, const Visit& visit) {
    const Vec3 local = point - first_center_;
    const Index low = (local.array() - radius).ceil().max(lowest_).template cast<std::int64_t>();
    const Index high = (local.array() + radius).floor().min(highest_).template cast<std::int64_t>();
    if ((low > high).any()) return;
    for (std::int64_t x = low[0] & ~(side - 1); x <= high[0]; x += side) {
      for (std::int64_t y = low[1] & ~(side - 1); y <= high[1]; y += side) {
        for (std::int64_t z = low[2] & ~(side - 1); z <= high[2]; z += side) {
          const Index corner(x, y, z);
          visit_block(blocks_[{x, y, z}], (low - corner).max(0), (high - corner).min(side - 1),
                      corner.cast<double>().matrix() - local, radius, visit);
        }
      }
    }
  }

  /// Calls `visit(cell, centre)` in a fixed order for every visited cell, and some untouched ones.
  template <class Visit>
  void visit_all(const Visit& visit) const {
    for (const auto& [corner, block] : blocks_) {
      const Vec3 start = first_center_ + Index(corner[0], corner[1], corner[2]).cast<double>().matrix();
      for (std::int64_t i = 0; i < side * side * side; ++i) {
        visit(block[i], start + Index(i / (side * side), i / side % side, i % side).cast<double>().matrix());
      }
    }
  }

 private:
  static constexpr std::int64_t side = 8;
  static constexpr double unlimited = 1e15;
  using Index = Eigen::Array<std::int64_t, 3, 1>;
  using Block = std::array<Cell, side * side * side>;

  template <class Visit>
  static void visit_block(Block& block, const Index& low, const Index& high, const Vec3& corner_offset,
                          double radius, const Visit& visit) {
    for (std::int64_t x = low[0]; x <= high[0]; ++x) {
      for (std::int64_t y = low[1]; y <= high[1]; ++y) {
        for (std::int64_t z = low[2]; z <= high[2]; ++z) {
          const Vec3 offset = corner_offset + Index(x, y, z).cast<double>().matrix();
          if (offset.squaredNorm() < radius * radius) visit(block[(x * side + y) * side + z], offset);
        }
      }
    }
  }

  Vec3 first_center_ = Vec3::Constant(0.5);
  Eigen::Array3d lowest_ = Eigen::Array3d::Constant(-unlimited);
  Eigen::Array3d highest_ = Eigen::Array3d::Constant(unlimited);
  std::map<std::array<std::int64_t, 3>, Block> blocks_;
};

}  // namespace isph
