#include "isph/physics/line_law.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace isph {
namespace {

// S. F. Kistler, "Hydrodynamics of wetting", in Wettability (Marcel Dekker, 1993).
constexpr double hoffman_gain = 5.16;
constexpr double hoffman_power = 0.706;
constexpr double hoffman_saturation = 1.31;
constexpr double hoffman_saturation_power = 0.99;

double hoffman_cosine(double capillary_number) {
  const double reduced =
      capillary_number / (1 + hoffman_saturation * std::pow(capillary_number, hoffman_saturation_power));
  return 1 - 2 * std::tanh(hoffman_gain * std::pow(reduced, hoffman_power));
}

double kistler_cosine(double resting_cosine, double capillary_number) {
  const double reduced = std::pow(std::atanh((1 - resting_cosine) / 2) / hoffman_gain, 1 / hoffman_power);
  // The fit never reaches the last degrees before 180.
  if (hoffman_saturation * reduced >= 1) return resting_cosine;
  // The inverse, by way of the saturation's power being nearly 1.
  double shift = reduced / (1 - hoffman_saturation * reduced);
  for (int round = 0; round < 3; ++round)
    shift = reduced * (1 + hoffman_saturation * std::pow(shift, hoffman_saturation_power));
  return resting_cosine + hoffman_cosine(std::max(shift + capillary_number, 0.0)) - hoffman_cosine(shift);
}

}  // namespace

double LineLaw::moving_cosine(double resting_cosine, double capillary_number, double length) const {
  if (kind == Kind::constant || capillary_number == 0) return resting_cosine;
  if (kind == Kind::friction) return std::clamp(resting_cosine - capillary_number, -1.0, 1.0);
  if (kind == Kind::kistler) return std::clamp(kistler_cosine(resting_cosine, capillary_number), -1.0, 1.0);
  const double angle = std::acos(resting_cosine);
  const double cubed =
      angle * angle * angle + 9 * capillary_number * std::max(0.0, std::log(length / microscopic_length));
  return std::cos(std::clamp(std::cbrt(cubed), 0.0, std::numbers::pi));
}

}  // namespace isph
