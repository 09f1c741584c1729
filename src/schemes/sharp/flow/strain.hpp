#pragma once

#include "schemes/sharp/surface/surface.hpp"

namespace isph::sharp {

struct Strain : FieldOwner {
  using FieldOwner::FieldOwner;

  /// The norm of the velocity's symmetric gradient.
  Declared<Scalars> rate = derived("strain_rate");
  /// Minus the divergence along the surface: the rate at which the layer above a particle thickens.
  Declared<Scalars> thickening_rate = derived("thickening_rate");
  /// The rate of the motion that a linear velocity cannot describe. It vanishes in smooth flow.
  Declared<Scalars> unresolved_rate = persistent("jostling");

  /// What the velocity changes by along the particle's whole shift. It fades toward the surface, where the
  /// gradient is one-sided and this would feed energy into thin films.
  Declared<Vectors> shift_change = derived("shift_change");

  /// For an effect that reads `rate` in the next step.
  void keep_rate() { rate.info = inherited("strain_rate").info; }
};

/// Sets `shift_change` only if there is a `shift`.
extern VectorStage<void(Strain& strain, const Neighbors& neighbors, const Surface& surface,
                        const Vectors& velocity, const Vectors* shift)>
    measure_strain;

/// By how much the viscous pairs resist the present strain more than they do the mean of all strains, as a
/// share. It is 0 near a wall or the surface, where pairs are missing and are made up for.
extern VectorStage<void(Scalars& excess, const Neighbors& neighbors, const WallFields& walls,
                        const Surface& surface, const Vectors& velocity)>
    measure_pair_excess;

}  // namespace isph::sharp
