#pragma once

#include <cmath>

#include "isph/core/measurements.hpp"
#include "isph/core/scales.hpp"
#include "isph/core/vector.hpp"

namespace isph {

/// Collects values in solver units as measurements in SI. One that is not finite becomes empty.
struct Recorder {
  Scales scales;
  Measurements list;

  void add(std::string name, std::optional<double> value, Dimension of) {
    if (value) *value = *value * scales.reported_unit(of) + 0.0;  // adding zero turns -0 into 0
    list.push_back({std::move(name), value && std::isfinite(*value) ? value : std::nullopt});
  }
  /// As three measurements, ending in _x, _y and _z.
  void add_vector(const std::string& name, const Vec3& value, Dimension of) {
    for (int axis = 0; axis < 3; ++axis) add(name + '_' + "xyz"[axis], value[axis], of);
  }
  void add_angle(std::string name, std::optional<double> radians) {
    add(std::move(name), radians ? std::optional(to_degrees(*radians)) : std::nullopt, dimension::none);
  }
};

}  // namespace isph
