#pragma once

#include <cmath>

#include "isph/core/scales.hpp"
#include "isph/core/vector.hpp"
#include "isph/measure/measurements.hpp"

namespace isph {

/// Collects values in solver units as measurements in SI.
struct Recorder {
  Scales scales;
  Measurements list;

  void add(std::string name, std::optional<double> value, Dimension of) {
    if (value) *value *= scales.unit(of);
    list.push_back({std::move(name), value && std::isfinite(*value) ? value : std::nullopt});
  }
  void add_angle(std::string name, std::optional<double> radians) {
    add(std::move(name), radians ? std::optional(to_degrees(*radians)) : std::nullopt, dimension::none);
  }
};

}  // namespace isph
