#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace isph {

struct Measurement {
  std::string name;
  /// SI, with angles in degrees. Empty if it does not apply; never NaN.
  std::optional<double> value;
  /// "1" for a count. Empty if it was read from a file that does not say.
  std::string unit = {};
};

/// The same names in the same order throughout a run.
using Measurements = std::vector<Measurement>;

/// Empty also if there is no measurement of this name.
inline std::optional<double> value_of(const Measurements& measurements, std::string_view name) {
  for (const Measurement& measurement : measurements) {
    if (measurement.name == name) return measurement.value;
  }
  return std::nullopt;
}

}  // namespace isph
