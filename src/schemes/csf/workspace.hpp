#pragma once

#include "isph/linear/krylov.hpp"
#include "isph/neighbors/neighbors.hpp"
#include "isph/schemes/scheme.hpp"

namespace isph::csf {

/// Liquid whose Shepard sum is at most this belongs to the free surface.
inline constexpr double surface_shepard = 0.95;
/// Solids whose Shepard sum over the liquid exceeds this take part in the pressure equation.
inline constexpr double wall_shepard = 1e-3;
/// The 0.01 h in the denominator of the pair term F, in units of h.
inline constexpr double softening = 0.01;

/// What the stages of the published scheme share. Sums over "all" take in liquid and solids.
struct Workspace {
  Workspace(const Model& physics, Particles& all_particles);

  template <class FieldType>
  FieldType& derived(const char* name) {
    return particles.declare<FieldType>({name, Lifetime::derived});
  }

  const Model& model;
  Particles& particles;
  const double smoothing_length = model.csf.smoothing_ratio;
  const double normal_threshold = model.csf.normal_threshold / smoothing_length;
  const Kernel kernel{2 * smoothing_length};
  /// beta: the pressure equation's diagonal for a particle with full support.
  double full_diagonal = 0;
  Neighbors neighbors{particles, model.domain, kernel, softening* smoothing_length};
  KrylovSolver<Scalars> pressure_solver{"pressure"};
  double dt = 0;
  Vec3 gravity = Vec3::Zero();

  /// The magnitude in the last step, which limits the next.
  Scalars& acceleration = particles.declare<Scalars>({"acceleration", Lifetime::persistent});
  /// Of solids: minus the sum of kernel gradients over the solids, which points out of the wall.
  Vectors& solid_normal = particles.declare<Vectors>({"solid_normal", Lifetime::persistent});

  /// The angles of the nearest wall; those of 90 degrees where none is within the support.
  Scalars& contact_cosine = derived<Scalars>("contact_cosine");
  Scalars& solid_cosine = derived<Scalars>("solid_cosine");

  Scalars& shepard = derived<Scalars>("shepard");
  /// Minus the sum of kernel gradients, and its Shepard sum: over all, or beside a non-wetting wall over the
  /// liquid.
  Vectors& raw_normal = derived<Vectors>("raw_normal");
  Scalars& normal_shepard = derived<Scalars>("normal_shepard");
  /// 1 where the smoothed normal passed the threshold, else 0.
  Scalars& has_normal = derived<Scalars>("has_normal");
  /// The normal that the selected solids take, and zero away from the contact line of a wetting wall.
  Vectors& extended_normal = derived<Vectors>("extended_normal");
  Vectors& surface_force = derived<Vectors>("surface_force");
  Vectors& predicted_velocity = derived<Vectors>("predicted_velocity");

  Scalars& anchor = derived<Scalars>("anchor");
  Scalars& inverse_diagonal = derived<Scalars>("inverse_diagonal");
  Scalars& source = derived<Scalars>("source");
  Vectors& velocity_change = derived<Vectors>("velocity_change");
};

// The stages, in the order of a step.
void find_wall_angles(Workspace& work);
void measure_support(Workspace& work);
void find_normals(Workspace& work);
void find_surface_force(Workspace& work);
void predict_velocity(Workspace& work);
void solve_pressure(Workspace& work);
void correct_velocity(Workspace& work);

}  // namespace isph::csf
