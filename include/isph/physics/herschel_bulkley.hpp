#pragma once

#include <algorithm>
#include <cmath>

namespace isph {

/// A liquid that flows only under a stress above `yield_stress`, and then adds consistency x shear rate^index
/// to that.
struct HerschelBulkley {
  double yield_stress = 0;
  double consistency = 0;
  double index = 1;

  [[nodiscard]] double stress_at(double shear_rate) const {
    return yield_stress + consistency * std::pow(shear_rate, index);
  }
  /// That with which it flows at twice its yield stress.
  [[nodiscard]] double typical_viscosity() const {
    return 2 * yield_stress / std::pow(yield_stress / consistency, 1 / index);
  }
};

}  // namespace isph
