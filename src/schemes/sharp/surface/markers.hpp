#pragma once

#include "isph/core/particles.hpp"

namespace isph::sharp {

/// Each particle near the free surface carries a marker on it. The flow moves the marker; the shifts that
/// keep particles evenly spread do not.
struct Markers : FieldOwner {
  using FieldOwner::FieldOwner;

  Declared<Scalars> depth = persistent("marker_depth");
  /// Zero where there is no marker.
  Declared<Vectors> normal = persistent("marker_normal");
  /// 1 if the marker faces a wall from clear of it, and the wall is then no cover for its particle.
  Declared<Scalars> clearance = persistent("marker_clearance");
  /// From the particle to its marker: depth times normal.
  Declared<Vectors> offset = derived("marker_offset");
};

}  // namespace isph::sharp
