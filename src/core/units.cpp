#include "isph/core/units.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <numbers>
#include <utility>

#include "core/characters.hpp"
#include "isph/core/errors.hpp"

namespace isph {
namespace {

/// factor x 10^decade, in SI or degrees.
struct Unit {
  UnitDimension dimension;
  int decade = 0;
  double factor = 1;
  /// It is degC alone. In a product that is a kelvin.
  bool is_celsius = false;

  void multiply(const Unit& other, int power) {
    dimension.base.mass += power * other.dimension.base.mass;
    dimension.base.length += power * other.dimension.base.length;
    dimension.base.time += power * other.dimension.base.time;
    dimension.base.temperature += power * other.dimension.base.temperature;
    dimension.base.amount += power * other.dimension.base.amount;
    is_celsius = other.is_celsius && power == 1 && dimension.base == isph::dimension::temperature;
    dimension.angle += power * other.dimension.angle;
    decade += power * other.decade;
    factor *= std::pow(other.factor, power);
  }
};

struct Symbol {
  std::string_view name;
  Unit unit;
};

constexpr Dimension power_dimension{1, 2, -3};
constexpr UnitDimension angle_dimension{dimension::none, 1};
constexpr UnitDimension angular_speed_dimension{{0, 0, -1}, 1};

constexpr auto prefixable_symbols = std::to_array<Symbol>({
    {"m", {{dimension::length}}},
    {"g", {{dimension::mass}, -3}},
    {"s", {{dimension::time}}},
    {"N", {{dimension::force}}},
    {"J", {{dimension::energy}}},
    {"Pa", {{dimension::pressure}}},
    {"bar", {{dimension::pressure}, 5}},
    {"Pas", {{dimension::viscosity}}},
    {"P", {{dimension::viscosity}, -1}},
    {"St", {{dimension::diffusivity}, -4}},
    {"L", {{dimension::volume}, -3}},
    {"l", {{dimension::volume}, -3}},
    {"Hz", {{{0, 0, -1}}}},
    {"K", {{dimension::temperature}}},
    {"W", {{power_dimension}}},
    {"mol", {{dimension::amount}}},
});

constexpr auto plain_symbols = std::to_array<Symbol>({
    {"micron", {{dimension::length}, -6}},
    {"microns", {{dimension::length}, -6}},
    {"in", {{dimension::length}, -4, 254}},
    {"inch", {{dimension::length}, -4, 254}},
    {"sec", {{dimension::time}}},
    {"min", {{dimension::time}, 0, 60}},
    {"h", {{dimension::time}, 0, 3600}},
    {"dyn", {{dimension::force}, -5}},
    {"dyne", {{dimension::force}, -5}},
    {"atm", {{dimension::pressure}, 0, 101325}},
    {"psi", {{dimension::pressure}, 0, 6894.757293168}},
    {"degC", {{dimension::temperature}, 0, 1, true}},
    {"deg", {angle_dimension}},
    {"degree", {angle_dimension}},
    {"degrees", {angle_dimension}},
    {"rad", {angle_dimension, 0, 180 / std::numbers::pi}},
    {"rev", {angle_dimension, 0, 360}},
    {"rpm", {angular_speed_dimension, 0, 6}},
});

constexpr auto prefix_decades = std::to_array<std::pair<char, int>>(
    {{'p', -12}, {'n', -9}, {'u', -6}, {'m', -3}, {'c', -2}, {'d', -1}, {'k', 3}, {'M', 6}});

std::optional<Unit> find_unit(std::string_view name) {
  for (const Symbol& symbol : plain_symbols) {
    if (name == symbol.name) return symbol.unit;
  }
  for (const Symbol& symbol : prefixable_symbols) {
    if (name == symbol.name) return symbol.unit;
    if (name.empty() || name.substr(1) != symbol.name) continue;
    for (const auto& [prefix, decade] : prefix_decades) {
      if (name.front() == prefix) return Unit{symbol.unit.dimension, symbol.unit.decade + decade};
    }
  }
  return std::nullopt;
}

/// `^2`, `^-3`, `^(-1)`, `**2` or the `3` of `m3`. Anything else is the formula's, and the power is 1.
int take_power(std::string_view& text) {
  std::string_view rest = text;
  const bool marked = take(rest, "^") || take(rest, "**");
  const bool bracketed = marked && take(rest, "(");
  const int sign = marked && take(rest, "-") ? -1 : 1;
  const std::string_view digits = take_while(rest, is_digit);
  const bool fractional = rest.size() > 1 && rest[0] == '.' && is_digit(rest[1]);
  if (digits.size() != 1 || fractional || (bracketed && !take(rest, ")"))) return 1;
  text = rest;
  return sign * (digits.front() - '0');
}

/// The -3 of kg m-3, which is what is left when a superscript is copied. After the first symbol of a unit it
/// could be a subtraction.
int take_lowered_power(std::string_view& text, bool is_first) {
  if (text.size() < 2 || text[0] != '-' || !is_digit(text[1])) return 1;
  std::string_view rest = text.substr(2);
  if (!rest.empty() && (is_digit(rest[0]) || is_letter(rest[0]))) return 1;
  if (rest.size() > 1 && rest[0] == '.' && is_digit(rest[1])) return 1;
  if (!is_first) return -(std::exchange(text, rest)[1] - '0');
  if (!rest.empty() && !is_space(rest[0]) && rest[0] != ')' && rest[0] != ',') return 1;
  take_while(rest, is_space);
  if (find_unit(take_while(rest, is_letter))) return 1;
  throw InputError(fmt::format("write ^{0} for a power of the unit, or put spaces round the - to subtract",
                               text.substr(0, 2)));
}

/// One symbol with its power. Takes nothing if it fails.
std::optional<Unit> take_symbol(std::string_view& text, bool is_first) {
  std::string_view rest = text;
  const std::optional<Unit> symbol = find_unit(take_while(rest, is_letter));
  if (!symbol) return std::nullopt;
  Unit unit;
  unit.multiply(*symbol, rest.starts_with('-') ? take_lowered_power(rest, is_first) : take_power(rest));
  if (!rest.empty() && (is_letter(rest.front()) || rest.front() == '(')) return std::nullopt;
  text = rest;
  return unit;
}

bool begins_with_parameter(std::string_view text, const Parameters& parameters) {
  take(text, "(");
  return parameters.contains(take_name(text));
}

/// Symbols joined by spaces, dots or stars, which bind more tightly than a slash: kg/m.s is a viscosity.
std::optional<Unit> take_product(std::string_view& text, const Parameters& parameters, bool with_stars) {
  std::optional<Unit> product = take_symbol(text, true);
  while (product) {
    std::string_view rest = text;
    take_while(rest, is_space);
    const bool star = with_stars && take(rest, "*");
    if (!star) take(rest, ".");
    take_while(rest, is_space);
    const std::optional<Unit> next =
        star && begins_with_parameter(rest, parameters) ? std::nullopt : take_symbol(rest, false);
    if (!next) break;
    product->multiply(*next, 1);
    text = rest;
  }
  return product;
}

std::optional<Unit> take_divisor(std::string_view& text, const Parameters& parameters, bool after_unit) {
  std::string_view rest = text;
  take_while(rest, is_space);
  if (!take(rest, "/")) return std::nullopt;
  take_while(rest, is_space);
  const bool tight = text.size() - rest.size() == 1;
  const bool parameter = begins_with_parameter(rest, parameters);
  const bool bracketed = take(rest, "(");
  std::string_view first = rest;
  const std::optional<Unit> divisor = take_product(rest, parameters, bracketed);
  if (!divisor || (bracketed && !take(rest, ")"))) return std::nullopt;
  if (std::string_view name = first; parameter && tight && after_unit && !is_thermal_unit(take_name(name))) {
    throw InputError(
        fmt::format("'{}' is both a unit and a parameter; rename the parameter, or put spaces round the / to "
                    "divide by it",
                    take_name(first)));
  }
  if (parameter) return std::nullopt;
  text = rest;
  return divisor;
}

std::optional<Unit> take_unit(std::string_view& text, const Parameters& parameters) {
  std::string_view rest = text;
  const bool spaced = !take_while(rest, is_space).empty();
  std::optional<Unit> unit = take_product(rest, parameters, true);
  if (!unit && spaced && rest.starts_with("1/")) rest.remove_prefix(1);
  while (const std::optional<Unit> divisor = take_divisor(rest, parameters, unit.has_value())) {
    if (!unit) unit.emplace();
    unit->multiply(*divisor, -1);
  }
  if (unit) text = rest;
  return unit;
}

/// Never `strtod` or a stream, which follow the locale's decimal separator.
double parse_decimal(std::string_view digits, int exponent) {
  const std::string text = fmt::format("{}e{}", digits, exponent);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::result_out_of_range) throw InputError("the number is out of range");
  if (error != std::errc() || end != text.data() + text.size()) {
    throw InputError(fmt::format("'{}' is not a number", digits));
  }
  return value;
}

int take_exponent(std::string_view& text) {
  std::string_view rest = text;
  if (!take(rest, "e") && !take(rest, "E")) return 0;
  const int sign = take(rest, "-") ? -1 : 1;
  if (sign > 0) take(rest, "+");
  const std::string_view digits = take_while(rest, is_digit);
  if (digits.empty()) return 0;
  text = rest;
  return sign * static_cast<int>(std::min(parse_decimal(digits, 0), 1e6));
}

std::string_view take_digits(std::string_view& text) {
  return take_while(text, [](char c) { return is_digit(c) || c == '.'; });
}

/// 10^-3 is one number, so that a unit after it does not end up in the power.
std::optional<int> take_power_of_ten(std::string_view& text) {
  std::string_view rest = text;
  if (!take(rest, "10^") && !take(rest, "10**")) return std::nullopt;
  const int sign = take(rest, "-") ? -1 : 1;
  const std::string_view digits = take_while(rest, is_digit);
  std::string_view next = rest;
  take_while(next, is_space);
  const bool goes_on = rest.starts_with('.') || rest.starts_with('e') || rest.starts_with('E') ||
                       next.starts_with('^') || next.starts_with("**");
  if (digits.empty() || digits.size() > 2 || goes_on) return std::nullopt;
  text = rest;
  return sign * static_cast<int>(parse_decimal(digits, 0));
}

/// [days-]hours:minutes:seconds, days-hours[:minutes] or minutes:seconds.
std::optional<double> parse_clock(std::string_view text) {
  const bool has_days = text.find('-') != std::string_view::npos;
  const std::string_view separators = has_days ? "-::" : "::";
  constexpr std::array<double, 4> lengths{86400, 3600, 60, 1};
  const std::size_t first = has_days ? 0 : (std::ranges::count(text, ':') > 1 ? 1 : 2);
  double seconds = 0;
  for (std::size_t part = 0; first + part < lengths.size(); ++part) {
    const std::string_view digits = take_while(text, is_digit);
    if (digits.empty()) break;
    seconds += parse_decimal(digits, 0) * lengths[first + part];
    if (text.empty()) return seconds;
    if (!take(text, separators.substr(part, 1))) break;
  }
  return std::nullopt;
}

std::optional<double> parse_spans(std::string_view text) {
  static const std::map<std::string_view, double> lengths{
      {"ms", 1e-3},    {"s", 1},       {"sec", 1},      {"second", 1},  {"seconds", 1}, {"m", 60},
      {"min", 60},     {"minute", 60}, {"minutes", 60}, {"h", 3600},    {"hr", 3600},   {"hour", 3600},
      {"hours", 3600}, {"d", 86400},   {"day", 86400},  {"days", 86400}};
  std::optional<double> seconds;
  for (take_while(text, is_space); !text.empty(); take_while(text, is_space)) {
    const std::string_view digits = take_digits(text);
    if (digits.empty()) return std::nullopt;
    const double count = parse_decimal(digits, take_exponent(text));
    take_while(text, is_space);
    if (text.empty() && !seconds) return count;
    const auto length = lengths.find(take_while(text, is_letter));
    if (length == lengths.end()) return std::nullopt;
    seconds = seconds.value_or(0) + count * length->second;
  }
  return seconds;
}

std::string in_base_units(const UnitDimension& of) {
  std::string text;
  for (const auto& [symbol, power] : {std::pair{"deg", of.angle},
                                      {"kg", of.base.mass},
                                      {"m", of.base.length},
                                      {"s", of.base.time},
                                      {"K", of.base.temperature},
                                      {"mol", of.base.amount}}) {
    if (power != 0)
      text +=
          fmt::format("{}{}{}", text.empty() ? "" : " ", symbol, power == 1 ? "" : fmt::format("^{}", power));
  }
  return text;
}

}  // namespace

