// Viscosity. Implicit, and along the line of each pair, which conserves angular momentum and leaves the free
// surface without shear. With the acceleration a of gravity, the last pressure and the surface's pull,
//   m u* + dt sum_b 5 (nu_a + nu_b) s v r (r . (u*_a - u*_b)) + dt D (u* - u_wall) = m (u + dt a).
// The weight v is f without the usual 1 / r^2, with which layers of particles slide 5% too easily.
// The pairs that the gas lacks are made up for by those of the same direction, so that each kind of strain
// meets the right stress: s = 1 + max(-r . G_a, 0) + max(r . G_b, 0), with the gas's flux G along the normal.
// viscosity.cpp finds nu, D and m, and viscosity.lanes.cpp solves. It does not limit the step.

#pragma once

#include "isph/linear/krylov.hpp"
#include "isph/space/neighbors.hpp"
#include "schemes/sharp/flow/strain.hpp"
#include "schemes/sharp/properties.hpp"

namespace isph::sharp {

/// The factor of the pair force in three dimensions, for the sum of two viscosities.
inline constexpr double pair_force_factor = 5;

struct Viscosity : FieldOwner {
  using FieldOwner::FieldOwner;

  /// nu: the viscosity, raised for the pairs that s does not make up for, as in a sheet.
  Declared<Scalars> pair_viscosity = derived("pair_viscosity");
  /// G.
  Declared<Vectors> gas_side = derived("viscous_gas_side");
  /// D: the drag of the wall, along it and across it.
  Declared<Scalars> tangential_drag = derived("tangential_drag");
  Declared<Scalars> normal_drag = derived("normal_drag");
  /// m: the particle's mass in the solve, which is less than 1 beside a wall with no slip.
  Declared<Scalars> inertia = derived("inertia");

  /// If it varies, the viscosity of the layer between a particle and its wall, for sliding.
  Property<Scalars> wall_viscosity = derived("wall_viscosity");
  /// With a reservoir: the normal of the wall that drags, and that of the opening times the root of its own
  /// drag, which is along it.
  Property<Vectors> drag_normal = derived("drag_normal");
  Property<Vectors> opening_drag = derived("opening_drag");
  /// Optional: adds to the matrix's product what comes of walls that give way.
  std::function<void(const Vectors& velocity, Vectors& product)> add_yielding;

  /// What viscosity gave in the last step, from which the next solve starts.
  Declared<Vectors> acceleration = persistent("viscous_acceleration");
  Declared<Vectors> right_hand_side = derived("viscous_source");
  Declared<Scalars> inverse_diagonal = derived("viscous_inverse_diagonal");
  KrylovSolver<Vectors> solver{"viscosity"};

  void find_coefficients(const Solids& solids, const WallFields& walls, const Surface& surface,
                         const Strain& strain, const Property<Scalars>& viscosity);
  /// D times a velocity, without an opening's part.
  [[nodiscard]] Vec3 wall_drag(const WallFields& walls, int a, const Vec3& velocity) const {
    const Vec3 normal = drag_normal.field() != nullptr ? drag_normal[a] : walls.normal[a];
    return tangential_drag[a] * velocity +
           (normal_drag[a] - tangential_drag[a]) * velocity.dot(normal) * normal;
  }
};

/// Replaces u by u*.
extern VectorStage<void(Viscosity& viscosity, Vectors& velocity, Neighbors& neighbors,
                        const WallFields& walls, const Support& sums, const Properties& properties,
                        const Vectors& pressure_gradient, const Property<Vectors>& sliding,
                        const Vec3& gravity, double dt)>
    diffuse_momentum;

/// The viscous force of each particle on its nearest wall. `friction` must have room for the liquid.
extern VectorStage<void(Vectors& friction, Viscosity& viscosity, const Vectors& velocity,
                        Neighbors& neighbors, const WallFields& walls, const Properties& properties)>
    measure_wall_friction;

}  // namespace isph::sharp
