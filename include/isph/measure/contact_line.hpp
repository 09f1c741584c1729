#pragma once

#include <vector>

#include "isph/measure/free_surface.hpp"

namespace isph {

/// A place where the free surface meets a wall, in solver units and radians.
struct ContactPoint {
  /// The place among the resolved bodies of the one whose surface this is.
  int body;
  /// May lie a few spacings beyond a periodic boundary or a mirror plane.
  Vec3 position;
  /// Through the liquid, averaged over a few spacings of line.
  double angle;
  /// The free surface's outward normal.
  Vec3 normal;
  Vec3 wall_normal = Vec3::Zero();
};

/// Points spread about evenly along the contact line on one of the model's walls, which may have any shape.
/// Collective: all ranks get the whole line.
std::vector<ContactPoint> find_contact_line(const FreeSurface& surface, const Wall& wall, const Model& model);

}  // namespace isph
