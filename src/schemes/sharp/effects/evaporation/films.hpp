// A pinned drop ends as a film that is thinner than a particle. Particles would draw that up into beads,
// which dry late and leave their solute in the wrong place. So such a body keeps its shape and all its
// particles, and these dry together where they are.

#pragma once

#include "schemes/sharp/effect.hpp"

namespace isph::sharp {

/// Sets `is_film` to 1 on the particles of such bodies and to 0 on the rest. It stops their surfaces
/// receding, and shares their drying out by what each particle has left. Collective.
void dry_films_in_place(const Geometry& geometry, Properties& properties, Scalars& is_film);

}  // namespace isph::sharp
