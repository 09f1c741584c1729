#pragma once

#include <cstdint>
#include <vector>

#include "isph/core/ranks.hpp"
#include "isph/space/territories.hpp"

namespace isph {

/// The cells of one multigrid level that several ranks keep. A rank *holds* the cells in which it has
/// members, and keeps those and the cells beside them. Of the ranks that hold a cell, the lowest *owns* it.
class SharedCells {
 public:
  /// Collective. `keys` comes with those of the held cells, in order, and leaves with those of the kept ones.
  /// `index_at(i)` places held cell i. With `everywhere`, each rank keeps and computes all cells.
  SharedCells(std::vector<std::uint64_t>& keys, const Territories::PointAt& index_at, bool everywhere);

  [[nodiscard]] bool everywhere() const { return everywhere_; }
  /// Collective. Replaces the value of each kept cell by its sum over the ranks that hold it.
  void add_up(std::vector<float>& values);
  /// Zeroes the values of the cells that other ranks own.
  void keep_own(std::vector<float>& values) const;

 private:
  bool everywhere_;
  std::vector<ranks::Peer> peers_;
  std::vector<int> sent_, received_, foreign_;
  std::vector<float> outbox_, inbox_;
};

}  // namespace isph
