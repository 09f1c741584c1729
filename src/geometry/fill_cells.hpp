#pragma once

#include <optional>
#include <utility>

#include "geometry/lattice_region.hpp"

namespace isph {

double particles_in(double volume, double spacing);

/// The cells that one fill takes, as a test on the blocks that halving `LatticeBlock::everything` leads to.
/// For a fill with a volume they are the free cells that lie deepest in its shape, or nearest to it.
class FillCells {
 public:
  /// Throws InputError if the fill is unbounded, holds no particle or has no room for its volume.
  FillCells(const FillPlan& plan, int fill);

  [[nodiscard]] Cover cover(const LatticeBlock& block) const;

 private:
  /// A symmetric shape has whole shells of equal depth. Rounding the depth and drawing lots within the last
  /// shell spreads it evenly, where the order of the lattice would fill one side first.
  using Rank = std::pair<double, std::uint64_t>;

  [[nodiscard]] LatticeRegion moved_out(double offset) const;
  /// The offset at which the surface passes a point that is in no wall.
  [[nodiscard]] double offset_of(const Vec3& point) const;
  [[nodiscard]] double shell_of(double offset) const;
  /// Whether a thin wall stands between the shape and a point this far outside it, so that it cannot grow
  /// there.
  [[nodiscard]] bool is_behind_wall(const Vec3& point, double offset) const;
  [[nodiscard]] Rank rank_of(const LatticeCell& cell) const;
  /// How far the surface must move outward to hold about `count` particles, to a quarter spacing.
  [[nodiscard]] double offset_for_count(double count) const;
  void take_deepest(double count);
  /// As `cover`, but with every cell of the region taken, and those outside the core one by one.
  [[nodiscard]] Cover cover_of_candidates(const LatticeBlock& block) const;
  template <class Visit>
  void for_each_candidate(const LatticeBlock& block, const Visit& visit) const;
  [[nodiscard]] bool holds_any(const LatticeBlock& block) const;

  const FillPlan& plan_;
  int fill_;
  ShapePtr shape_;
  /// The shape joined to what it rests on, so that a shrinking bridge keeps its ends on the plates.
  ShapePtr embedded_;
  LatticeRegion region_;
  /// With a volume: cells below this offset are taken without being ranked.
  double core_ = 0;
  /// With a volume: of the last cell taken.
  std::optional<Rank> last_;
};

}  // namespace isph
