#include "isph/core/curve.hpp"

#include <algorithm>
#include <cmath>

namespace isph {

double Curve::at(double argument) const {
  if (std::isnan(argument)) return argument;
  const auto next = std::ranges::upper_bound(arguments, argument) - arguments.begin();
  if (next == 0) return values.front();
  if (next == std::ssize(arguments)) return values.back();
  // From the end that is nearer to zero, so that a small argument keeps its digits.
  const auto base = std::abs(arguments[next]) < std::abs(arguments[next - 1]) ? next : next - 1;
  return values[base] + (argument - arguments[base]) *
                            ((values[next] - values[next - 1]) / (arguments[next] - arguments[next - 1]));
}

std::vector<double> Curve::landmarks() const {
  constexpr std::ptrdiff_t stretches = 32;
  std::vector<double> found{arguments.front(), arguments.back()};
  const std::ptrdiff_t length = std::ssize(values) / stretches + 1;
  for (std::ptrdiff_t first = 0; first < std::ssize(values); first += length) {
    const auto [least, most] = std::minmax_element(
        values.begin() + first, values.begin() + std::min(first + length, std::ssize(values)));
    found.insert(found.end(), {arguments[least - values.begin()], arguments[most - values.begin()]});
  }
  return found;
}

}  // namespace isph
