#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "isph/core/units.hpp"

namespace isph {

/// An expression in parameters, values with units and the variables x, y, z and t, all in SI or degrees.
/// Copies are cheap, and it may be evaluated from many threads at once.
class Formula {
 public:
  struct Arguments {
    double x = 0;
    double y = 0;
    double z = 0;
    double t = 0;
  };

  /// `variables` holds the letters of those that it may use. Throws InputError, saying what is wrong.
  explicit Formula(std::string_view text, const Parameters& parameters = {}, std::string_view variables = "");

  /// May be infinite or NaN.
  double operator()(const Arguments& arguments) const;
  /// The value of a formula that is constant.
  [[nodiscard]] double value() const { return (*this)({}); }
  [[nodiscard]] bool is_constant() const;
  /// Whether it names this parameter or variable.
  [[nodiscard]] bool uses(std::string_view name) const;
  /// Unknown if a bare number or a variable takes part, since a bare number may stand for any SI value.
  [[nodiscard]] std::optional<UnitDimension> dimension() const;
  /// The numbers and parameters in it: the likely places of its jumps.
  [[nodiscard]] std::vector<double> constants() const;

  /// Whether formulas give this name a meaning of their own.
  static bool is_reserved(std::string_view name);

 private:
  struct Compiled;
  std::shared_ptr<Compiled> compiled_;
};

}  // namespace isph