double parse_duration(std::string_view text) {
  std::optional<double> seconds = parse_spans(text);
  if (!seconds) seconds = parse_clock(text);
  if (!seconds || !std::isfinite(*seconds)) {
    throw InputError(
        fmt::format("found '{}', expected a duration, such as 90s, 10 min, 3h50m or 3:50:00", text));
  }
  return *seconds;
}

std::string describe(const UnitDimension& dimension) {
  static constexpr auto nouns = std::to_array<std::pair<UnitDimension, std::string_view>>({
      {{dimension::none}, "a plain number"},
      {{dimension::length}, "a length"},
      {{dimension::area}, "an area"},
      {{dimension::volume}, "a volume"},
      {{dimension::time}, "a time"},
      {{dimension::velocity}, "a speed"},
      {{dimension::acceleration}, "an acceleration"},
      {{dimension::density}, "a density"},
      {{dimension::pressure}, "a pressure"},
      {{dimension::viscosity}, "a dynamic viscosity"},
      {{dimension::tension}, "a surface tension"},
      {{dimension::diffusivity}, "a kinematic viscosity or diffusivity"},
      {{dimension::temperature}, "a temperature"},
      {{dimension::mass}, "a mass"},
      {{dimension::force}, "a force"},
      {angle_dimension, "an angle"},
      {angular_speed_dimension, "an angular velocity"},
      {{{0, 0, -1}}, "a frequency"},
      {{{0, 3, -1}}, "a flow rate"},
  });
  for (const auto& [known, noun] : nouns) {
    if (known == dimension) return std::string(noun);
  }
  return "a value in " + in_base_units(dimension);
}

