#pragma once

#include <array>
#include <vector>

#include "schemes/csf/stages.hpp"

namespace isph::csf {

/// Keeps solid particles in the walls where liquid is near, so that a wall may be of any size. They lie on a
/// lattice in each wall's own frame, one support deep, and come and go in cubic tiles.
class SolidParticles : FieldOwner {
 public:
  SolidParticles(Particles& particles, const Model& model, Kernel kernel);

  /// Adds and removes tiles to suit the liquid's positions. It leaves room for the travel that the
  /// neighbour lists allow, so it is needed only when they are stale. Collective.
  void update();
  /// Takes over solids that were read back from a checkpoint. Collective.
  void recall_tiles();

 private:
  struct Tile {
    int wall;
    std::array<int, 3> cell;

    auto operator<=>(const Tile&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  [[nodiscard]] Tile tile_at(int wall, const Vec3& point) const;
  [[nodiscard]] std::vector<Tile> needed_tiles() const;
  [[nodiscard]] std::vector<Vec3> fill(const Tile& tile) const;
  /// The image of a point that lies in the domain, along periodic and mirrored axes.
  [[nodiscard]] Vec3 folded(Vec3 point) const;

  const Model& model_;
  Kernel kernel_;
  int tile_width_;
  std::vector<Eigen::Isometry3d> frames_;
  std::vector<Eigen::Isometry3d> inverse_frames_;
  Declared<Field<std::int32_t>> wall_of_solid_ = persistent("wall_of_solid");
  std::vector<Tile> tiles_;  // those of all ranks, sorted
};

}  // namespace isph::csf
