#pragma once

#include <algorithm>
#include <cmath>

#include "isph/core/vector.hpp"

namespace isph {

/// The Wendland C2 kernel in three dimensions. Its support radius is twice the smoothing length h.
struct Kernel {
  double support;

  [[nodiscard]] constexpr double peak_value() const { return 21 / (2 * pi * support * support * support); }
  [[nodiscard]] constexpr double peak_slope() const { return 20 * peak_value() / (support * support); }

  /// W(r).
  [[nodiscard]] constexpr double value(double distance) const {
    const double t = std::max(0.0, 1 - distance / support);
    return peak_value() * t * t * t * t * (5 - 4 * t);
  }
  /// f(r) = -W'(r) / r, so that the gradient of W at particle a is f (x_b - x_a).
  [[nodiscard]] constexpr double slope(double distance) const {
    const double t = std::max(0.0, 1 - distance / support);
    return peak_slope() * t * t * t;
  }

  /// Calls `visit(site)` for each site of the unit cubic lattice within the support, the centre included.
  template <class Visit>
  void for_each_lattice_site(const Visit& visit) const {
    const int reach = static_cast<int>(support);
    for (int z = -reach; z <= reach; ++z) {
      for (int y = -reach; y <= reach; ++y) {
        for (int x = -reach; x <= reach; ++x) {
          if (x * x + y * y + z * z < support * support) visit(Eigen::Vector3i(x, y, z));
        }
      }
    }
  }
};

}  // namespace isph
