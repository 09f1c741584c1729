// Hysteresis. Each particle at the line holds a pin on the wall, and asks its fit to pass through it. The pin
// slips when that would take an angle beyond the advancing or receding one, as an elastic-plastic spring
// does. Since each pin slips by itself, the line moves only once they all do, and the scatter of the fits
// does not narrow the range.

#pragma once

#include <algorithm>
#include <cmath>

#include "schemes/sharp/walls/wall_fields.hpp"

namespace isph::sharp {

struct Pins : FieldOwner {
  using FieldOwner::FieldOwner;

  /// From the particle to the place on the wall where its contact line sticks. Zero if it has none.
  Declared<Vectors> offset = persistent("pin_offset");
  /// The same once it has slipped.
  Declared<Vectors> next_offset = derived("next_pin_offset");
  /// The angle that a pin asks for while the fit passes through it, and its cosine. It follows the fit's own,
  /// and is zero until it has been set.
  Declared<Scalars> angle = persistent("pin_angle");
  Declared<Scalars> cosine = derived("pin_cosine");
  /// That angle less the fit's.
  Declared<Scalars> angle_lag = derived("pin_angle_lag");

  /// A pin that has no angle yet takes its marker's.
  [[nodiscard]] float cosine_for(int a, double marker_cosine) const {
    return angle[a] == 0 ? static_cast<float>(std::clamp(marker_cosine, -1.0, 1.0)) : std::cos(angle[a]);
  }

  void release(int a) {
    angle[a] = 0;
    offset.set(a, Vec3::Zero());
  }

  /// Keeps the pin on its place on `wall` while its particle moves to `point`.
  void follow(int a, const Vec3& point, const Solids& solids, int wall, double viscosity, double dt);
};

}  // namespace isph::sharp
