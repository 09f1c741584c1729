// Moves the particles with the flow and by their shifts, and the markers and pins with the flow alone.

#pragma once

#include "schemes/sharp/flow/flow.hpp"
#include "schemes/sharp/upkeep/shifts.hpp"

namespace isph::sharp {

/// The farthest that a particle moves in a step.
inline constexpr double travel_step = 0.3;

/// `surface` is that of the geometry, and `tension` the case's own number. Collective.
void move_particles(Particles& particles, Surface& surface, const Geometry& geometry, const Flow& flow,
                    Shifts& shifts, const Properties& properties, double tension, double dt);

/// The same with no flow, full corrections and no pins.
void pack_particles(Particles& particles, Surface& surface, const Geometry& geometry, const Flow& flow,
                    Shifts& shifts);

/// Breaks the symmetry of the lattice, which the first strain would otherwise break all at once.
void jitter_particles(Particles& particles, const Domain& domain);

}  // namespace isph::sharp
