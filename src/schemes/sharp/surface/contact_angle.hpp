// The contact angle. For each marker near a wall, contact_angle.cpp finds where its surface meets the wall
// and the angle that the wall asks for there. contact_angle.lanes.cpp makes that one more row of the marker's
// fit.

#pragma once

#include "schemes/sharp/surface/support.hpp"

namespace isph::sharp {

/// A wedge is taken to be no sharper than this when distances along the wall are found from its surface.
inline constexpr double least_wedge_sine = 0.2;

struct Contacts : FieldOwner {
  using FieldOwner::FieldOwner;

  /// The wall that the surface through the marker meets; negative if there is no marker or no wall.
  Declared<Field<std::int32_t>> wall = derived("contact_wall");
  /// That wall's tangent plane at the line, and the marker's height above it.
  Declared<Vectors> normal = derived("contact_normal");
  Declared<Scalars> height = derived("contact_height");
  /// A convex wall's curvature across the line, and the offset from the marker to where that plane touches
  /// it.
  Declared<Scalars> curvature = derived("contact_curvature");
  Declared<Vectors> foot = derived("contact_foot");
  /// Of the angles between which the line stays put. Without hysteresis they are equal.
  Declared<Scalars> advancing_cosine = derived("advancing_cosine");
  Declared<Scalars> receding_cosine = derived("receding_cosine");
};

/// The way along a surface, straight toward a wall, that takes a point `drop` nearer to it.
Vec3 down_surface(const Vec3& normal, const Vec3& wall_normal, double drop);

/// `time` is for patterns. Throws Impasse if one gives no angle.
void find_contacts(Contacts& contacts, const Neighbors& neighbors, const Solids& solids,
                   const WallFields& walls, const Markers& markers, double time);

}  // namespace isph::sharp
