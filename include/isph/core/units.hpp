#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "isph/core/scales.hpp"

namespace isph {

/// Angles count as a dimension of their own here, so that `60 deg` is not taken for a plain number.
struct UnitDimension {
  Dimension base;
  int angle = 0;

  bool operator==(const UnitDimension&) const = default;
};

struct Curve;

/// In kelvins.
inline constexpr double zero_celsius = 273.15;

/// A value in SI, or in degrees. A bare number has no dimension, and passes for any.
struct Quantity {
  double value = 0;
  std::optional<UnitDimension> dimension = std::nullopt;
  /// Set for a table, which formulas call as a function. The value is then its factor.
  std::shared_ptr<const Curve> curve = nullptr;
  /// It was written in degrees Celsius, so it is a temperature and not a difference of two.
  bool is_celsius = false;
};

using Parameters = std::map<std::string, Quantity, std::less<>>;

/// "a length", "a viscosity", or the SI units if there is no common word.
std::string describe(const UnitDimension& dimension);

/// "m/s", "Pa", or "kg m^-2", as a case could write it. Empty for a plain number.
std::string si_unit(const UnitDimension& dimension);

/// Whether `name` is a unit's symbol, with or without a prefix.
bool is_unit(std::string_view name);
/// Whether it is one of K, W and mol. People also call a constant or a width so, and such a parameter
/// overrules the unit.
bool is_thermal_unit(std::string_view name);

/// The unit, in common use, that `name` would be in other letter case: mPa for MPA.
std::optional<std::string> unit_in_other_case(std::string_view name);

/// Reads a number and its unit, if it has one, from the front of ASCII `text` and leaves the rest there.
/// A name in `parameters` ends the unit. Prefixes shift the decimal point, so 0.05 mm and 50 um are the same
/// double. Throws InputError.
Quantity take_quantity(std::string_view& text, const Parameters& parameters = {});

/// The seconds in a span of wall time: 90, 10 min, 3h50m, 1d 2h, or as Slurm writes it, 3:50:00 and
/// 1-12:00:00. Here m is minutes. Throws InputError.
double parse_duration(std::string_view text);

}  // namespace isph
