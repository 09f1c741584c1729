#pragma once

#include <vector>

#include "isph/core/particles.hpp"
#include "isph/physics/model.hpp"

namespace isph::sharp {

/// Where a pocket of gas touches a wall that moves.
struct DryFace {
  int pocket;
  int wall;
  /// The integral of the wall's normal, and of its moment about the wall's centre.
  Screw area;
  double pressure;
};

/// The temperature or a concentration.
struct CarriedField {
  const Carried* law;
  Scalars* value;
  /// Its rise for each unit of the way to the surface.
  const Scalars* slope;
};

/// The laws and boundary values that the stages obey. They are those of a plain liquid between walls at rest,
/// until an effect makes one vary. Effects meet only here.
struct Properties : FieldOwner {
  Properties(Particles& particles, const Model& model) : FieldOwner(particles) {
    tension.uniform = static_cast<float>(model.surface_tension);
    greatest_tension = model.surface_tension;
  }

  /// Of the surface above each particle.
  Property<Scalars> tension = derived("tension");
  /// What it would be without surfactant. It varies only if there is some, and something else acts too.
  Property<Scalars> clean_tension = derived("clean_tension");
  /// It limits the step.
  double greatest_tension;
  /// The share of their strength with which tension, gravity and the pressure act. It is under 1 in a long
  /// step.
  double stiffness = 1;
  /// On each particle's part of the free surface, along it.
  Property<Vectors> surface_pull = derived("surface_pull");

  /// 1 where the gas above a particle is trapped, and that gas's pressure.
  Property<Scalars> trapped = derived("trapped");
  Property<Scalars> gas_pressure = derived("gas_pressure");
  std::vector<DryFace> dry_faces;

  /// What a dynamic angle adds to the pull on each particle's part of the contact line, and the heat that it
  /// makes. They are estimates for the books: it is the fits that exert the pull.
  Property<Vectors> line_friction = derived("line_friction");
  Property<Scalars> line_dissipation = derived("line_dissipation");

  Property<Scalars> viscosity = derived("viscosity");
  /// No law may go below this. It is positive while the liquid settles.
  double least_viscosity = 0;

  /// Of liquid that its yield stress holds still: the velocity with which it would creep, which carries its
  /// stress.
  Property<Vectors> creep = persistent("creep");

  // Effects add to these four, which start each step as zeros.

  /// Of the nearest wall, continued to the particle, so that liquid that turns with it feels no drag.
  Property<Vectors> wall_velocity = derived("wall_velocity");
  /// How that wall's turning accelerates the liquid on it.
  Property<Vectors> wall_turning = derived("wall_turning");
  /// The wetted walls' flux times the velocity of the solid and of what passes through it.
  Property<Scalars> inflow = derived("wall_inflow");
  /// The part of that which passes through.
  Property<Scalars> blowing = derived("blowing");

  /// The volume that passes into each body in a unit of time; exactly zero if as much leaves. Empty if
  /// nothing passes, or no body is closed.
  std::vector<double> body_inflows;
  /// The volume that inlets of a given rate deliver in a unit of time.
  double delivery = 0;
  /// 1 for a particle that no surface was near in the last step.
  Property<Scalars> sealed = inherited("sealed");

  std::vector<CarriedField> carried;
  /// Of surfactant, on the surface above each particle,
  Property<Scalars> coverage{{particles_, {"coverage", Lifetime::persistent, dimension::coverage, true}}};
  /// as the tension feels it,
  Property<Scalars> felt_coverage = derived("felt_coverage");
  /// and for each unit of its volume.
  Property<Scalars> surfactant_amount = persistent("surfactant_amount");

  /// The speed at which evaporation moves the surface above each particle inward,
  Property<Scalars> recession = derived("recession");
  double greatest_recession = 0;
  /// and the share of the particle's volume that it takes in a unit of time.
  Property<Scalars> drying = derived("drying");
  /// The flux for each unit of the vapour's excess, if that diffuses.
  Property<Scalars> vapour_transfer = inherited("vapour_transfer");
  /// 1 for a particle that is about to go. Its volume is what no other could take over.
  Property<Scalars> is_gone = persistent("is_gone");

  [[nodiscard]] LocalState state_above(int a, double height) const {
    LocalState state{};
    for (const CarriedField& field : carried)
      state.at(field.law->slot) = std::max((*field.value)[a] + height * (*field.slope)[a], 0.0);
    return state;
  }
  [[nodiscard]] LocalState state_at(int a) const { return state_above(a, 0); }

  /// Call it before the effects set them for a step.
  void reset(const Model& model, double least) {
    least_viscosity = least;
    viscosity.uniform = static_cast<float>(std::max(model.viscosity, least));
    const int count = particles_.liquid_count();
    wall_velocity.make_uniform(count);
    wall_turning.make_uniform(count);
    inflow.make_uniform(count);
    blowing.make_uniform(count);
    body_inflows.clear();
    delivery = 0;
  }
};

}  // namespace isph::sharp
