#pragma once

#include "isph/geometry/shape.hpp"

namespace isph {

struct Moments {
  double volume = 0;
  Vec3 centroid = Vec3::Zero();
  /// The integral of r r^T, with r from the centroid.
  Mat3 spread = Mat3::Zero();
};

/// Of a shape's part in a finite box, to about a thousandth. Along the axes in which it `is_uniform`, only
/// the middle is looked at.
Moments moments_of(const Shape& shape, const Bounds& box, const std::array<bool, 3>& is_uniform = {});

/// Points on a shape's faces and edges within a finite box, about `pitch` apart. If the box is flat along an
/// axis they lie in that plane.
std::vector<Vec3> points_on(const Shape& shape, const Bounds& box, double pitch);

}  // namespace isph
