#pragma once

#include "isph/linear/krylov.hpp"
#include "isph/neighbors/bodies.hpp"
#include "isph/neighbors/neighbors.hpp"
#include "isph/schemes/scheme.hpp"
#include "schemes/sharp/constants.hpp"
#include "schemes/sharp/kernel_integrals.hpp"
#include "schemes/sharp/pressure_matrix.hpp"
#include "schemes/sharp/solids.hpp"

namespace isph::sharp {

/// A symmetric matrix for each particle. Never read from a neighbour, so it needs no mirror image.
struct SymmetricField {
  Vectors& diagonal;
  Vectors& off_diagonal;
};

/// What the stages of the sharp scheme share, grouped by the stage that writes it. r = x_b - x_a.
struct Workspace {
  Workspace(const Model& physics, State& state);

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
  Solids solids;
  Neighbors neighbors{particles, model.domain, Kernel{support}};
  Bodies bodies;
  KrylovSolver<Vectors> viscosity_solver{"viscosity"};
  PressureMatrix pressure_matrix;
  KrylovSolver<Scalars> density_solver{"density"};
  /// 0 while the particles are packed, before the first step.
  double dt = 0;
  /// Of the particles' present positions, for the case's formulas.
  double time = 0;
  Vec3 gravity = Vec3::Zero();
  /// Positive while the liquid settles.
  double least_viscosity = 0;
  double greatest_tension = model.surface_tension;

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
  /// Negative beyond the support.
  Field<std::int32_t>& nearest_wall = derived<Field<std::int32_t>>("nearest_wall");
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
  Scalars& wetted_share = derived<Scalars>("wetted_share");
  /// `wall_flux` over the wetted part of the wall alone.
  Vectors& wetted_flux = derived<Vectors>("wetted_flux");
  /// The sum of f r over the gas, along the normal, as the particles' own sums imply it.
  Scalars& gas_flux = derived<Scalars>("gas_flux");
  /// Minus the gradient of the density of liquid, gas and solid together.
  Vectors& vacancy = derived<Vectors>("vacancy");
  /// That density less 1.
  Scalars& excess = derived<Scalars>("excess");

  // Friction.
  Scalars& viscosity = derived<Scalars>("viscosity");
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
  /// Sets the next step's viscosity in a shear-thinning liquid. Inlets hand it on after particles have come
  /// and gone.
  Scalars& strain_rate = model.carreau || !model.inlets.empty() ? persistent<Scalars>("strain_rate")
                                                                : derived<Scalars>("strain_rate");
  /// Minus the divergence along the surface: the rate at which the layer above a particle thickens.
  Scalars& thickening_rate = derived<Scalars>("thickening_rate");
  Vectors& shift = derived<Vectors>("shift");
  /// The part of the shift that parts colliding particles, and is always made in full.
  Vectors& separation = derived<Vectors>("separation");

  /// Of the free surface, for each marker. Filled only when a stage needs it.
  Scalars& area = derived<Scalars>("area");

  // Fields that exist only if the case needs them.
  struct MovingWalls {
    /// Of the nearest wall, continued to the particle, so that liquid that turns with it feels no drag.
    Vectors& velocity;
    /// `wetted_flux` times the velocity of the solid and of what its inlets deliver.
    Scalars& inflow;
    /// The share of its volume by which a closed body would have been compressed.
    Scalars& squeeze;
    /// 1 for a particle that no surface was near in the last step.
    Scalars& sealed;
  };
  struct Pins {
    /// From the particle to the place on the wall where its contact line sticks. Zero if it has none.
    Vectors& offset;
    /// The same once it has slipped.
    Vectors& next_offset;
    /// `contact_cosine` is then that of the advancing angle.
    Scalars& receding_cosine;
    /// The angle that a pin asks for while the fit passes through it, and its cosine. It follows the fit's
    /// own, and is zero until it has been set.
    Scalars& angle;
    Scalars& cosine;
    /// That angle less the fit's.
    Scalars& angle_lag;
  };
  struct InletFields {
    /// The inlets' part of `inflow`.
    Scalars& blowing;
    /// The potential of the flow that they drive, for a greatest speed of 1, its gradient and its source.
    Scalars& potential;
    Vectors& gradient;
    Scalars& source;
  };
  struct Thinning {
    Vectors& start_velocity;
    /// The lesser of the viscosity and the one that the liquid would have at the rate of its divergence.
    Scalars& yielding_viscosity;
  };
  std::optional<Thinning> thinning;
  std::optional<MovingWalls> moving;
  std::optional<InletFields> inlets;
  std::optional<Pins> pins;
  /// See ThinFace::barrier.
  Vectors* barrier = nullptr;
  /// The capillary number of the contact line nearby, filtered in time.
  Scalars* line_speed = nullptr;
  Scalars* tension = nullptr;
  Vectors* surface_pull = nullptr;
};

/// The way along a surface, straight toward a wall, that takes a point `drop` nearer to it.
inline Vec3 down_surface(const Vec3& normal, const Vec3& wall_normal, double drop) {
  const Vec3 downhill = normal.dot(wall_normal) * normal - wall_normal;
  return drop / std::max(downhill.squaredNorm(), 0.1) * downhill;
}

double thinned_viscosity(const Carreau& law, double strain_rate);

// Geometry, in order.
void sample_walls(Workspace& work);
void measure_support(Workspace& work);
void find_contacts(Workspace& work);
void fit_surface(Workspace& work);
void extend_to_band(Workspace& work);
void find_tension(Workspace& work);
void integrate_boundaries(Workspace& work);

// Dynamics, in order.
void find_wall_velocities(Workspace& work);
void find_friction(Workspace& work);
void find_surface_pull(Workspace& work);
void find_pressure_gradient(Workspace& work);
void diffuse_momentum(Workspace& work);
/// In its place for a liquid that thins: repeats it until the viscosity suits the flow.
void diffuse_thinning_momentum(Workspace& work);
void find_pressure_source(Workspace& work);
void find_inlet_gradient(Workspace& work);
void find_yielding_viscosity(Workspace& work);
void project(Workspace& work);
void measure_strain(Workspace& work);
void measure_line_speeds(Workspace& work);
void find_shifts(Workspace& work);
void move_particles(Workspace& work);

// For forces.
void measure_areas(Workspace& work);
/// Leaves the viscous force of each particle on its wall in `vector_source`.
void measure_wall_friction(Workspace& work);
/// Needs the areas.
Vec3 marangoni_force(const Workspace& work, int a);

}  // namespace isph::sharp
