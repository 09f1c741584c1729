#pragma once

#include "isph/core/archive.hpp"
#include "isph/space/halo.hpp"

namespace isph::sharp {

/// How far the flow moves the liquid's centroid and its extents, as a share of its size. The upkeep's noise
/// is not in it, as it would be in their places.
class Travel {
 public:
  /// Collective.
  void add(const Halo& halo, const Particles& particles, double size, double dt);
  /// The widest range that any of them has covered, since a whole period of ringing leaves no net travel.
  [[nodiscard]] double range() const { return (ways_.col(most) - ways_.col(least)).maxCoeff(); }

  void exchange(Archive& archive);

 private:
  enum Column { now, least, most };
  Eigen::Array<double, 6, 3> ways_ = Eigen::Array<double, 6, 3>::Zero();
};

}  // namespace isph::sharp
