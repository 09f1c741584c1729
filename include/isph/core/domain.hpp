#pragma once

#include <array>
#include <cmath>
#include <limits>

#include "isph/core/vector.hpp"

namespace isph {

/// The box that the liquid lives in. It is unbounded by default.
struct Domain {
  Vec3 min = Vec3::Constant(-std::numeric_limits<double>::infinity());
  Vec3 max = Vec3::Constant(std::numeric_limits<double>::infinity());
  std::array<bool, 3> periodic{};
  /// A symmetry plane at `min`.
  std::array<bool, 3> mirror{};
};

/// One cell of something that repeats.
struct Tiling {
  /// Zero along an axis in which it does not.
  Vec3 period = Vec3::Zero();
  Vec3 middle = Vec3::Zero();

  /// The point's image in the cell.
  [[nodiscard]] Vec3 fold(Vec3 point) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (period[axis] > 0)
        point[axis] -= period[axis] * std::floor((point[axis] - middle[axis]) / period[axis] + 0.5);
    }
    return point;
  }
};

inline Tiling tiling_of(const Domain& domain) {
  Tiling tiling;
  for (int axis = 0; axis < 3; ++axis) {
    if (!domain.periodic[axis]) continue;
    tiling.period[axis] = domain.max[axis] - domain.min[axis];
    tiling.middle[axis] = (domain.min[axis] + domain.max[axis]) / 2;
  }
  return tiling;
}

}  // namespace isph
