// Hysteresis. Each particle at the line holds a pin on the wall, and asks its fit to pass through it. The pin
// slips when that would take an angle beyond the advancing or receding one, as an elastic-plastic spring
// does. Since each pin slips by itself, the line moves only once they all do, and the scatter of the fits
// does not narrow the range.

#pragma once

#include "schemes/sharp/walls/wall_fields.hpp"

namespace isph::sharp {

struct Pins : FieldOwner {
  using FieldOwner::FieldOwner;

  /// From the particle to the place on the wall where its contact line sticks. Zero if it has none.
  Declared<Vectors> offset = persistent("pin_offset");
  /// The same once it has slipped.
  Declared<Vectors> next_offset = derived("next_pin_offset");

  void release(int a) { offset.set(a, Vec3::Zero()); }

  /// Keeps the pin on its place on `wall` while its particle moves to `point`.
  void follow(int a, const Vec3& point, const Solids& solids, int wall, double dt) {
    if (next_offset[a].isZero(0)) return release(a);
    const Vec3 pin = particles_.position[a] + next_offset[a];
    offset.set(a, pin + dt * solids.velocity(wall, pin) - point);
  }
};

}  // namespace isph::sharp
