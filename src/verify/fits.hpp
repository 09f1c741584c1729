#pragma once

#include <vector>

#include "isph/verify/exact.hpp"

namespace isph {

/// The least-squares line y = intercept + slope x. NaN with fewer than two points.
struct LineFit {
  double intercept;
  double slope;
};
LineFit fit_line(const std::vector<double>& x, const std::vector<double>& y);

/// Least squares for offset + amplitude exp(-decay t) cos(frequency t + phase), with all five free, over the
/// samples from `start` on. It searches from a third to twice `rough_frequency`.
exact::Oscillation fit_oscillation(const std::vector<double>& times, const std::vector<double>& signal,
                                   double start, double rough_frequency);

/// The same for offset + amplitude exp(-decay t) cos(frequency t), over all samples, with the amplitude
/// given.
exact::Oscillation fit_release(const std::vector<double>& times, const std::vector<double>& signal,
                               double amplitude, double rough_frequency);

/// Linear interpolation in `x`, which must rise. NaN outside its range.
double interpolate(const std::vector<double>& x, const std::vector<double>& y, double at);

/// The `x` at which `y` first rises through a level, by linear interpolation. NaN if it never does.
double first_rise(const std::vector<double>& x, const std::vector<double>& y, double level);

}  // namespace isph
