#pragma once

#include "isph/core/archive.hpp"
#include "schemes/sharp/flow/viscosity.hpp"
#include "schemes/sharp/geometry.hpp"

namespace isph::sharp {

/// The heat that the liquid's own viscosity has made: in the resolved strain, in slip along walls, and at
/// contact lines that have a dynamic angle. What the scheme adds or loses is not counted.
class Dissipation {
 public:
  /// Call it once the step's strain is known. Collective.
  void add_step(const Geometry& geometry, const Properties& properties, const Viscosity& viscosity,
                const Strain& strain, double dt);
  /// NaN in a run that goes on from a checkpoint which does not hold it.
  [[nodiscard]] double total() const { return total_; }
  void exchange(Archive& archive);

 private:
  double total_ = 0;
};

}  // namespace isph::sharp
