#include "schemes/sharp/long_steps/stretch.hpp"

#include <algorithm>
#include <cmath>

namespace isph::sharp {
namespace {

/// In a window, and from one step to the next.
constexpr double most_growth = 4;
/// In tolerances. The margin keeps noise from cutting the step.
constexpr double aimed_error = 0.7;
/// The error of a steady flow goes with the stretch, or with its square where inertia rules.
constexpr double error_order = 2;
/// An error over the tolerance cuts the stretch by this power of it, since a flow that is gathering speed has
/// yet to show in full.
constexpr double cut_power = 3;
/// The inputs are looked at once for each stiff step, which would cost more than the step beyond this.
constexpr double most_stretch = 3e4;

}  // namespace

void StretchControl::note_step(double taken, double share, double error) {
  greatest_error_ = std::max(greatest_error_, error);
  // Only an input that jumps, or output that comes often, cuts a step so far. It then begins anew.
  if (taken <= 1 && stretch_ > 2) stretch_ = at_start_ = goal_ = 1;
  stretch_ *= std::pow(goal_ / at_start_, share);
  // It must not run ahead of the steps that are taken.
  const double kept = std::min(most_growth * taken / stretch_, 1.0);
  for (double* value : {&stretch_, &at_start_, &goal_}) *value *= kept;
  if (error > 1) {
    goal_ = std::min(goal_, at_start_);
    stretch_ = std::min(stretch_, at_start_ / std::pow(error, cut_power));
  }
  stretch_ = std::clamp(stretch_, 1.0, most_stretch);
}

void StretchControl::end_window(bool was_calm) {
  const double felt = std::min(stretch_, std::sqrt(at_start_ * stretch_));
  const double allowed = felt * std::pow(aimed_error / greatest_error_, 1 / error_order);
  goal_ = std::min(allowed, most_growth * stretch_);
  if (!was_calm) goal_ = std::min(goal_, stretch_ / (most_growth * most_growth));
  goal_ = std::max(goal_, 1.0);
  at_start_ = stretch_;
  greatest_error_ = 0;
}

void StretchControl::exchange(Archive& archive) {
  archive("stretch", stretch_);
  archive("stretch_at_start", at_start_);
  archive("stretch_goal", goal_);
  archive("stretch_error", greatest_error_);
}

}  // namespace isph::sharp
