#pragma once

#include "schemes/sharp/surface/markers.hpp"
#include "schemes/sharp/walls/wall_fields.hpp"

namespace isph::sharp {

/// The kernel's sums over the liquid, with r = x_b - x_a and f = -W'/|r|, and which particles the gas
/// reaches.
struct Support : FieldOwner {
  using FieldOwner::FieldOwner;

  /// The sum of W, over its value on the full lattice.
  Declared<Scalars> shepard = derived("shepard");
  /// The sums of f, of f r and of f r r^T. The last is never read from a neighbour, so it needs no mirror
  /// image.
  Declared<Scalars> slope_sum = derived("slope_sum");
  Declared<Vectors> first_moment = derived("first_moment");
  Declared<Vectors> second_moment_diagonal = derived("moment_diagonal");
  Declared<Vectors> second_moment_off_diagonal = derived("moment_off_diagonal");
  /// The sum of v r^4 / 3, with the viscous weight v.
  Declared<Scalars> viscous_moment = derived("viscous_moment");

  /// 1 in the outer layer and 0 beneath it.
  Scalars& exposure = particles_.surface;
  /// 1 where the liquid is thick enough to hold a surface, 0 in a sheet or thread one particle thick.
  Declared<Scalars> resolved = derived("resolved");
};

/// Also starts anew each marker that has lost touch with the particles.
extern VectorStage<void(Support& sums, Markers& markers, const Neighbors& neighbors, const WallFields& walls)>
    measure_support;

}  // namespace isph::sharp
