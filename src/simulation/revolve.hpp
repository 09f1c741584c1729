// From the rings of an axisymmetric run to the particles of a three-dimensional one.
#pragma once

#include <cstdint>

#include "isph/core/particles.hpp"

namespace isph {

/// Replaces each particle from `first` on by as many round its ring as its volume asks for, within the
/// domain's mirror planes through the axis. Their ids run from 0. Collective.
void revolve_rings(Particles& particles, int first, const Scalars& volume, const Domain& domain);

/// The share of a ring that those mirror planes leave.
double share_of_ring(const Domain& domain);

}  // namespace isph
