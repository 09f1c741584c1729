#include "core/formula_functions.hpp"

#include <muParser.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

namespace isph {
namespace {

constexpr double one_degree = std::numbers::pi / 180;

/// Exact at multiples of 90, so that a direction built from it can be exactly level.
double sine_of_degrees(double angle) {
  const double reduced = std::remainder(angle, 360);
  return std::sin(one_degree * (std::abs(reduced) > 90 ? std::copysign(180, reduced) - reduced : reduced));
}

constexpr auto unary_functions = std::to_array<std::pair<const char*, double (*)(double)>>({
    {"sin", [](double a) { return std::sin(a); }},
    {"cos", [](double a) { return std::cos(a); }},
    {"tan", [](double a) { return std::tan(a); }},
    {"asin", [](double a) { return std::asin(a); }},
    {"acos", [](double a) { return std::acos(a); }},
    {"atan", [](double a) { return std::atan(a); }},
    {"sind", sine_of_degrees},
    {"cosd", [](double a) { return sine_of_degrees(90 - a); }},
    {"tand", [](double a) { return sine_of_degrees(a) / sine_of_degrees(90 - a); }},
    {"asind", [](double a) { return std::asin(a) / one_degree; }},
    {"acosd", [](double a) { return std::acos(a) / one_degree; }},
    {"atand", [](double a) { return std::atan(a) / one_degree; }},
    {"sinh", [](double a) { return std::sinh(a); }},
    {"cosh", [](double a) { return std::cosh(a); }},
    {"tanh", [](double a) { return std::tanh(a); }},
    {"exp", [](double a) { return std::exp(a); }},
    {"log", [](double a) { return std::log(a); }},
    {"ln", [](double a) { return std::log(a); }},
    {"log10", [](double a) { return std::log10(a); }},
    {"sqrt", [](double a) { return std::sqrt(a); }},
    {"cbrt", [](double a) { return std::cbrt(a); }},
    {"abs", [](double a) { return std::abs(a); }},
    {"sign", [](double a) { return a == 0 || std::isnan(a) ? a : std::copysign(1.0, a); }},
    {"floor", [](double a) { return std::floor(a); }},
    {"ceil", [](double a) { return std::ceil(a); }},
    {"round", [](double a) { return std::round(a); }},
});

constexpr auto binary_functions = std::to_array<std::pair<const char*, double (*)(double, double)>>({
    {"atan2", [](double a, double b) { return std::atan2(a, b); }},
    {"atan2d", [](double a, double b) { return std::atan2(a, b) / one_degree; }},
    {"pow", [](double a, double b) { return std::pow(a, b); }},
    {"hypot", [](double a, double b) { return std::hypot(a, b); }},
    {"mod", [](double a, double b) { return a - b * std::floor(a / b); }},
});

constexpr auto list_functions = std::to_array<std::pair<const char*, double (*)(const double*, int)>>({
    {"min", [](const double* values, int count) { return *std::min_element(values, values + count); }},
    {"max", [](const double* values, int count) { return *std::max_element(values, values + count); }},
});

}  // namespace

void define_functions(mu::Parser& parser) {
  parser.ClearConst();
  parser.ClearFun();
  for (const auto& [name, function] : unary_functions) parser.DefineFun(name, function);
  for (const auto& [name, function] : binary_functions) parser.DefineFun(name, function);
  for (const auto& [name, function] : list_functions) parser.DefineFun(name, function);
}

bool is_function(std::string_view name) {
  const auto named = [&](const auto& entry) { return name == entry.first; };
  return std::ranges::any_of(unary_functions, named) || std::ranges::any_of(binary_functions, named) ||
         std::ranges::any_of(list_functions, named);
}

}  // namespace isph
