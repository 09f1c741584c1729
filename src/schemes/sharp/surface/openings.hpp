#pragma once

#include "isph/core/particles.hpp"

namespace isph::sharp {

/// The parts of the walls through which liquid passes to a reservoir. They hold the particles as a wall
/// does, but have a pressure as the free surface has.
struct Openings : FieldOwner {
  using FieldOwner::FieldOwner;

  /// What has been taken out of the wetted walls' flux, and its share of that of a whole plane.
  Declared<Scalars> flux = derived("opening_flux");
  Declared<Scalars> share = derived("opening_share");
  /// Out of the liquid.
  Declared<Vectors> normal = derived("opening_normal");
  /// Of the particle. It is never zero.
  Declared<Scalars> height = derived("opening_height");
  /// At the particle's foot.
  Declared<Scalars> pressure = derived("opening_pressure");

  /// The side of a bore, as if it went on through the opening; negative if there is none. See WallFields.
  Declared<Field<std::int32_t>> side = derived("opening_side");
  Declared<Scalars> side_distance = derived("opening_side_distance");
  Declared<Scalars> side_plane_distance = derived("opening_side_plane_distance");
  Declared<Vectors> side_normal = derived("opening_side_normal");

  /// Whether a face with this normal is, for a particle, mostly an opening.
  [[nodiscard]] bool lets_pass(int a, const Vec3& wall_normal) const {
    return share[a] * -normal[a].dot(wall_normal) > 0.5;
  }
};

}  // namespace isph::sharp