std::string si_unit(const UnitDimension& dimension) {
  for (const auto& [known, unit] : {std::pair{dimension::velocity, "m/s"},
                                    {dimension::acceleration, "m/s^2"},
                                    {dimension::curvature, "1/m"},
                                    {dimension::density, "kg/m^3"},
                                    {dimension::pressure, "Pa"},
                                    {dimension::viscosity, "Pa s"},
                                    {dimension::tension, "N/m"},
                                    {dimension::force, "N"},
                                    {dimension::energy, "J"},
                                    {dimension::mass_rate, "kg/s"},
                                    {dimension::mass_flux, "kg/m^2/s"},
                                    {dimension::coverage, "mol/m^2"}}) {
    if (dimension == UnitDimension{known}) return unit;
  }
  return in_base_units(dimension);
}

bool is_unit(std::string_view name) { return find_unit(name).has_value(); }

bool is_thermal_unit(std::string_view name) {
  const Dimension of = find_unit(name).value_or(Unit{}).dimension.base;
  return of == dimension::temperature || of == dimension::amount || of == power_dimension;
}

std::optional<std::string> unit_in_other_case(std::string_view name) {
  for (const char* unit : {"mm",  "um", "nm", "cm", "ms", "us",  "kg",  "mN",  "Pa",  "mPa", "cP",
                           "cSt", "uL", "mL", "nL", "Hz", "deg", "rad", "rpm", "min", "dyn"}) {
    if (equal_ignoring_case(name, unit)) return unit;
  }
  return std::nullopt;
}

Quantity take_quantity(std::string_view& text, const Parameters& parameters) {
  const std::optional<int> decades = take_power_of_ten(text);
  const std::string_view digits = decades ? "1" : take_digits(text);
  const int exponent = decades ? *decades : take_exponent(text);
  const std::optional<Unit> unit = take_unit(text, parameters);
  if (!unit) return {parse_decimal(digits, exponent)};
  const double value = parse_decimal(digits, exponent + unit->decade) * unit->factor;
  return {unit->is_celsius ? value + zero_celsius : value, unit->dimension, nullptr, unit->is_celsius};
}

}  // namespace isph
