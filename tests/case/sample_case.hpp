#pragma once

#include <string>
#include <vector>

#include "isph/case/case.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/spelling.hpp"
#include "support/catch.hpp"

namespace isph {

/// Tests count on its line numbers.
inline const std::string sample_case = R"(liquid:
  density: 1000 kg/m^3
  viscosity: 0.05 Pa s
  surface_tension: 0.01 N/m
spacing: 0.1 mm
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: 60
time:
  end: 1 s
)";

inline std::string sample_with(std::string_view from, std::string_view to) {
  REQUIRE(sample_case.find(from) != std::string::npos);
  return replace_all(sample_case, from, to);
}

inline Case parsed(const std::string& text, const std::vector<std::string>& settings = {}) {
  return parse_case(text, "folder/drop.yaml", settings);
}

/// The message, or "accepted".
inline std::string errors_of(const std::string& text, const std::vector<std::string>& settings = {}) {
  try {
    parsed(text, settings);
    return "accepted";
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace isph
