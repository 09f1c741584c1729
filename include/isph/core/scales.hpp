#pragma once

#include <cmath>

namespace isph {

/// Powers of the base units.
struct Dimension {
  int mass = 0;
  int length = 0;
  int time = 0;
  int temperature = 0;
  int amount = 0;

  bool operator==(const Dimension&) const = default;
};

namespace dimension {
inline constexpr Dimension none{0, 0, 0};
inline constexpr Dimension length{0, 1, 0};
inline constexpr Dimension area{0, 2, 0};
inline constexpr Dimension volume{0, 3, 0};
inline constexpr Dimension curvature{0, -1, 0};
inline constexpr Dimension time{0, 0, 1};
inline constexpr Dimension velocity{0, 1, -1};
inline constexpr Dimension acceleration{0, 1, -2};
inline constexpr Dimension density{1, -3, 0};
inline constexpr Dimension pressure{1, -1, -2};
inline constexpr Dimension viscosity{1, -1, -1};
inline constexpr Dimension tension{1, 0, -2};
inline constexpr Dimension force{1, 1, -2};
inline constexpr Dimension energy{1, 2, -2};
inline constexpr Dimension mass{.mass = 1};
inline constexpr Dimension mass_rate{1, 0, -1};
inline constexpr Dimension diffusivity{0, 2, -1};
inline constexpr Dimension mass_flux{1, -2, -1};
inline constexpr Dimension temperature{.temperature = 1};
inline constexpr Dimension amount{.amount = 1};
inline constexpr Dimension coverage{.length = -2, .amount = 1};
inline constexpr Dimension molar_energy{1, 2, -2, 0, -1};
}  // namespace dimension

/// The solver's units in SI. The spacing, the density and so a particle's mass and volume are all 1. Kelvins
/// and moles are those of SI.
struct Scales {
  double length = 1;
  double time = 1;
  double density = 1;
  /// Whether totals are given for each metre along y, of which one spacing is simulated.
  bool per_length = false;

  /// The SI value of one solver unit: multiply by it to get SI, divide to leave SI.
  [[nodiscard]] double unit(Dimension of) const {
    return std::pow(density, of.mass) * std::pow(length, of.length + 3 * of.mass) * std::pow(time, of.time);
  }
  /// The same for a result.
  [[nodiscard]] double reported_unit(Dimension of) const {
    return is_per_length(of) ? unit(of) / length : unit(of);
  }
  [[nodiscard]] bool is_per_length(Dimension of) const {
    const bool is_total = of == dimension::area || of == dimension::volume || of == dimension::force ||
                          of == dimension::energy || of == dimension::mass || of == dimension::mass_rate ||
                          of == dimension::amount;
    return per_length && is_total;
  }
};

}  // namespace isph
