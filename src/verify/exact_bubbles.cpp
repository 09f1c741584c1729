#include <cmath>

#include "isph/verify/exact.hpp"

namespace isph::exact {

double bubble_frequency(const Case::Liquid& liquid, const Gas& gas, double radius, double outer_radius) {
  const double ratio = radius / outer_radius;
  const double laplace = laplace_pressure(liquid, radius);
  const double stiffness =
      3 * gas.exponent * (gas.pressure + laplace * (1 + ratio)) - laplace * (1 + std::pow(ratio, 4));
  return std::sqrt(stiffness / (liquid.density * radius * radius * (1 - ratio)));
}

// The unknowns are the radius and the flux F = R^2 R', for which the flow's potential is -F / r.
double collapse_time(const Case::Liquid& liquid, const Gas& gas, const Bubble& start, double radius) {
  const double shell = std::pow(start.outer_radius, 3) - std::pow(start.radius, 3);
  const auto rates = [&](const Eigen::Vector2d& state) {
    const double inner = state[0];
    const double flux = state[1];
    const double outer = std::cbrt(shell + std::pow(inner, 3));
    const auto across = [&](int power) { return std::pow(inner, -power) - std::pow(outer, -power); };
    const double drive = start.gas_pressure * std::pow(start.radius / inner, 3 * gas.exponent) -
                         gas.pressure - laplace_pressure(liquid, inner) - laplace_pressure(liquid, outer) -
                         4 * liquid.viscosity * flux * across(3);
    return Eigen::Vector2d(flux / (inner * inner),
                           (drive / liquid.density + flux * flux / 2 * across(4)) / across(1));
  };
  const double step = 1e-4 * start.radius *
                      std::sqrt(liquid.density / (gas.pressure + laplace_pressure(liquid, start.radius)));
  Eigen::Vector2d state(start.radius, 0);
  for (int steps = 0; state[1] <= 0; ++steps) {
    const Eigen::Vector2d change = step * rates(state + step / 2 * rates(state));
    if (state[0] + change[0] <= radius) return step * (steps + (radius - state[0]) / change[0]);
    state += change;
  }
  return NAN;
}

}  // namespace isph::exact
