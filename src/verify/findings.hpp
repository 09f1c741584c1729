#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "isph/case/case.hpp"
#include "verify/record.hpp"

namespace isph {

/// One line of the table. NaN stands for no value.
struct Finding {
  enum class Kind {
    relative,  ///< measured / reference - 1 is within the tolerance
    absolute,  ///< measured - reference is within the tolerance
    at_most,   ///< measured is not above the tolerance
    at_least,  ///< measured is not below it
  };
  enum class Verdict {
    shown,       ///< it has no goal
    met,         ///< it meets its goal
    known_miss,  ///< it misses its goal, by no more than is known
    cured,       ///< it is known to miss its goal, but meets it with room to spare
    worse,       ///< than the value that is stored for it
    miss,
  };
  /// What the quick form gave when it was last stored: the mean and the range of runs that differ in
  /// rounding.
  struct Stored {
    double value;
    double scatter;
  };

  std::string quantity;
  Kind kind = Kind::absolute;
  double measured = NAN;
  double reference = NAN;
  /// Without one the line is only shown. Nothing is within one that is NaN.
  std::optional<double> tolerance = std::nullopt;
  /// How far the goal is known to be missed, and why.
  double regression_bound = NAN;
  std::string known_reason = {};
  std::optional<Stored> stored = std::nullopt;

  /// `bound` is in the terms of the tolerance, with a percentage error as a fraction. docs/validation.md and
  /// docs/csf.md list all of these.
  void known_miss_if(bool applies, double bound, std::string_view reason);

  /// NaN if there is no reference.
  [[nodiscard]] double error() const { return error_of(measured); }
  [[nodiscard]] Verdict verdict() const;

 private:
  [[nodiscard]] double error_of(double value) const;
  /// What the tolerance limits, signed so that more is worse.
  [[nodiscard]] double badness_of(double value) const;
  [[nodiscard]] bool is_within(double bound, double margin = 0) const;
  /// How far rounding alone may move the badness.
  [[nodiscard]] double chance() const;
  [[nodiscard]] bool is_worse_than_stored() const;
};

/// In place of a tolerance.
inline constexpr std::nullopt_t only_shown = std::nullopt;

/// A tolerance that holds only in some forms.
inline std::optional<double> judged_if(bool applies, double tolerance) {
  return applies ? std::optional(tolerance) : only_shown;
}

/// What a check's judge reads, and the lines that it adds.
struct Findings {
  const Case& setup;
  const Record& record;
  /// The record of another member of this check, if it has been run and gave an answer; else null.
  std::function<const Record*(const std::string&)> sibling;
  std::vector<Finding> lines = {};
  /// Reference curves to plot beside the record's.
  std::map<std::string, std::vector<double>> exact_curves = {};

  // Each returns its line, which lasts until the next is added.
  Finding& relative(std::string quantity, double measured, double reference, std::optional<double> tolerance);
  Finding& absolute(std::string quantity, double measured, double reference, std::optional<double> tolerance);
  Finding& at_most(std::string quantity, double measured, double bound);
  Finding& at_least(std::string quantity, double measured, double bound);
  /// Two lines, one for each bound.
  void between(const std::string& quantity, double measured, double least, double most);
  void show(std::string quantity, double measured);
};

}  // namespace isph
