// Gas and walls have no particles. This is the share of each particle's sums that falls to them, where they
// meet in a wedge at the contact line.

#pragma once

#include "schemes/sharp/surface/band.hpp"

namespace isph::sharp {

struct Boundaries : FieldOwner {
  using FieldOwner::FieldOwner;

  /// The share of the walls' flux that comes from their wetted part, and that flux.
  Declared<Scalars> wetted_share = derived("wetted_share");
  Declared<Vectors> wetted_flux = derived("wetted_flux");
  /// What that flux has beyond its share, at the edge of a convex wall. It belongs to the nearest wall, and
  /// varies if any wall moves.
  Property<Vectors> edge_flux = derived("edge_flux");
  /// The sum of f r over the gas, along the normal, as the particles' own sums imply it.
  Declared<Scalars> gas_flux = derived("gas_flux");
  /// The density of liquid, gas and solid together, less 1,
  Declared<Scalars> density_excess = derived("density_excess");
  /// and minus its gradient.
  Declared<Vectors> density_descent = derived("density_descent");

  void integrate(const WallFields& walls, const Support& sums, const Band& band);
};

}  // namespace isph::sharp
