#pragma once

#include "isph/core/vector.hpp"

namespace isph {

/// One of a sequence of points, of which any first few are spread evenly through a finite box. The steps are
/// the inverse powers of the root of x^4 = x + 1, which no lattice or symmetry keeps pace with.
inline Vec3 sample_in(const Bounds& box, int index) {
  constexpr double root = 1.2207440846057596;
  const Eigen::Array3d turns =
      0.5 + (index + 1) * Eigen::Array3d(1 / root, 1 / (root * root), 1 / (root * root * root));
  return box.min().array() + (turns - turns.floor()) * box.sizes().array();
}

}  // namespace isph
