#pragma once

#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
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
    /// In the order of `measurements()`.
    std::span<const double> measurements = {};
  };

  /// `variables` holds the letters of those that it may use, and `state` the names that it may use as
  /// measurements. Throws InputError, saying what is wrong.
  explicit Formula(std::string_view text, const Parameters& parameters = {}, std::string_view variables = "",
                   std::span<const std::string> state = {});

  /// A formula in t and measurements. Any name that has no other meaning is one, and so is `owner.name` for
  /// each of `owners`.
  static Formula of_measurements(std::string_view text, const Parameters& parameters,
                                 const std::vector<std::string>& owners);

  /// May be infinite or NaN.
  double operator()(const Arguments& arguments) const;
  /// The value of a formula that is constant.
  [[nodiscard]] double value() const { return (*this)({}); }
  [[nodiscard]] bool is_constant() const;
  /// Whether it names this parameter or variable.
  [[nodiscard]] bool uses(std::string_view name) const;
  /// Unknown if a bare number or a variable takes part, since a bare number may stand for any SI value. A
  /// table alone has that of its values.
  [[nodiscard]] std::optional<UnitDimension> dimension() const;
  /// The numbers and parameters in it, and the landmarks of its tables: the likely places of its jumps.
  [[nodiscard]] std::vector<double> constants() const;

  /// Each once.
  [[nodiscard]] const std::vector<std::string>& measurements() const;
  /// Formulas in t alone. While they are all constant, this one does not change in time at any place.
  [[nodiscard]] std::vector<Formula> parts_in_time() const;
  /// The same with each value that has a unit of angle doubled, and each parameter named in `also`. Those
  /// that a sine, cosine or tangent is taken of stay.
  [[nodiscard]] Formula with_angles_doubled(const std::set<std::string>& also) const;
  /// Whether they differ only in spacing, units, rounding and the names of parameters.
  [[nodiscard]] bool means_the_same(const Formula& other) const;

  /// Whether formulas give this name a meaning of their own.
  static bool is_reserved(std::string_view name);

 private:
  struct Compiled;
  explicit Formula(std::shared_ptr<Compiled> compiled) : compiled_(std::move(compiled)) {}

  std::shared_ptr<Compiled> compiled_;
};

}  // namespace isph
