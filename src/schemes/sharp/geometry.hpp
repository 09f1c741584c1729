#pragma once

#include "isph/space/body_labels.hpp"
#include "schemes/sharp/surface/closed_bodies.hpp"
#include "schemes/sharp/surface/surface.hpp"

namespace isph::sharp {

/// All that follows from where the particles, their markers and the walls are. It is found at the end of a
/// step.
struct Geometry {
  Geometry(const Model& model, State& state)
      : particles(state.particles),
        solids(model, state),
        neighbors(state.particles, model.domain, Kernel{support}),
        walls(state.particles, solids),
        surface(state.particles, solids),
        closed(state.particles, bodies) {}

  [[nodiscard]] const Halo& halo() const { return neighbors.halo(); }
  [[nodiscard]] const Domain& domain() const { return halo().domain(); }

  const Particles& particles;
  /// For the case's formulas.
  double time = 0;
  /// The liquid has just been laid on the lattice, and its first step has not begun.
  bool is_packing = false;
  Solids solids;
  Neighbors neighbors;
  BodyLabels bodies;
  WallFields walls;
  Surface surface;
  ClosedBodies closed;
};

}  // namespace isph::sharp
