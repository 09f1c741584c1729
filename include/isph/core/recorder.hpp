#pragma once

#include <cmath>

#include "isph/core/measurements.hpp"
#include "isph/core/scales.hpp"
#include "isph/core/units.hpp"
#include "isph/core/vector.hpp"

namespace isph {

/// The unit of a result: "1" for a plain number.
inline std::string reported_unit_name(Dimension of, const Scales& scales) {
  const bool is_divided = scales.is_per_length(of);
  if (is_divided && (of == dimension::area || of == dimension::volume))
    return si_unit({{.length = of.length - 1}});
  return of == dimension::none ? "1" : si_unit({of}) + (is_divided ? "/m" : "");
}

/// Collects values in solver units as measurements in SI. One that is not finite becomes empty.
struct Recorder {
  Scales scales;
  Measurements list;

  /// `unit` names one that the dimension does not tell.
  void add(std::string name, std::optional<double> value, Dimension of, const std::string& unit = {}) {
    if (value) *value = *value * scales.reported_unit(of) + 0.0;  // adding zero turns -0 into 0
    list.push_back({std::move(name), value && std::isfinite(*value) ? value : std::nullopt,
                    unit.empty() ? reported_unit_name(of, scales) : unit});
  }
  /// As three measurements, ending in _x, _y and _z.
  void add_vector(const std::string& name, const Vec3& value, Dimension of, const std::string& unit = {}) {
    for (int axis = 0; axis < 3; ++axis) add(name + '_' + "xyz"[axis], value[axis], of, unit);
  }
  void add_angle(std::string name, std::optional<double> radians) {
    add(std::move(name), radians ? std::optional(to_degrees(*radians)) : std::nullopt, dimension::none,
        "deg");
  }
};

}  // namespace isph
