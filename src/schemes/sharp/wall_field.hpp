#pragma once

#include <array>
#include <map>
#include <span>
#include <vector>

#include "isph/schemes/model.hpp"

namespace isph::sharp {

struct NearestWall {
  /// Null, at an infinite distance, if there are no walls.
  const Model::Wall* wall;
  double distance;
};

/// The solid within a point's support, as the plane that holds as much of the kernel.
struct EquivalentPlane {
  double distance;
  /// The kernel's gradient integrated over the solid, over that of the plane: the unit normal by a flat
  /// face, shorter in a corner and zero midway between two plates.
  Vec3 direction;
};

/// The kernel's integral over all walls together. Beside a lone plane it is known; elsewhere it is tabulated
/// on a sparse grid as liquid comes near. The equivalent distance is linear beside a flat face, so a grid as
/// coarse as the particles' interpolates it exactly.
class WallField {
 public:
  using Cell = std::array<int, 3>;

  explicit WallField(std::span<const Model::Wall> walls);

  [[nodiscard]] NearestWall nearest(const Vec3& point) const;
  /// Empty if the point's cell has yet to be tabulated.
  [[nodiscard]] std::optional<EquivalentPlane> equivalent_plane(const Vec3& point,
                                                                const NearestWall& nearest) const;
  [[nodiscard]] static Cell cell_of(const Vec3& point);
  /// `cells` may repeat.
  void tabulate(std::vector<Cell> cells);

 private:
  static constexpr int cell_width = 4;
  static constexpr int nodes_across = cell_width + 1;
  /// Direction and distance at each node.
  using Nodes =
      std::array<Eigen::Vector4f, static_cast<std::size_t>(nodes_across) * nodes_across * nodes_across>;

  void integrate(const Cell& cell, Nodes& nodes) const;

  std::span<const Model::Wall> walls_;
  std::vector<std::optional<HalfSpace>> planes_;
  std::map<Cell, Nodes> cells_;
};

}  // namespace isph::sharp
