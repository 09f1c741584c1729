#include <cmath>

#include "isph/verify/exact.hpp"
#include "verify/bisect.hpp"

namespace isph::exact {
namespace {

/// In capillary lengths: how deep a ring lies from which the surface rises outward by this angle, to the
/// level of the bath. From too deep the surface turns down before it gets there, and else it passes through.
double depth_of_ring(double ring, double angle) {
  const auto excess = [&](double depth) {
    const auto rates = [](const Vec3& at) {
      return Vec3(std::cos(at[2]), std::sin(at[2]), at[1] - std::sin(at[2]) / at[0]);
    };
    Vec3 at(ring, -depth, std::abs(angle));
    while (at[1] < 0 && at[2] > 0) {
      const double step = 5e-3 * std::min(at[0], 1.0);
      at += step * rates(at + step / 2 * rates(at));
    }
    return at[1] < 0 ? 1 : -1;
  };
  return std::copysign(bisect(0, 2, excess), angle);
}

}  // namespace

double floating_height(const Case::Liquid& liquid, double gravity, double radius, double density,
                       double angle, bool is_cylinder) {
  // Lengths are in radii. `line` is the angle from the body's lowest point to its contact line.
  const double length = std::sqrt(liquid.surface_tension / (liquid.density * gravity)) / radius;
  const auto depth = [&](double line) {
    const double rise = line + angle - pi;
    return length * (is_cylinder ? 2 * std::sin(rise / 2) : depth_of_ring(std::sin(line) / length, rise));
  };
  const auto net_lift = [&](double line) {
    const double sine = std::sin(line);
    const double cap = 1 - std::cos(line);
    const double pull = 2 * length * length * std::sin(line + angle - pi);
    const double lift = is_cylinder ? (pull + line - std::sin(2 * line) / 2 + 2 * sine * depth(line)) / pi
                                    : (3 * sine * (pull + sine * depth(line)) + cap * cap * (3 - cap)) / 4;
    return lift - density / liquid.density;
  };
  // The first balance from below is the stable one.
  constexpr int trials = 60;
  for (int trial = 2; trial < trials; ++trial) {
    if (net_lift(pi * trial / trials) < 0) continue;
    const double line = bisect(pi * (trial - 1) / trials, pi * trial / trials, net_lift);
    return radius * (std::cos(line) - depth(line));
  }
  return NAN;
}

double settling_speed(const Case::Liquid& liquid, double gravity, double radius, double density,
                      double bore) {
  const double k = radius / bore;
  const double hindrance =
      (1 - 0.75857 * std::pow(k, 5)) /
      (1 - 2.1050 * k + 2.0865 * std::pow(k, 3) - 1.7068 * std::pow(k, 5) + 0.72603 * std::pow(k, 6));
  return 2 * (density - liquid.density) * gravity * radius * radius / (9 * liquid.viscosity * hindrance);
}

}  // namespace isph::exact
