#include "verify/findings.hpp"

#include <algorithm>

namespace isph {
namespace {

/// An error may grow by this share of the stored one, so that one that doubles fails,
constexpr double allowed_growth = 0.5;
/// or by this share of the tolerance, below which it is of no concern,
constexpr double negligible_share = 0.05;
/// or by this many times the range that rounding alone gave it.
constexpr double allowed_scatters = 3;
/// A known miss that has fallen below this share of its tolerance is more than lucky.
constexpr double cured_share = 0.8;

}  // namespace

void Finding::known_miss_if(bool applies, double bound, std::string_view reason) {
  if (!applies) return;
  regression_bound = bound;
  known_reason = reason;
}

double Finding::error_of(double value) const {
  return kind == Kind::relative ? value / reference - 1 : value - reference;
}

double Finding::badness_of(double value) const {
  if (kind == Kind::at_most) return value;
  return kind == Kind::at_least ? -value : std::abs(error_of(value));
}

// False for NaN, so what could not be measured, or has a bound that could not be worked out, is a miss.
bool Finding::is_within(double bound, double margin) const {
  return badness_of(measured) + margin <= (kind == Kind::at_least ? -bound : bound);
}

double Finding::chance() const {
  if (!stored) return 0;
  return allowed_scatters * stored->scatter / (kind == Kind::relative ? std::abs(reference) : 1);
}

bool Finding::is_worse_than_stored() const {
  if (!stored || !tolerance) return false;
  const double before = badness_of(stored->value);
  const double allowance =
      std::max({allowed_growth * std::abs(before), negligible_share * std::abs(*tolerance), chance()});
  return !(badness_of(measured) <= before + allowance);
}

Finding::Verdict Finding::verdict() const {
  if (!tolerance) return Verdict::shown;
  const bool meets_goal = is_within(*tolerance);
  if (!meets_goal && !is_within(regression_bound)) return Verdict::miss;
  if (is_worse_than_stored()) return Verdict::worse;
  if (!meets_goal) return Verdict::known_miss;
  const double cured_bound = kind == Kind::at_least ? *tolerance / cured_share : *tolerance * cured_share;
  return !known_reason.empty() && is_within(cured_bound, chance()) ? Verdict::cured : Verdict::met;
}

Finding& Findings::relative(std::string quantity, double measured, double reference,
                            std::optional<double> tolerance) {
  return lines.emplace_back(
      Finding{std::move(quantity), Finding::Kind::relative, measured, reference, tolerance});
}

Finding& Findings::absolute(std::string quantity, double measured, double reference,
                            std::optional<double> tolerance) {
  return lines.emplace_back(
      Finding{std::move(quantity), Finding::Kind::absolute, measured, reference, tolerance});
}

Finding& Findings::at_most(std::string quantity, double measured, double bound) {
  return lines.emplace_back(Finding{std::move(quantity), Finding::Kind::at_most, measured, NAN, bound});
}

Finding& Findings::at_least(std::string quantity, double measured, double bound) {
  return lines.emplace_back(Finding{std::move(quantity), Finding::Kind::at_least, measured, NAN, bound});
}

void Findings::between(const std::string& quantity, double measured, double least, double most) {
  at_least(quantity, measured, least);
  at_most(quantity, measured, most);
}

void Findings::show(std::string quantity, double measured) {
  absolute(std::move(quantity), measured, NAN, only_shown);
}

}  // namespace isph
