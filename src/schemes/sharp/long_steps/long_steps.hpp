// Long steps. While the liquid is all but at rest, its shape is the one that tension and gravity give it, and
// its flow is the one that viscosity and inertia give that shape's motion. Neither changes if tension,
// gravity and the pressure all act with a share s of their strength, the stiffness:
//   du/dt = s (g - grad P) + viscous force.
// But the capillary limit grows as 1 / sqrt(s). The price is that the flow's own pressure deflects the
// surface 1 / s times too far. That deflection is measured, and the step is held to a tolerance for it.

#pragma once

#include "isph/core/archive.hpp"
#include "schemes/sharp/long_steps/rest.hpp"
#include "schemes/sharp/long_steps/stretch.hpp"
#include "schemes/sharp/long_steps/travel.hpp"
#include "schemes/sharp/upkeep/shifts.hpp"

namespace isph::sharp {

/// What is not constant is collective, and so are `longest` and `true_surface_pressure`.
class LongSteps : FieldOwner {
 public:
  LongSteps(const Model& model, State& state, const Geometry& geometry, const Shifts& shifts)
      : FieldOwner(state.particles), model_(model), state_(state), geometry_(geometry), shifts_(shifts) {}

  /// Whether `longest` may be more than the step at full stiffness.
  [[nodiscard]] bool are_open() const { return control_.stretch() > 1; }
  /// The longest step from the present state, up to `most`.
  [[nodiscard]] double longest(double most) const;
  /// Returns the stiffness for this step, and makes the particles' pressure P.
  double begin_step(double dt);
  /// Once the new geometry is found. It makes their pressure the true one again. `recession` is the greatest
  /// speed of evaporation.
  void end_step(double dt, double recession);
  /// To go with that pressure.
  [[nodiscard]] Scalars true_surface_pressure() const;

  void exchange(Archive& archive);

 private:
  [[nodiscard]] double stiff_step() const;
  /// Of the largest body, at the present stiffness.
  [[nodiscard]] double settling_time() const;
  /// In tolerances.
  double measure_error(const Rest& rest, double dt);
  void watch_travel(double dt);

  const Model& model_;
  const State& state_;
  const Geometry& geometry_;
  const Shifts& shifts_;
  /// P less the true pressure.
  Declared<Scalars> pressure_excess_ = persistent("pressure_excess");
  /// The surface's curvature less that at rest, as a running mean.
  Declared<Scalars> excess_curvature_ = inherited("excess_curvature");
  double stiffness_ = 1;
  /// Zero until it has been measured.
  double size_ = 0;
  StretchControl control_;

  // The travel is watched over windows of one settling time.
  Travel travel_;
  bool was_calm_ = false;
  double window_start_ = 0;
  double window_share_ = 0;
  /// How far the surface has evaporated in the window.
  double receded_ = 0;
};

}  // namespace isph::sharp
