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

struct WallAtDistance {
  /// Null if none is within reach.
  const Wall* wall;
  double distance;
};
WallAtDistance find_nearest_wall(std::span<const Wall> walls, const Vec3& point, double reach);

/// Each particle's nearest wall. Where none is within the support, the angles are 90 degrees.
struct NearWalls : FieldOwner {
  using FieldOwner::FieldOwner;

  Declared<Scalars> contact_cosine = derived("contact_cosine");
  Declared<Scalars> solid_cosine = derived("solid_cosine");
  /// From the solid to the liquid; zero if there is none. It is the shape's own. The paper's sum over the
  /// solids turns only well past an edge, which then holds a line less firmly.
  Declared<Vectors> normal = derived("wall_normal");
  /// 0 in the first layer, and 1 a support above that.
  Declared<Scalars> blend = derived("wall_blend");

  void find(std::span<const Wall> walls, double support);
};

struct Support : FieldOwner {
  using FieldOwner::FieldOwner;

  Declared<Scalars> shepard = derived("shepard");
  /// Minus the sum of kernel gradients over all. Over the liquid alone the wetted face would count as
  /// surface, and a closed surface is a drop of 180 degrees.
  Declared<Vectors> raw_normal = derived("raw_normal");
  /// The size of that sum, and the Shepard sum: over all, or beside a non-wetting wall over the liquid.
  Declared<Scalars> surface_delta = derived("surface_delta");
  Declared<Scalars> normal_shepard = derived("normal_shepard");
  /// Of the pressure's matrix.
  Declared<Scalars> anchor = derived("anchor");
  Declared<Scalars> inverse_diagonal = derived("inverse_diagonal");
};

/// Also marks the free surface, and sets the solids' velocity.
extern VectorStage<void(Support& sums, Particles& particles, const Neighbors& neighbors,
                        const NearWalls& walls, const Smoothing& smoothing)>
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
                        const NearWalls& walls, const Smoothing& smoothing)>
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

/// By `rate` times `duration`. A particle that meets a wall slides along it, and loses its speed toward it.
void move_liquid(Particles& particles, std::span<const Wall> walls, const Vectors& rate, double duration);

}  // namespace isph::csf
