// What a measurement tends to as the spacing vanishes.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sweep/sweep.hpp"

namespace isph {

/// The members of a refinement: the case at its own spacing, and at finer ones.
Variations refined_spacings(const Case& setup, int count);

struct Limit {
  enum class Verdict { extrapolated, level, constant, not_converged };
  Verdict verdict = Verdict::not_converged;
  std::optional<double> value = std::nullopt;
  std::optional<double> error = std::nullopt;
  /// As observed.
  std::optional<double> order = std::nullopt;
};

/// From the values at three falling spacings. Values that do not converge, but scatter by less than `noise`
/// or a small share of their size, are `level`.
Limit find_limit(std::span<const double, 3> spacings, std::span<const double, 3> values, double noise = 0);

inline constexpr std::string_view convergence_csv_start = "measurement,unit,verdict,";

/// The limit of each measurement of a refinement, from its finest three members.
class Convergence {
 public:
  /// Empty unless the sweep is a refinement and those have reached their ends.
  Convergence(const Sweep& sweep, const std::vector<Member>& members);

  [[nodiscard]] bool empty() const { return rows_.empty(); }
  [[nodiscard]] std::string csv() const;
  /// For the terminal, without what is the same at all spacings.
  [[nodiscard]] std::string text() const;

 private:
  struct Row {
    Measurement finest;
    Limit limit;
  };
  std::vector<Row> rows_;
};

}  // namespace isph
