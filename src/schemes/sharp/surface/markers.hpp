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
  /// From the particle to its marker: depth times normal.
  Declared<Vectors> offset = derived("marker_offset");
};

}  // namespace isph::sharp
