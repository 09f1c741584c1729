#include "sweep/convergence.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "isph/core/formula.hpp"
#include "isph/storage/tables.hpp"

namespace isph {
namespace {

/// Slower than the first, a trend tells too little of where it ends. The schemes are no better than the
/// second, so a higher order is an accident, and is not relied on.
constexpr double least_order = 0.5;
constexpr double greatest_order = 2;
/// Roache's factor for an error that is estimated from three grids.
constexpr double safety_factor = 1.25;
/// The packing of the particles alone makes results scatter by about this share, and lengths by this many
/// spacings.
constexpr double level_share = 0.005;
constexpr double level_spacings = 0.1;

std::string_view word_for(Limit::Verdict verdict) {
  constexpr std::array words{"extrapolated", "level", "constant", "not converged"};
  return words.at(static_cast<int>(verdict));
}

/// The p for which errors in proportion to spacing^p make the first change this many times the second.
double observed_order(std::span<const double, 3> spacings, double ratio) {
  double low = -8;
  double high = 8.5;  // so that no middle is 0
  while (high - low > 1e-9) {
    const double order = (low + high) / 2;
    const auto power = [&](int i) { return std::pow(spacings[i] / spacings[2], order); };
    ((power(0) - power(1)) / (power(1) - power(2)) < ratio ? low : high) = order;
  }
  return low;
}

}  // namespace

Variations refined_spacings(const Case& setup, int count) {
  // A period must stay a whole number of spacings.
  bool has_odd_period = false;
  for (int axis = 0; axis < 3; ++axis) {
    if (!setup.domain.periodic[axis] || (setup.domain.is_planar() && axis == 1)) continue;
    has_odd_period |= std::lround((setup.domain.max - setup.domain.min)[axis] / setup.spacing) % 2 == 1;
  }
  std::vector<double> divisors{1, 1.5, 2, 3, 4, 6, 8};
  if (has_odd_period) std::erase(divisors, 1.5);
  Variations variations{.keys = {"spacing"}, .rows = {}};
  for (int i = 0; i < count; ++i)
    variations.rows.push_back({fmt::format("{:.12g} m", setup.spacing / divisors.at(i))});
  return variations;
}

Limit find_limit(std::span<const double, 3> spacings, std::span<const double, 3> values, double noise) {
  const auto [least, greatest] = std::ranges::minmax(values);
  const double scatter = greatest - least;
  const double finest = values[2];
  if (scatter <= 1e-9 * std::abs(finest)) return {Limit::Verdict::constant, finest, 0};
  const double last_change = finest - values[1];
  const double ratio = (values[1] - values[0]) / last_change;
  if (ratio > 0 && scatter > noise) {
    const double order = observed_order(spacings, ratio);
    if (order >= least_order) {
      const double trusted = std::min(order, greatest_order);
      const auto power = [&](int i) { return std::pow(spacings[i] / spacings[2], trusted); };
      const double rest = last_change / (power(1) - 1);
      // The last change may be small by chance, and then the whole one tells more.
      const double rest_by_all = (finest - values[0]) / (power(0) - 1);
      return {Limit::Verdict::extrapolated, finest + rest, safety_factor * std::abs(rest_by_all), order};
    }
  }
  if (scatter <= std::max(noise, level_share * std::abs(finest)))
    return {Limit::Verdict::level, finest, 2 * scatter};
  return {};
}

Convergence::Convergence(const Sweep& sweep, const std::vector<Member>& members) {
  if (!sweep.options().refine || std::ssize(members) != *sweep.options().refine) return;
  const std::span<const Member, 3> finest = std::span(members).last<3>();
  if (!std::ranges::all_of(finest, &MemberOutcome::succeeded, &Member::outcome)) return;
  std::array<double, 3> spacings{};
  for (int i = 0; i < 3; ++i) spacings[i] = Formula(sweep.variations().rows[finest[i].index].front()).value();
  for (const Measurement& measurement : finest[2].outcome.measurements) {
    std::array<double, 3> values{};
    for (int i = 0; i < 3; ++i)
      values[i] = value_of(finest[i].outcome.measurements, measurement.name).value_or(NAN);
    const auto missing = std::ranges::count_if(values, [](double value) { return std::isnan(value); });
    if (missing == 3) continue;
    // A length that is zero by symmetry has only its noise.
    const bool is_naught = measurement.unit == "m" && std::abs(values[2]) < level_spacings * spacings[2];
    rows_.push_back(
        {measurement,
         missing > 0 ? Limit() : find_limit(spacings, values, is_naught ? level_spacings * spacings[0] : 0)});
  }
}

std::string Convergence::csv() const {
  const auto cell = [](std::optional<double> value) { return value ? fmt::format("{:.10g}", *value) : ""; };
  std::string table = fmt::format("{}value,error,order,finest\n", convergence_csv_start);
  for (const auto& [finest, limit] : rows_) {
    table +=
        fmt::format("{},{},{},{},{},{},{}\n", csv_field(finest.name), finest.unit, word_for(limit.verdict),
                    cell(limit.value), cell(limit.error), cell(limit.order), cell(finest.value));
  }
  return table;
}

std::string Convergence::text() const {
  std::size_t width = 0;
  for (const Row& row : rows_) width = std::max(width, row.finest.name.size());
  std::string lines = "As the spacing vanishes:\n";
  for (const auto& [finest, limit] : rows_) {
    if (limit.verdict == Limit::Verdict::constant && limit.value == 0) continue;
    const std::string unit = finest.unit == "1" ? "" : ' ' + finest.unit;
    std::string result = "has not converged";
    if (limit.value && limit.error) {
      result = fmt::format(
          "{:.6g} +- {:.2g}{} ({})", *limit.value, *limit.error, unit,
          limit.order ? fmt::format("order {:.1f}", *limit.order) : std::string(word_for(limit.verdict)));
    } else if (finest.value) {
      result += fmt::format("; the finest gives {:.4g}{}", *finest.value, unit);
    }
    lines += fmt::format("  {:{}}  {}\n", finest.name, width, result);
  }
  return lines;
}

}  // namespace isph
