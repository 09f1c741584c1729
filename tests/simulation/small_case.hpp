#pragma once

#include "isph/case/case.hpp"

namespace isph {

/// Half a drop of five particles per radius on a floor, changed by these settings.
inline Case small_case(const std::vector<std::string>& settings = {}) {
  return parse_case(R"(
scheme: csf
liquid: {density: 1000, viscosity: 0.05, surface_tension: 0.01}
spacing: 0.2 mm
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
walls:
  - {name: floor, plane: {point: [0, 0, 0], normal: [0, 0, 1]}, contact_angle: 60}
time: {end: 4 ms}
output: {every: 2 ms, series_every: 1 ms}
)",
                    "small.yaml", settings);
}

}  // namespace isph
