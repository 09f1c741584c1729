// The projection, in increments. With the damping t, w = u* + t dt grad p, the wetted walls' flux g_w, the
// gas's G and the first moment g,
//   Lap p  = sum 2 f (p_a - p_b) + K (p_a - p on the surface) - 2 (g_w - g - G n) . grad p,
//   source = -(div w - dt tr(J(w)^2) / 2 + 2 g_w . (w at the wall - dt s / 2) - 2 inflow) / dt - t Lap p,
//   sum 2 f (q_a - q_b) + K q_a = source,      u = u* - dt grad q,      p += q + 1.5 nu dt source.
// For a linear pressure the two terms with t cancel, so liquid at rest under gravity is an exact solution. t
// and the last term, after Cahouet and Chabard, keep the step right when nu dt is large. The
// term with J makes the velocity free of divergence half way through the step, as second order in time needs.
// s does the same at a wall: it is the acceleration with which liquid follows one that curves or turns.
// In a long step, the dt that turns a pressure into a velocity is times the stiffness.

#pragma once

#include "schemes/sharp/flow/pressure_matrix.hpp"
#include "schemes/sharp/properties.hpp"

namespace isph::sharp {

struct Projection : FieldOwner {
  using FieldOwner::FieldOwner;

  Declared<Vectors> pressure_gradient = derived("pressure_gradient");
  /// w.
  Declared<Vectors> damped_velocity = derived("damped_velocity");
  Declared<Scalars> source = derived("pressure_source");
  /// q.
  Declared<Scalars> increment = derived("pressure_increment");
  PressureMatrix matrix{particles_};
  /// The viscosity with which a particle resists a change of pressure, if that is less than its own.
  Property<Scalars> yielding_viscosity = derived("yielding_viscosity");
  /// The values of q on the free surface and on the openings of reservoirs.
  Property<Scalars> surface_increment = derived("surface_increment");
  Property<Scalars> opening_increment = derived("opening_increment");
  /// Effects add them for one solve.
  Unknowns unknowns;

  /// Finds q, and the unknowns.
  void solve(const Geometry& geometry);

 private:
  /// With what is known of the boundaries' increments.
  Property<Scalars> full_source_ = derived("full_pressure_source");
};

/// Sets the source and the matrix's entries, and starts q from zero.
extern VectorStage<void(Projection& projection, const Neighbors& neighbors, const WallFields& walls,
                        const Surface& surface, const Properties& properties, double dt)>
    find_pressure_source;

/// Once q has been solved for.
extern VectorStage<void(Vectors& velocity, Scalars& pressure, const Projection& projection,
                        const Neighbors& neighbors, const Surface& surface, const Properties& properties,
                        double dt)>
    apply_pressure;

}  // namespace isph::sharp
