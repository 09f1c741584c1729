#pragma once

#include <span>

#include "schemes/sharp/effects/inlets/disc.hpp"
#include "schemes/sharp/flow/flow.hpp"

namespace isph::sharp {

/// Makes the flow carry just what the inlets deliver. The divergence is exact for linear fields but conserves
/// no volume, and where a plug meets a wall with no slip it gains several per cent, which vary from step to
/// step. For any psi that is zero on the free surface, an incompressible flow has
///   -sum u . grad psi = the inflow through inlets and walls, weighted by psi there.
/// With psi the potential of the inlets' own flow, that is the very motion that such an error would drive.
class Meter : FieldOwner {
 public:
  using FieldOwner::FieldOwner;

  /// Before the pressure is solved for: the inlets blow harder or softer by what it takes for that to hold.
  void correct_source(const Geometry& geometry, const Properties& properties, std::span<const Disc> discs,
                      Projection& projection, double dt);

  /// Afterwards: adds the potential flow that the solve, which stops early, has left out.
  void correct_flow(const Geometry& geometry, const Properties& properties, std::span<const Disc> discs,
                    double dt);

 private:
  /// The flow through a disc times the mean potential on it.
  [[nodiscard]] double weighted_delivery(const Halo& halo, const Disc& disc) const;
  /// What the present velocities lack of the right side.
  [[nodiscard]] double shortfall(const Geometry& geometry, const Properties& properties,
                                 std::span<const Disc> discs) const;

  /// psi for a greatest speed of 1, its gradient and its source.
  Declared<Scalars> potential_ = inherited("inlet_potential");
  Declared<Vectors> gradient_ = derived("inlet_gradient");
  Declared<Scalars> source_ = derived("inlet_source");
  /// The share of the corrections that is made in this step.
  double trust_ = 0;
};

}  // namespace isph::sharp
