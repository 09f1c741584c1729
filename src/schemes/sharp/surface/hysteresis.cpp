#include "schemes/sharp/surface/hysteresis.hpp"

namespace isph::sharp {
namespace {

/// A pin's angle follows the fit's at this rate times the viscosity. The faster, the sooner a line that has
/// given under a change of load comes back. From about 0.5 that feeds waves faster than the wall's drag damps
/// them.
constexpr double pin_angle_rate = 0.2;
/// Zero stands for none.
constexpr double least_pin_angle = 1e-6;

}  // namespace

void Pins::follow(int a, const Vec3& point, const Solids& solids, int wall, double viscosity, double dt) {
  if (next_offset[a].isZero(0)) return release(a);
  const bool is_new = angle[a] == 0;
  const double no_slip = layer_depth / (layer_depth + solids[wall].slip_length);
  const double share = is_new ? 1 : std::min(1.0, pin_angle_rate * no_slip * viscosity * dt);
  const double lag = 2 * std::asin(angle_lag[a] / 2);
  const double before = is_new ? std::acos(cosine[a]) : angle[a];
  angle[a] = static_cast<float>(std::clamp(before - share * lag, least_pin_angle, pi));
  const Vec3 pin = particles_.position[a] + next_offset[a];
  offset.set(a, pin + dt * solids.velocity(wall, pin) - point);
}

}  // namespace isph::sharp
