#include "verify/exact_drying.hpp"

#include <complex>

#include "verify/bisect.hpp"

namespace isph::exact {
namespace {

using Rate = std::complex<double>;

template <class Integrand>
double midpoint_sum(double end, int count, const Integrand& integrand) {
  double sum = 0;
  for (int i = 0; i < count; ++i) sum += integrand((i + 0.5) * end / count);
  return sum * end / count;
}

/// The root s of `mismatch(s, elasticity)`, for a motion exp(s t). It is followed from that of the clean
/// surface, since the layer has a wave of its own.
template <class Mismatch>
Oscillation follow_root(double frequency, double elasticity, const Mismatch& mismatch) {
  constexpr int stages = 400;
  constexpr int newton_rounds = 12;
  Rate root(-0.03 * frequency, frequency);
  const double nudge = 1e-7 * frequency;
  for (int stage = 0; stage <= stages; ++stage) {
    const double so_far = elasticity * std::pow(static_cast<double>(stage) / stages, 2);
    for (int round = 0; round < newton_rounds; ++round) {
      const Rate here = mismatch(root, so_far);
      root -= here * nudge / (mismatch(root + nudge, so_far) - here);
    }
  }
  return {.frequency = root.imag(), .decay = -root.real()};
}

}  // namespace

double ball_cooling(double fourier, double biot) {
  constexpr int modes = 200;
  double left = 0;
  for (int mode = 1; mode <= modes; ++mode) {
    const double root = std::isinf(biot) ? mode * pi
                                         : bisect((mode - 1) * pi + 1e-9, mode * pi,
                                                  [&](double x) { return 1 - biot - x / std::tan(x); });
    const double squared = root * root;
    left += 6 * std::exp(-squared * fourier) / (squared * (squared / (biot * biot) + 1 - 1 / biot));
  }
  return left;
}

double neutral_marangoni(double wavenumber) {
  const double k = wavenumber;
  return 4 * k * k * (std::sinh(2 * k) - 2 * k) / (std::pow(std::sinh(k), 2) * std::tanh(k) - k * k * k);
}

double cap_evaporation(double angle) {
  const double rest = pi - angle;
  const auto integrand = [&](double t) {
    // (1 + cosh(2 angle t)) / sinh(2 pi t), without overflow.
    const double ratio =
        std::pow(std::exp(-rest * t) + std::exp(-(pi + angle) * t), 2) / -std::expm1(-4 * pi * t);
    return ratio * std::tanh(rest * t);
  };
  return std::tan(angle / 2) + 4 * midpoint_sum(15 / rest, 4000, integrand);
}

double pinned_lifetime(double angle) {
  return midpoint_sum(angle, 200,
                      [](double now) { return 1 / (cap_evaporation(now) * std::pow(1 + std::cos(now), 2)); });
}

double receding_lifetime(double angle) {
  // The volume is pi / 3 x base^3 x this, and the square of the base falls steadily.
  const double shape = std::tan(angle / 2) * (3 + std::pow(std::tan(angle / 2), 2)) / 2;
  return shape / (2 * cap_evaporation(angle));
}

double shielded_share(double distance) {
  const double spread = std::acosh(distance / 2);
  double sum = 0;
  for (int image = 1; image * spread < 30; ++image)
    sum += (image % 2 == 1 ? 1 : -1) / std::sinh(image * spread);
  return std::sinh(spread) * sum;
}

double ring_share(double age, double radius) {
  return std::pow(1 - std::pow(1 - age, 0.75) * (1 - std::pow(1 - radius * radius, 1.5)), 4.0 / 3);
}

YieldFilm yield_film(const HerschelBulkley& law, double depth, double floor_stress) {
  const auto shear_rate = [&](double height) {
    return std::pow(std::max(floor_stress * (1 - height / depth) - law.yield_stress, 0.0) / law.consistency,
                    1 / law.index);
  };
  constexpr int layers = 2000;
  return {midpoint_sum(depth, layers, shear_rate), midpoint_sum(depth, layers, [&](double height) {
            return shear_rate(height) * (1 - height / depth);
          })};
}

double slumped_height(double half_section, double yield_length) {
  return std::cbrt(3 * yield_length * half_section);
}

Oscillation coated_wave(const CoatedLiquid& liquid, double wavelength) {
  const double k = 2 * pi / wavelength;
  const double squared_frequency = liquid.tension * k * k * k / liquid.density;
  const double friction = liquid.viscosity * k * k / liquid.density;
  return follow_root(std::sqrt(squared_frequency), liquid.elasticity, [&](Rate s, double elasticity) {
    // The vortical part's wavenumber into the liquid, over k.
    const Rate inward = std::sqrt(1.0 + s / friction);
    const Rate of_clean =
        std::pow(s + 2 * friction, 2) - 4 * friction * friction * inward + squared_frequency;
    return of_clean +
           elasticity * squared_frequency * (inward + squared_frequency * (inward - 1.0) / (s * s));
  });
}

Oscillation coated_drop(const CoatedLiquid& liquid, double radius) {
  const double stiffness = liquid.tension / (liquid.density * std::pow(radius, 3));
  const double friction = liquid.viscosity / (liquid.density * radius * radius);
  return follow_root(std::sqrt(8 * stiffness), liquid.elasticity, [&](Rate s, double elasticity) {
    // The flow is a potential one, r^2 P2, and a vortical one whose radial function has this logarithmic
    // slope.
    const Rate squared = s / friction;
    Rate tail = 0;
    for (int order = 400; order > 2; --order) tail = squared / (2.0 * order + 1 + tail);
    const Rate slope = 2.0 + tail;
    // For each: the surface's rise of tension, and then the balances of stress across it and along it.
    const Rate potential_pull = -2 * elasticity * stiffness / s;
    const Rate vortical_pull = 6 * elasticity * stiffness * (1.0 - slope) / s;
    const Rate potential_across = s + 4 * friction + 8 * stiffness / s + 2.0 * potential_pull;
    const Rate vortical_across = 12 * friction * (slope - 1.0) + 24 * stiffness / s + 2.0 * vortical_pull;
    const Rate potential_along = 2 * friction - potential_pull;
    const Rate vortical_along = s + 2 * friction * (5.0 - slope) - vortical_pull;
    return potential_across * vortical_along - vortical_across * potential_along;
  });
}

}  // namespace isph::exact
