// Where a contact line lies on a wall that is convex or rough. There the wall's normal turns fast with the
// place of the line, so the fit needs that rate as well as the normal. All is read from distances, which
// never jump, as normals do between the facets of a rough wall.

#pragma once

#include "schemes/sharp/walls/solids.hpp"

namespace isph::sharp {

/// The circle that a wall follows across the line.
struct WallArc {
  Vec3 foot;
  Vec3 normal;
  /// Large on a sharp edge, and zero on a wall that is rough below the spacing.
  double curvature;
};

/// Whether the wall falls away from its tangent plane near this point of it. `across` is a unit vector in
/// that plane.
bool is_convex_near(const Solids& solids, int wall, const Vec3& point, const Vec3& normal,
                    const Vec3& across);

/// For a particle, its marker and the surface's normal there, and the wall's contact angle. `envelope` points
/// away from all the solid within the particle's support, and is the normal of a rough wall.
WallArc find_wall_arc(const Solids& solids, int wall, const Vec3& particle, const Vec3& marker,
                      const Vec3& normal, double angle, const Vec3& envelope);

}  // namespace isph::sharp
