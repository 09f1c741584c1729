#pragma once

#include <span>

#include "schemes/sharp/inlets/inlets.hpp"

namespace isph::sharp {

/// Makes the flow carry just what the inlets deliver. The divergence is exact for linear fields but conserves
/// no volume, and where a plug meets a wall with no slip it gains several per cent, which vary from step to
/// step. For any psi that is zero on the free surface, an incompressible flow has
///   -sum u . grad psi = the inflow through inlets and walls, weighted by psi there.
/// With psi the potential of the inlets' own flow, that is the very motion that such an error would drive.
class Meter {
 public:
  /// The discs must outlive this.
  Meter(Workspace& work, std::span<const Disc> discs) : work_(work), discs_(discs) {}

  /// Between `find_pressure_source` and `project`: the inlets blow harder or softer by what it takes for that
  /// to hold.
  void correct_source();
  /// After `project`: adds the potential flow that its solve, which stops early, has left out.
  void correct_flow();

 private:
  void find_potential();
  /// What the present velocities lack of the right side.
  [[nodiscard]] double shortfall() const;

  Workspace& work_;
  std::span<const Disc> discs_;
  const Disc* fastest_ = nullptr;
  /// The share of the corrections that is made in this step.
  double trust_ = 0;
};

}  // namespace isph::sharp
