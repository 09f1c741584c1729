#pragma once

// Settings that several checks make.

namespace isph::checks {

/// Of a case whose axis is z.
inline constexpr const char* quarter = "domain={min: [0, 0, -1], mirror: [x, y]}";
inline constexpr const char* half = "domain={min: [-1, 0, -1], mirror: [y]}";
inline constexpr const char* eighth = "domain={min: [0, 0, 0], mirror: [x, y, z]}";
inline constexpr const char* axisymmetric = "geometry=axisymmetric";
/// For a check of where a line ends, which its friction would only put off.
inline constexpr const char* constant_angle = "walls.0.contact_angle.dynamic=none";
inline constexpr const char* water = "liquid={density: 1000, viscosity: 0.001, surface_tension: 0.072}";

}  // namespace isph::checks
