#pragma once

#include "isph/geometry/fill.hpp"

namespace isph {

/// A drop that is to stand on a wall.
struct CapPlan {
  ShapePtr wall;
  /// It stands on the wall's nearest point to this, and on this side.
  Vec3 at;
  /// Of the part that is in the domain and in no wall.
  double volume;
  /// In radians, against the plane or sphere that fits the wall beneath it best.
  double angle;
};

/// A spherical cap or, in a periodic box too thin to hold one, a cylindrical one. `space` gives the domain,
/// the walls and the spacing. Throws InputError, with a reason that follows the wall's name, if there can be
/// none.
ShapePtr make_cap(const CapPlan& cap, const FillPlan& space);

}  // namespace isph
