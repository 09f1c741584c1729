#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "isph/geometry/fill.hpp"

namespace isph {

using LatticeCell = std::array<std::int64_t, 3>;

/// Well-mixed bits that depend on the cell alone.
std::uint64_t scramble(const LatticeCell& cell);

Vec3 cell_center(const LatticeCell& cell, const Vec3& origin, double spacing);

/// The cells of the domain whose centres one fill covers and no obstacle does. Blocks of cells are halved
/// until their distances settle them, so empty space costs next to nothing.
class LatticeRegion {
 public:
  /// Stands in for the fill's shape: the points whose distance from `shape` is below `limit`.
  struct Offset {
    ShapePtr shape;
    double limit;
  };

  /// Throws InputError if the fill is unbounded.
  LatticeRegion(const FillPlan& plan, int fill, std::vector<ShapePtr> obstacles,
                std::optional<Offset> offset);

  /// Exact for a small region, and sampled along the surface of a large one.
  [[nodiscard]] double estimate_count() const;
  [[nodiscard]] std::vector<LatticeCell> cells() const;

 private:
  /// The cells from `first` up to but not including `end`.
  struct Block {
    LatticeCell first;
    LatticeCell end;

    [[nodiscard]] double count() const;
    [[nodiscard]] std::array<Block, 2> halves() const;
  };
  enum class Cover { none, some, all };

  [[nodiscard]] Cover cover(const Block& block) const;
  void collect(const Block& block, std::vector<LatticeCell>& found) const;

  ShapePtr shape_;
  std::vector<ShapePtr> obstacles_;
  std::optional<Offset> offset_;
  Vec3 origin_;
  double spacing_;
  Block whole_{};
};

}  // namespace isph
