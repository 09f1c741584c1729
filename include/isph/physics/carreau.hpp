#pragma once

#include <cmath>

namespace isph {

/// A viscosity that falls with shear.
struct Carreau {
  double zero_shear = 0;
  double infinite_shear = 0;
  double time = 0;
  double index = 1;

  /// `strain_rate` is the norm of the symmetric gradient: the shear rate over the root of 2.
  [[nodiscard]] double viscosity_at(double strain_rate) const {
    const double squared_shear = 2 * std::pow(time * strain_rate, 2);
    return std::lerp(infinite_shear, zero_shear, std::pow(1 + squared_shear, (index - 1) / 2));
  }
};

}  // namespace isph
