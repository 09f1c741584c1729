#include "verify/fits.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace isph {
namespace {

/// The sum of squared residuals once offset, amplitude and phase, which enter linearly, are fitted.
double misfit(const exact::Oscillation& trial, const std::vector<double>& times,
              const std::vector<double>& signal, double start) {
  std::vector<std::pair<Vec3, double>> rows;
  Mat3 matrix = Mat3::Zero();
  Vec3 right = Vec3::Zero();
  for (std::size_t i = 0; i < times.size(); ++i) {
    const double time = times[i] - start;
    if (time < 0) continue;
    const double envelope = std::exp(-trial.decay * time);
    const Vec3 row(1, envelope * std::cos(trial.frequency * time),
                   envelope * std::sin(trial.frequency * time));
    matrix += row * row.transpose();
    right += row * signal[i];
    rows.emplace_back(row, signal[i]);
  }
  const Vec3 weights = matrix.inverse() * right;
  double sum = 0;
  for (const auto& [row, value] : rows) sum += std::pow(row.dot(weights) - value, 2);
  return sum;
}

template <class Misfit>
exact::Oscillation least_misfit(double rough_frequency, const Misfit& misfit_of) {
  exact::Oscillation best{NAN, NAN};
  double least = HUGE_VAL;
  const auto improves = [&](const exact::Oscillation& trial) {
    const double residual = misfit_of(trial);
    if (!(residual < least)) return false;
    least = residual;
    best = trial;
    return true;
  };
  // A scan finds the right valley, and a compass search its floor.
  double stride = rough_frequency / 60;
  for (int multiple = 20; multiple <= 120; ++multiple) {
    for (const double decay : {0.0, 3.0, 12.0}) improves({multiple * stride, decay * stride});
  }
  for (int move = 0; move < 2000 && stride > 1e-8 * rough_frequency; ++move) {
    const auto [frequency, decay] = best;
    const bool moved = improves({frequency + stride, decay}) || improves({frequency - stride, decay}) ||
                       improves({frequency, decay + stride}) || improves({frequency, decay - stride});
    if (!moved) stride /= 2;
  }
  return best;
}

}  // namespace

LineFit fit_line(const std::vector<double>& x, const std::vector<double>& y) {
  if (x.size() < 2) return {NAN, NAN};
  const Eigen::Map<const Eigen::ArrayXd> xs(x.data(), std::ssize(x));
  const Eigen::Map<const Eigen::ArrayXd> ys(y.data(), std::ssize(y));
  const Eigen::ArrayXd centered = xs - xs.mean();
  const double slope = (centered * ys).sum() / centered.square().sum();
  return {ys.mean() - slope * xs.mean(), slope};
}

exact::Oscillation fit_oscillation(const std::vector<double>& times, const std::vector<double>& signal,
                                   double start, double rough_frequency) {
  return least_misfit(rough_frequency,
                      [&](const exact::Oscillation& trial) { return misfit(trial, times, signal, start); });
}

exact::Oscillation fit_release(const std::vector<double>& times, const std::vector<double>& signal,
                               double amplitude, double rough_frequency) {
  const Eigen::Map<const Eigen::ArrayXd> t(times.data(), std::ssize(times));
  const Eigen::Map<const Eigen::ArrayXd> y(signal.data(), std::ssize(signal));
  return least_misfit(rough_frequency, [&](const exact::Oscillation& trial) {
    const Eigen::ArrayXd rest = y - amplitude * (-trial.decay * t).exp() * (trial.frequency * t).cos();
    return (rest - rest.mean()).square().sum();
  });
}

double interpolate(const std::vector<double>& x, const std::vector<double>& y, double at) {
  if (x.size() < 2 || y.size() != x.size() || !(at >= x.front() && at <= x.back())) return NAN;
  const auto above = std::max<std::ptrdiff_t>(1, std::ranges::lower_bound(x, at) - x.begin());
  return std::lerp(y[above - 1], y[above], (at - x[above - 1]) / (x[above] - x[above - 1]));
}

double first_rise(const std::vector<double>& x, const std::vector<double>& y, double level) {
  for (std::size_t i = 1; i < std::min(x.size(), y.size()); ++i) {
    if (y[i - 1] < level && y[i] >= level)
      return std::lerp(x[i - 1], x[i], (level - y[i - 1]) / (y[i] - y[i - 1]));
  }
  return NAN;
}

}  // namespace isph
