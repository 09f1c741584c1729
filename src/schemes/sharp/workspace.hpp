#pragma once

#include "isph/linear/krylov.hpp"
#include "isph/linear/multigrid.hpp"
#include "isph/neighbors/bodies.hpp"
#include "isph/neighbors/neighbors.hpp"
#include "isph/schemes/scheme.hpp"
#include "schemes/sharp/constants.hpp"
#include "schemes/sharp/kernel_integrals.hpp"
#include "schemes/sharp/wall_field.hpp"

namespace isph::sharp {

/// A symmetric matrix for each particle. Never read from a neighbour, so it needs no mirror image.
struct SymmetricField {
  Vectors& diagonal;
  Vectors& off_diagonal;
};

/// What the stages of the sharp scheme share, grouped by the stage that writes it. r = x_b - x_a.
struct Workspace {
  Workspace(const Model& physics, Particles& all_particles) : model(physics), particles(all_particles) {}

  template <class FieldType>
  FieldType& persistent(const char* name) {
    return particles.declare<FieldType>({name, Lifetime::persistent});
  }
  template <class FieldType>
  FieldType& derived(const char* name) {
    return particles.declare<FieldType>({name, Lifetime::derived});
  }
  [[nodiscard]] const Halo& halo() const { return neighbors.halo(); }
  [[nodiscard]] bool packing() const { return dt == 0; }

  const Model& model;
  Particles& particles;
  const KernelIntegrals& integrals = KernelIntegrals::instance();
  WallField walls{model.walls};
  Neighbors neighbors{particles, model.domain, Kernel{support}};
  Bodies bodies;
  KrylovSolver<Vectors> viscosity_solver{"viscosity"};
  KrylovSolver<Scalars> pressure_solver{"pressure"};
  Multigrid multigrid;
  KrylovSolver<Scalars> density_solver{"density"};
  /// 0 while the particles are packed, before the first step.
  double dt = 0;
  Vec3 gravity = Vec3::Zero();

  /// Each particle near the free surface carries a marker on it, at x + marker_depth * marker_normal.
  /// The normal is zero where there is none.
  Scalars& marker_depth = persistent<Scalars>("marker_depth");
  Vectors& marker_normal = persistent<Vectors>("marker_normal");
  /// The rate of the motion that the particles cannot resolve, from the last step.
  Scalars& jostling = persistent<Scalars>("jostling");

  /// Its gradient moves particles from where they are too dense to where they are too sparse.
  Scalars& density_potential = persistent<Scalars>("density_potential");

  // Walls. Beyond the support the distances equal it and the vectors are zero.
  Scalars& wall_distance = derived<Scalars>("wall_distance");
  Vectors& wall_normal = derived<Vectors>("wall_normal");
  Scalars& slip_length = derived<Scalars>("slip_length");
  Scalars& plane_distance = derived<Scalars>("plane_distance");
  Scalars& wall_mass = derived<Scalars>("wall_mass");
  /// The sum of -f r over the solid, which points into the liquid.
  Vectors& wall_flux = derived<Vectors>("wall_flux");

  // Support.
  Scalars& shepard = derived<Scalars>("shepard");
  Scalars& slope_sum = derived<Scalars>("slope_sum");
  /// The sum of v r^4 / 3, with the viscous weight v.
  Scalars& viscous_moment = derived<Scalars>("viscous_moment");
  /// The sum of f r.
  Vectors& first_moment = derived<Vectors>("first_moment");
  /// The sum of f r r^T.
  SymmetricField second_moment{derived<Vectors>("moment_diagonal"), derived<Vectors>("moment_off_diagonal")};
  /// 1 where the liquid is thick enough to hold a surface, 0 in a sheet or thread one particle thick.
  Scalars& resolved = derived<Scalars>("resolved");
  /// From the particle to its marker.
  Vectors& marker_offset = derived<Vectors>("marker_offset");

  // Contact: the wall's tangent plane where the surface through the marker meets it.
  Vectors& contact_normal = derived<Vectors>("contact_normal");
  Scalars& contact_height = derived<Scalars>("contact_height");
  Scalars& contact_cosine = derived<Scalars>("contact_cosine");

  // Fit, for exposed particles. Curvatures are sums of the two principal ones.
  Vectors& fit_normal = derived<Vectors>("fit_normal");
  Scalars& fit_curvature = derived<Scalars>("fit_curvature");
  /// How far the marker stands above the fit.
  Scalars& protrusion = derived<Scalars>("protrusion");

  // Band: all particles within a support of the surface.
  /// The part of the protrusion that the neighbours do not share.
  Scalars& wrinkle = derived<Scalars>("wrinkle");
  Scalars& band = derived<Scalars>("band");
  Scalars& surface_pressure = derived<Scalars>("surface_pressure");

  // Boundary terms.
  /// `wall_flux` over the wetted part of the wall alone.
  Vectors& wetted_flux = derived<Vectors>("wetted_flux");
  /// The sum of f r over the gas, along the normal, as the particles' own sums imply it.
  Scalars& gas_flux = derived<Scalars>("gas_flux");
  /// Minus the gradient of the density of liquid, gas and solid together.
  Vectors& vacancy = derived<Vectors>("vacancy");
  /// That density less 1.
  Scalars& excess = derived<Scalars>("excess");
  /// The viscosity, raised to make up for the pairs that the gas lacks.
  Scalars& pair_viscosity = derived<Scalars>("pair_viscosity");
  /// The particle's mass in the viscous solve: less than 1 beside a wall with no slip.
  Scalars& inertia = derived<Scalars>("inertia");
  Scalars& tangential_drag = derived<Scalars>("tangential_drag");
  Scalars& normal_drag = derived<Scalars>("normal_drag");

  // Momentum and pressure.
  Vectors& pressure_gradient = derived<Vectors>("pressure_gradient");
  Vectors& vector_source = derived<Vectors>("vector_source");
  Scalars& source = derived<Scalars>("source");
  Scalars& anchor = derived<Scalars>("anchor");
  Scalars& inverse_diagonal = derived<Scalars>("inverse_diagonal");
  Scalars& potential = derived<Scalars>("potential");

  // Motion.
  Scalars& strain_rate = derived<Scalars>("strain_rate");
  /// Minus the divergence along the surface: the rate at which the layer above a particle thickens.
  Scalars& thickening_rate = derived<Scalars>("thickening_rate");
  Vectors& shift = derived<Vectors>("shift");
  /// The part of the shift that parts colliding particles, and is always made in full.
  Vectors& separation = derived<Vectors>("separation");
};

// Geometry, in order.
void sample_walls(Workspace& work);
void measure_support(Workspace& work);
void find_contacts(Workspace& work);
void fit_surface(Workspace& work);
void extend_to_band(Workspace& work);
void integrate_boundaries(Workspace& work);

// Dynamics, in order.
void find_pressure_gradient(Workspace& work);
void diffuse_momentum(Workspace& work);
void project(Workspace& work);
void measure_strain(Workspace& work);
void find_shifts(Workspace& work);
void move_particles(Workspace& work);

}  // namespace isph::sharp
