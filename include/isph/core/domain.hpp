#pragma once

#include <array>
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

}  // namespace isph
