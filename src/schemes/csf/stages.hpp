// The stages of the published scheme and their fields, in the order of a step. Each one's equation is in the
// file of its name. Sums over "all" take in liquid and solids.

#pragma once

#include "isph/linear/krylov.hpp"
#include "isph/schemes/scheme.hpp"
#include "isph/space/neighbors.hpp"

namespace isph::csf {

/// What follows from the case's settings.
struct Smoothing {
  explicit Smoothing(const CsfSettings& settings);

  Kernel kernel;
  /// The 0.01 h in the denominator of the pair term F.
  double softening;
  double normal_threshold;
  /// beta: the pressure equation's diagonal for a particle with full support.
  double full_diagonal = 0;
};

/// The angles of the nearest wall; those of 90 degrees where none is within the support.
struct WallAngles : FieldOwner {
  using FieldOwner::FieldOwner;

  Declared<Scalars> contact_cosine = derived("contact_cosine");
  Declared<Scalars> solid_cosine = derived("solid_cosine");

  void find(std::span<const Wall> walls, double support);
};

struct Support : FieldOwner {
  using FieldOwner::FieldOwner;

  Declared<Scalars> shepard = derived("shepard");
  /// Minus the sum of kernel gradients, and its Shepard sum: over all, or beside a non-wetting wall over the
  /// liquid.
  Declared<Vectors> raw_normal = derived("raw_normal");
  Declared<Scalars> normal_shepard = derived("normal_shepard");
  /// Of the pressure's matrix.
  Declared<Scalars> anchor = derived("anchor");
  Declared<Scalars> inverse_diagonal = derived("inverse_diagonal");
};

/// Also marks the free surface, and sets the solids' velocity.
extern VectorStage<void(Support& sums, Particles& particles, const Neighbors& neighbors,
                        const WallAngles& angles, const Smoothing& smoothing)>
    measure_support;

struct Normals : FieldOwner {
  using FieldOwner::FieldOwner;

  Vectors& normal = particles_.normal;
  /// 1 where the smoothed normal passed the threshold, else 0.
  Declared<Scalars> has_normal = derived("has_normal");
  /// The normal that the selected solids take, and zero away from the contact line of a wetting wall.
  Declared<Vectors> extended_normal = derived("extended_normal");
};

extern VectorStage<void(Normals& normals, const Neighbors& neighbors, const Support& sums,
                        const Vectors& solid_normal, const WallAngles& angles, const Smoothing& smoothing)>
    find_normals;

struct SurfaceForce : FieldOwner {
  using FieldOwner::FieldOwner;

  Scalars& mean_curvature = particles_.curvature;
  Declared<Vectors> acceleration = derived("surface_force");
};

extern VectorStage<void(SurfaceForce& force, const Neighbors& neighbors, const Support& sums,
                        const Normals& normals, double tension)>
    find_surface_force;

struct Projection : FieldOwner {
  using FieldOwner::FieldOwner;

  Declared<Vectors> predicted_velocity = derived("predicted_velocity");
  Declared<Scalars> source = derived("source");
  KrylovSolver<Scalars> solver{"pressure"};
  Declared<Vectors> velocity_change = derived("velocity_change");
  /// The magnitude in the last step, which limits the next.
  Declared<Scalars> acceleration = persistent("acceleration");
};

extern VectorStage<void(Vectors& predicted, const Neighbors& neighbors, const SurfaceForce& force,
                        double viscosity, const Vec3& gravity, double dt)>
    predict_velocity;
extern VectorStage<void(Projection& projection, Scalars& pressure, const Neighbors& neighbors,
                        const Support& sums, double dt)>
    solve_pressure;
extern VectorStage<void(Projection& projection, Vectors& velocity, const Neighbors& neighbors, double dt)>
    correct_velocity;

}  // namespace isph::csf
