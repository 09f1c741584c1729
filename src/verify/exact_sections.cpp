// Waves, rims and necks.

#include <cmath>
#include <complex>

#include "isph/verify/exact.hpp"
#include "verify/bisect.hpp"

namespace isph::exact {

// In units of the inviscid frequency, and with e = nu k^2, the Laplace transform of 1 less the amplitude is
//   1 / (s ((s + 2 e)^2 - 4 e^1.5 sqrt(s + e) + 1)).
// It falls as s^-3, so the trapezoidal rule inverts it along a line to the right of its poles.
double wave_amplitude(const Case::Liquid& liquid, double wavelength, double time) {
  const double k = 2 * pi / wavelength;
  const double frequency = std::sqrt(liquid.surface_tension * k * k * k / liquid.density);
  const double e = liquid.viscosity / liquid.density * k * k / frequency;
  const double t = frequency * time;
  // The rule adds images of the answer a period apart, which the shift weakens by exp(-16).
  const double period = 8 * (t + 1);
  const double shift = 16 / period;
  const double step = 2 * pi / period;
  const int terms = static_cast<int>(500 / step);
  double sum = 0;
  for (int term = 0; term < terms; ++term) {
    const std::complex<double> s(shift, (term + 0.5) * step);
    sum +=
        (std::exp(s * t) / (s * ((s + 2 * e) * (s + 2 * e) - 4 * e * std::sqrt(e * (s + e)) + 1.0))).real();
  }
  return 1 - sum * step / pi;
}

double retraction_speed(const Case::Liquid& liquid, double thickness) {
  return std::sqrt(2 * liquid.surface_tension / (liquid.density * thickness));
}

double thinning_speed(const Case::Liquid& liquid) {
  return 0.07093 * liquid.surface_tension / liquid.viscosity;
}

// The outline is the inverse of an ellipse, whose parameter m falls from 1 to 0. With m = exp(-w),
//   d(time) / dw = (viscosity radius / tension) pi / (sqrt(2 (1 + m^2)) K(m)).
double coalescence_neck(const Case::Liquid& liquid, double radius, double time) {
  const auto time_at = [&](double w) {
    // The rate has a logarithm at 0, so the steps crowd there.
    constexpr int steps = 400;
    double sum = 0;
    for (int step = 0; step < steps; ++step) {
      const double place = (step + 0.5) / steps;
      const double m = std::exp(-w * place * place);
      sum += 2 * w * place / steps * pi / (std::sqrt(2 * (1 + m * m)) * std::comp_ellint_1(m));
    }
    return sum * liquid.viscosity * radius / liquid.surface_tension;
  };
  const double m = std::exp(-bisect(0, 30, [&](double w) { return time_at(w) - time; }));
  return radius * (1 - m) * std::sqrt(2 / (1 + m * m));
}

}  // namespace isph::exact
