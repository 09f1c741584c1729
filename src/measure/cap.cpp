#include "isph/measure/cap.hpp"

#include <cmath>
#include <numbers>

namespace isph {
namespace {

/// Bisection: `height_at` must grow with the angle.
template <class Height>
double angle_with_height(double height, const Height& height_at) {
  double low = 0;
  double high = std::numbers::pi;
  for (int halving = 0; halving < 50; ++halving) {
    const double middle = (low + high) / 2;
    (height_at(middle) < height ? low : high) = middle;
  }
  return (low + high) / 2;
}

}  // namespace

Cap spherical_cap(double volume, double angle) {
  const double rise = 2 * std::pow(std::sin(angle / 2), 2);  // height over radius
  const double radius = std::cbrt(3 * volume / (std::numbers::pi * rise * rise * (3 - rise)));
  return {.sphere_radius = radius,
          .height = radius * rise,
          .base_radius = radius * std::sin(angle),
          .centroid_height = radius * rise * (4 - rise) / (4 * (3 - rise))};
}

double cap_angle(double volume, double centroid_height) {
  return angle_with_height(centroid_height,
                           [&](double angle) { return spherical_cap(volume, angle).centroid_height; });
}

double segment_angle(double area, double centroid_height) {
  return angle_with_height(centroid_height, [&](double angle) {
    const double unit_area = angle - std::sin(angle) * std::cos(angle);
    const double unit_height = 2 * std::pow(std::sin(angle), 3) / (3 * unit_area) - std::cos(angle);
    return unit_height * std::sqrt(area / unit_area);
  });
}

double angle_from_outline(double height, double base_radius) { return 2 * std::atan2(height, base_radius); }

}  // namespace isph
