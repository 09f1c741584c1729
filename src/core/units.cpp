#include "isph/core/units.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <numbers>

#include "core/characters.hpp"
#include "isph/core/errors.hpp"

namespace isph {
namespace {

/// factor x 10^decade, in SI or degrees.
struct Unit {
  UnitDimension dimension;
  int decade = 0;
  double factor = 1;

  void multiply(const Unit& other, int power) {
    dimension.base.mass += power * other.dimension.base.mass;
    dimension.base.length += power * other.dimension.base.length;
    dimension.base.time += power * other.dimension.base.time;
    dimension.angle += power * other.dimension.angle;
    decade += power * other.decade;
    factor *= std::pow(other.factor, power);
  }
};

struct Symbol {
  std::string_view name;
  Unit unit;
};

constexpr Dimension mass_dimension{1, 0, 0};
constexpr Dimension force_dimension{1, 1, -2};
constexpr Dimension diffusivity_dimension{0, 2, -1};
constexpr UnitDimension angle_dimension{dimension::none, 1};

constexpr auto prefixable_symbols = std::to_array<Symbol>({
    {"m", {{dimension::length}}},
    {"g", {{mass_dimension}, -3}},
    {"s", {{dimension::time}}},
    {"N", {{force_dimension}}},
    {"J", {{dimension::energy}}},
    {"Pa", {{dimension::pressure}}},
    {"Pas", {{dimension::viscosity}}},
    {"P", {{dimension::viscosity}, -1}},
    {"St", {{diffusivity_dimension}, -4}},
    {"L", {{dimension::volume}, -3}},
    {"l", {{dimension::volume}, -3}},
    {"Hz", {{{0, 0, -1}}}},
});

constexpr auto plain_symbols = std::to_array<Symbol>({
    {"micron", {{dimension::length}, -6}},
    {"microns", {{dimension::length}, -6}},
    {"sec", {{dimension::time}}},
    {"min", {{dimension::time}, 0, 60}},
    {"h", {{dimension::time}, 0, 3600}},
    {"dyn", {{force_dimension}, -5}},
    {"dyne", {{force_dimension}, -5}},
    {"deg", {angle_dimension}},
    {"degree", {angle_dimension}},
    {"degrees", {angle_dimension}},
    {"rad", {angle_dimension, 0, 180 / std::numbers::pi}},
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

/// One symbol with its power. Takes nothing if it fails.
std::optional<Unit> take_symbol(std::string_view& text) {
  std::string_view rest = text;
  const std::optional<Unit> symbol = find_unit(take_while(rest, is_letter));
  if (!symbol) return std::nullopt;
  Unit unit;
  unit.multiply(*symbol, take_power(rest));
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
  std::optional<Unit> product = take_symbol(text);
  while (product) {
    std::string_view rest = text;
    take_while(rest, is_space);
    const bool star = with_stars && take(rest, "*");
    if (!star) take(rest, ".");
    take_while(rest, is_space);
    const std::optional<Unit> next =
        star && begins_with_parameter(rest, parameters) ? std::nullopt : take_symbol(rest);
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
  if (parameter && tight && after_unit) {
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

}  // namespace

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
      {{diffusivity_dimension}, "a kinematic viscosity"},
      {{mass_dimension}, "a mass"},
      {{force_dimension}, "a force"},
      {angle_dimension, "an angle"},
  });
  for (const auto& [known, noun] : nouns) {
    if (known == dimension) return std::string(noun);
  }
  std::string text = "a value in";
  for (const auto& [symbol, power] :
       {std::pair{"kg", dimension.base.mass}, std::pair{"m", dimension.base.length},
        std::pair{"s", dimension.base.time}, std::pair{"deg", dimension.angle}}) {
    if (power != 0) text += power == 1 ? fmt::format(" {}", symbol) : fmt::format(" {}^{}", symbol, power);
  }
  return text;
}

bool is_unit(std::string_view name) { return find_unit(name).has_value(); }

Quantity take_quantity(std::string_view& text, const Parameters& parameters) {
  const std::string_view digits = take_while(text, [](char c) { return is_digit(c) || c == '.'; });
  const int exponent = take_exponent(text);
  const std::optional<Unit> unit = take_unit(text, parameters);
  if (!unit) return {parse_decimal(digits, exponent)};
  return {parse_decimal(digits, exponent + unit->decade) * unit->factor, unit->dimension};
}

}  // namespace isph
