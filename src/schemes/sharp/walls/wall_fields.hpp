#pragma once

#include "isph/space/neighbors.hpp"
#include "schemes/sharp/walls/solids.hpp"

namespace isph::sharp {

/// What each particle knows of the walls. Beyond the support the distances equal it and the vectors are zero.
struct WallFields : FieldOwner {
  WallFields(Particles& particles, const Solids& solids);

  /// Negative beyond the support.
  Declared<Field<std::int32_t>> nearest = derived("nearest_wall");
  Declared<Scalars> distance = derived("wall_distance");
  Declared<Vectors> normal = derived("wall_normal");
  /// Of the plane that holds as much of the kernel as the walls do.
  Declared<Scalars> plane_distance = derived("plane_distance");
  /// The sum of W over the solid.
  Declared<Scalars> mass = derived("wall_mass");
  /// The sum of -f r over the solid, which points into the liquid.
  Declared<Vectors> flux = derived("wall_flux");
  /// The one wall within the support that moves, and its part of the flux. They vary if any wall moves.
  Property<Scalars> moving_wall = derived("moving_wall");
  Property<Vectors> moving_flux = derived("moving_wall_flux");
  static constexpr float none_moves = -1;
  static constexpr float several_move = -2;
  /// See ThinFace::barrier. It varies unless all walls are planes.
  Property<Vectors> barrier = derived("barrier");
};

/// Also takes the weight from each pair that a thin wall parts.
void sample_walls(WallFields& walls, Solids& solids, Neighbors& neighbors);

}  // namespace isph::sharp
