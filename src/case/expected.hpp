#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "isph/core/units.hpp"

namespace isph {

/// The numbers that a key takes.
struct Expected {
  /// Keeps products of a few values within the range of a double.
  static constexpr double largest = 1e30;

  std::string_view example;
  /// Any will do if it is not set.
  std::optional<UnitDimension> dimension;
  double low = -largest;
  double high = largest;

  [[nodiscard]] constexpr Expected positive() const { return between(1 / largest, largest); }
  [[nodiscard]] constexpr Expected not_negative() const { return between(0, largest); }
  [[nodiscard]] constexpr Expected between(double least, double most) const {
    return {example, dimension, least, most};
  }
  [[nodiscard]] constexpr Expected like(std::string_view other_example) const {
    return {other_example, dimension, low, high};
  }
  /// "a length above zero, such as 1 mm".
  [[nodiscard]] std::string in_words() const;
};

namespace expect {
inline constexpr Expected anything{"1", std::nullopt};
inline constexpr Expected plain{"", UnitDimension{dimension::none}};
inline constexpr Expected angle{"60", UnitDimension{dimension::none, 1}};
inline constexpr Expected length{"1 mm", UnitDimension{dimension::length}};
inline constexpr Expected volume{"2 uL", UnitDimension{dimension::volume}};
inline constexpr Expected time{"10 ms", UnitDimension{dimension::time}};
inline constexpr Expected speed{"0.1 m/s", UnitDimension{dimension::velocity}};
inline constexpr Expected angular_velocity{"60 rpm", UnitDimension{{0, 0, -1}, 1}};
inline constexpr Expected flow_rate{"2 uL/s", UnitDimension{{0, 3, -1}}};
inline constexpr Expected acceleration{"-9.81 m/s^2", UnitDimension{dimension::acceleration}};
inline constexpr Expected density{"1000 kg/m^3", UnitDimension{dimension::density}};
inline constexpr Expected mass{"2 mg", UnitDimension{dimension::mass}};
inline constexpr Expected force{"10 uN", UnitDimension{dimension::force}};
inline constexpr Expected pressure{"2 kPa", UnitDimension{dimension::pressure}};
inline constexpr Expected viscosity{"1 mPa s", UnitDimension{dimension::viscosity}};
inline constexpr Expected tension{"72 mN/m", UnitDimension{dimension::tension}};
inline constexpr Expected diffusivity{"1e-9 m^2/s", UnitDimension{dimension::diffusivity}};
inline constexpr Expected mass_flux{"0.1 g/m^2/s", UnitDimension{dimension::mass_flux}};
inline constexpr Expected temperature =
    Expected{"20 degC or 293 K", UnitDimension{dimension::temperature}}.positive();
inline constexpr Expected conductivity{"0.6 W/m/K", UnitDimension{{1, 1, -3, -1}}};
inline constexpr Expected specific_heat{"4184 J/kg/K", UnitDimension{{0, 2, -2, -1}}};
inline constexpr Expected latent_heat{"2454 kJ/kg", UnitDimension{{0, 2, -2}}};
inline constexpr Expected heat_flux{"100 W/m^2", UnitDimension{{1, 0, -3}}};
inline constexpr Expected heat_transfer{"10 W/m^2/K", UnitDimension{{1, 0, -3, -1}}};
inline constexpr Expected coverage{"2 umol/m^2", UnitDimension{dimension::coverage}};
inline constexpr Expected molar_energy{"2.4 kJ/mol", UnitDimension{dimension::molar_energy}};
}  // namespace expect

}  // namespace isph
