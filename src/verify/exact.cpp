#include "isph/verify/exact.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

#include "verify/bisect.hpp"

namespace isph::exact {
namespace {

using Complex = std::complex<double>;

/// J(order + 1, q) / J(order, q), by its continued fraction: the library has no Bessel functions of a complex
/// argument.
Complex bessel_ratio(double order, Complex q) {
  Complex ratio = 0;
  for (int depth = 60 + static_cast<int>(std::abs(q)); depth >= 0; --depth) {
    ratio = 1.0 / (2 * (order + 1 + depth) / q - ratio);
  }
  return ratio;
}

// With q^2 = s R^2 / nu for a motion exp(-s t), and Q the Bessel ratio, Reid's relation for mode 2 is
// s^2 - 2 b s + omega0^2 = 0, where b = nu / R^2 (2 + d (q - 4 Q) / (q - 2 Q)) in d = 3 dimensions. In two
// it has the same form.
Oscillation slowest_oscillation(const Case::Liquid& liquid, double radius, double dimensions) {
  const double squared_frequency =
      2 * (dimensions + 1) * liquid.surface_tension / (liquid.density * std::pow(radius, 3));
  const double diffusion_rate = liquid.viscosity / (liquid.density * radius * radius);
  if (diffusion_rate == 0) return {std::sqrt(squared_frequency), 0};
  Complex damping = (2 + dimensions) * diffusion_rate;  // Lamb's limit
  Complex s;
  for (int pass = 0; pass < 500; ++pass) {
    const Complex root = std::sqrt(damping * damping - squared_frequency);
    // Of two real roots the slower; of a complex pair, always the same one.
    const bool oscillates = std::abs(root.imag()) > std::abs(root.real());
    s = squared_frequency / (damping + (oscillates && root.imag() < 0 ? -root : root));
    const Complex q = std::sqrt(s / diffusion_rate);
    const Complex ratio = bessel_ratio(1 + dimensions / 2, q);
    damping = (damping + diffusion_rate * (2.0 + dimensions * (q - 4.0 * ratio) / (q - 2.0 * ratio))) / 2.0;
  }
  return {std::abs(s.imag()) > 1e-9 * s.real() ? std::abs(s.imag()) : 0, s.real()};
}

/// The radius, the depth below the apex, the slope's angle and the volume above, along the meridian.
using Meridian = Eigen::Vector4d;

/// Follows the meridian by Runge-Kutta steps for as long as `beyond_end` is negative. `weight` is density g /
/// tension.
template <class BeyondEnd>
std::vector<Meridian> follow_meridian(double apex_curvature, double weight, double step,
                                      const BeyondEnd& beyond_end) {
  const auto rate = [&](const Meridian& at) -> Meridian {
    const double sine = std::sin(at[2]);
    const double hoop = at[0] > 0 ? sine / at[0] : apex_curvature;
    return {std::cos(at[2]), sine, 2 * apex_curvature + weight * at[1] - hoop, pi * at[0] * at[0] * sine};
  };
  const auto advanced = [&](const Meridian& from, double length) -> Meridian {
    const Meridian a = rate(from);
    const Meridian b = rate(from + length / 2 * a);
    const Meridian c = rate(from + length / 2 * b);
    return from + length / 6 * (a + 2 * b + 2 * c + rate(from + length * c));
  };
  std::vector<Meridian> points{Meridian::Zero()};
  while (beyond_end(points.back()) < 0) points.push_back(advanced(points.back(), step));
  const Meridian before = points[points.size() - 2];
  points.back() =
      advanced(before, bisect(0, step, [&](double length) { return beyond_end(advanced(before, length)); }));
  return points;
}

/// The volume and first moment of the part above `plane` of a ball centred at height `center`.
Eigen::Vector2d ball_above(double radius, double center, double plane) {
  const double rise = center + radius - plane;
  const double volume = pi * rise * rise * (3 * radius - rise) / 3;
  return {volume, volume * center + pi * std::pow(rise * (2 * radius - rise), 2) / 4};
}

}  // namespace

double ball_radius(double volume) { return std::cbrt(3 * volume / (4 * pi)); }

double laplace_pressure(const Case::Liquid& liquid, double radius) {
  return 2 * liquid.surface_tension / radius;
}

double poiseuille_speed(const Case::Liquid& liquid, double gap, double acceleration, double distance,
                        double time) {
  const double diffusivity = liquid.viscosity / liquid.density;
  double shape = distance * (gap - distance) / 2;
  for (int mode = 1; mode < 2000; mode += 2) {
    const double wavenumber = mode * pi / gap;
    const double remaining = std::exp(-diffusivity * wavenumber * wavenumber * time);
    if (remaining < 1e-16) break;
    shape -= 4 / (gap * std::pow(wavenumber, 3)) * std::sin(wavenumber * distance) * remaining;
  }
  return acceleration / diffusivity * shape;
}

Oscillation drop_oscillation(const Case::Liquid& liquid, double radius) {
  return slowest_oscillation(liquid, radius, 3);
}

Oscillation cylinder_oscillation(const Case::Liquid& liquid, double radius) {
  return slowest_oscillation(liquid, radius, 2);
}

double thread_growth_rate(const Case::Liquid& liquid, double radius, double wavelength) {
  const double unit = std::sqrt(liquid.surface_tension / (liquid.density * std::pow(radius, 3)));
  const double ohnesorge = liquid.viscosity / (liquid.density * radius * radius * unit);
  const double k = 2 * pi * radius / wavelength;
  const auto quotient = [](double x) {  // I1 / I0, by its asymptotic series where they would overflow
    return x < 500 ? std::cyl_bessel_i(1, x) / std::cyl_bessel_i(0, x) : 1 - 1 / (2 * x) - 1 / (8 * x * x);
  };
  const double drive = k * (1 - k * k) * quotient(k);
  if (ohnesorge == 0) return unit * std::sqrt(drive);
  // The dispersion relation, divided by the rate to remove its root at zero.
  const auto imbalance = [&](double rate) {
    const double l = std::sqrt(k * k + rate / ohnesorge);
    const double sum = k * k + l * l;
    const double shear = 1 - quotient(k) / k - 2 * k * l / sum * quotient(k) * (1 / quotient(l) - 1 / l);
    return rate + 2 * ohnesorge * k * k * shear - drive / (ohnesorge * sum);
  };
  return unit * bisect(0, std::sqrt(drive), imbalance);
}

Profile sessile_profile(const Case::Liquid& liquid, double volume, double angle, double gravity) {
  const double weight = liquid.density * gravity / liquid.surface_tension;
  const double size = ball_radius(volume);
  const double step = std::min(size, 1 / std::sqrt(weight)) / 400;
  const auto meridian = [&](double log_curvature) {
    return follow_meridian(std::exp(log_curvature) / size, weight, step,
                           [&](const Meridian& at) { return at[2] - angle; });
  };
  // No drop is more curved at its apex than the ball, and a flatter apex holds more.
  const auto shortfall = [&](double log_curvature) { return volume - meridian(log_curvature).back()[3]; };
  double flattest = -1;
  while (shortfall(flattest) > 0) flattest -= 1;
  const std::vector<Meridian> points = meridian(bisect(flattest, flattest + 1, shortfall));

  Profile profile;
  for (const Meridian& point : points) {
    profile.radius.push_back(point[0]);
    profile.height.push_back(points.back()[1] - point[1]);
  }
  return profile;
}

Pendant pendant_drop(const Case::Liquid& liquid, double apex_radius, double needle_radius, double gravity) {
  const auto past_needle = [&](const Meridian& at) { return at[2] < pi / 2 ? -1 : needle_radius - at[0]; };
  const std::vector<Meridian> points = follow_meridian(
      1 / apex_radius, -liquid.density * gravity / liquid.surface_tension, apex_radius / 2000, past_needle);
  Pendant drop{{}, points.back()[3]};
  for (const Meridian& point : points) {
    drop.profile.radius.push_back(point[0]);
    drop.profile.height.push_back(point[1] - points.back()[1]);
  }
  return drop;
}

double angle_on_ball(double ball_radius, double volume, double centroid_distance) {
  // The drop is the part of one ball that lies outside another.
  const auto drop = [&](double radius, double angle) -> Eigen::Vector2d {
    const double center = std::hypot(ball_radius - radius * std::cos(angle), radius * std::sin(angle));
    const double rim = ball_radius * (ball_radius - radius * std::cos(angle)) / center;
    return ball_above(radius, center, rim) - ball_above(ball_radius, 0, rim);
  };
  const double widest = ball_radius + exact::ball_radius(volume);
  return bisect(0, pi, [&](double angle) {
    const double radius = bisect(0, widest, [&](double trial) { return drop(trial, angle)[0] - volume; });
    return drop(radius, angle)[1] / volume - centroid_distance;
  });
}

}  // namespace isph::exact
