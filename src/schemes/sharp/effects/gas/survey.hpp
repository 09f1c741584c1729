// Which gas is closed. It is flooded from the markers, through the cells that are clear of liquid and walls,
// until it either reaches open space or can go no further. Each rank floods all of it.

#pragma once

#include <vector>

#include "schemes/sharp/effects/gas/bricks.hpp"
#include "schemes/sharp/geometry.hpp"

namespace isph::sharp {

/// The labels of the gas above a particle. Closed regions count on from the last.
namespace gas_label {
inline constexpr int unknown = 0;
inline constexpr int open = 1;
inline constexpr int first_closed = 2;
}  // namespace gas_label

struct GasRegion {
  /// Those that are half a spacing or more from its bounds.
  std::vector<BrickGrid::Cells> core;
  /// Whether it is some four spacings thick anywhere.
  bool is_thick = false;
};

struct Survey {
  std::vector<GasRegion> regions;
  /// For each particle. It may be empty if nothing is closed.
  Scalars labels;
  /// The bricks that were flooded.
  std::int64_t effort = 0;
  /// Whether a region holds particles.
  bool has_leaked = false;
};

class Surveyor {
 public:
  explicit Surveyor(const Model& model);

  [[nodiscard]] const BrickGrid& grid() const { return grid_; }
  /// Collective.
  [[nodiscard]] Survey survey(const Geometry& geometry, bool always_labels) const;

 private:
  struct WallCells {
    CellSet blocked = 0;
    /// Beyond the domain's open faces.
    CellSet outside = 0;
    /// Of the brick's centre, up to a limit.
    double distance = 0;
  };
  class Flood;

  [[nodiscard]] Survey try_survey(const Geometry& geometry, bool always_labels, bool marks_bulk) const;
  [[nodiscard]] WallCells walls_in(const Solids& solids, const BrickKey& key) const;
  /// Gas that has left this box along an axis that is neither mirrored nor periodic meets nothing more.
  [[nodiscard]] Bounds horizon(const Solids& solids, Bounds liquid) const;

  Domain domain_;
  BrickGrid grid_;
  /// For each wall, round those parts of it that have an end.
  std::vector<Bounds> finite_parts_;
  std::vector<std::vector<HalfSpace>> planes_;
  /// Of the bricks that no moving wall was near.
  mutable BrickMap<WallCells> resting_;
};

}  // namespace isph::sharp
