// The shifts that keep the particles evenly spread inside the surface.

#pragma once

#include "isph/linear/krylov.hpp"
#include "schemes/sharp/properties.hpp"
#include "schemes/sharp/surface/surface.hpp"

namespace isph::sharp {

struct Shifts : FieldOwner {
  using FieldOwner::FieldOwner;

  /// A step makes a share of this, by its pace.
  Declared<Vectors> shift = derived("shift");
  /// That share, once the particles have moved.
  Declared<Scalars> share = derived("shift_share");
  /// Parts colliding particles, and is always made in full.
  Declared<Vectors> separation = derived("separation");

  /// The full shifts that strain has earned and that are yet to be made.
  Declared<Scalars> debt = persistent("shift_debt");

  /// Its gradient moves particles from where they are too dense to where they are too sparse.
  Declared<Scalars> density_potential = inherited("density_potential");
  Declared<Scalars> screening = derived("density_screening");
  Declared<Scalars> inverse_diagonal = derived("density_inverse_diagonal");
  /// In a section: each point's diameter over that in three dimensions. It is 0 away from the section, since
  /// a particle can give way only within it.
  Property<Scalars> girth = derived("girth");
  KrylovSolver<Scalars> solver{"density"};
};

/// For the particles as the flow will have left them after `dt`.
extern VectorStage<void(Shifts& shifts, const Neighbors& neighbors, const WallFields& walls,
                        const Surface& surface, const Property<Scalars>& blowing, double dt)>
    find_shifts;

}  // namespace isph::sharp
