#pragma once

#include <vector>

#include "geometry/fill_cells.hpp"

namespace isph {

/// The liquid as disjoint blocks of cells, always in the same order, and without holding any of them.
class FilledBlocks {
 public:
  explicit FilledBlocks(const FillPlan& plan) {
    for (int fill = 0; fill < std::ssize(plan.fills); ++fill) {
      fills_.emplace_back(plan, fill);
      claims_.push_back({fill, Cover::some});
    }
  }

  /// Calls `visit(block, fill)`, with the first fill that covers the block.
  template <class Visit>
  void for_each(const Visit& visit) {
    walk(LatticeBlock::everything(), 0, visit);
  }

 private:
  struct Claim {
    int fill;
    Cover cover;
  };

  /// The claims from `inherited` on are those on the block that this one is half of.
  template <class Visit>
  void walk(const LatticeBlock& block, std::size_t inherited, const Visit& visit) {
    const std::size_t own = claims_.size();
    for (std::size_t i = inherited; i < own; ++i) {
      Claim claim = claims_[i];
      if (claim.cover == Cover::some) claim.cover = fills_[claim.fill].cover(block);
      if (claim.cover != Cover::none) claims_.push_back(claim);
      if (claim.cover == Cover::all) break;
    }
    if (claims_.size() == own) return;
    if (claims_[own].cover == Cover::all) {
      visit(block, claims_[own].fill);
    } else {
      for (const LatticeBlock& half : block.halves()) walk(half, own, visit);
    }
    claims_.resize(own);
  }

  std::vector<FillCells> fills_;
  std::vector<Claim> claims_;
};

}  // namespace isph
