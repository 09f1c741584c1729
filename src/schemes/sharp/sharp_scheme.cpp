#include "schemes/sharp/sharp_scheme.hpp"

#include "schemes/probes.hpp"
#include "schemes/sharp/loads.hpp"
#include "schemes/sharp/seal.hpp"
#include "schemes/step_limits.hpp"

namespace isph::sharp {
namespace {

/// A point of [-1, 1]^3 that looks random and depends only on the id.
Vec3 jitter_of(std::int64_t id) {
  auto bits = static_cast<std::uint64_t>(id);
  Vec3 point;
  for (int axis = 0; axis < 3; ++axis) {
    for (int round = 0; round < 3; ++round) bits = ((bits ^ bits >> 31) + 1) * 0x9e3779b97f4a7c15;
    point[axis] = static_cast<double>(bits >> 11) * 0x1p-52 - 1;
  }
  return point;
}

/// A resumed run knows the time only to within rounding of the unbroken one's, and a formula may jump there.
double rounded_time(double time) {
  int exponent = 0;
  const double fraction = std::frexp(time, &exponent);
  return std::ldexp(std::round(fraction * 0x1p32), exponent - 32);
}

StepLimit limit_for(double tension, double viscosity, double speed, double acceleration) {
  const double inviscid = capillary_step / std::sqrt(tension);
  const double viscous = tension > 0 ? viscosity / tension : 0;
  return shortest({{std::min(inviscid + viscous, most_viscous_stretch * inviscid), "surface tension"},
                   {travel_step / speed, "speed"},
                   {travel_step / std::sqrt(acceleration), "acceleration"}});
}

double least_viscosity(const Model& model) {
  return model.carreau && model.carreau->index < 1 ? std::min(model.carreau->infinite_shear, model.viscosity)
                                                   : model.viscosity;
}

}  // namespace

SharpScheme::SharpScheme(const Model& model, State& state, StageTimers& timers)
    : state_(state),
      timers_(timers),
      work_(model, state),
      inlets_(work_, state),
      meter_(work_, inlets_.discs()),
      room_(work_, state) {}

void SharpScheme::prepare() {
  Particles& particles = work_.particles;
  parallel_for(particles.liquid_count(), [&](int a) {
    particles.position.set(a, particles.position[a] + jitter * jitter_of(particles.id[a]));
  });
  for (int round = 0; round < packing_rounds; ++round) {
    find_geometry(state_.time, true);
    timers_.time("shifts", [&] { find_shifts(work_); });
    timers_.time("move", [&] { move_particles(work_); });
  }
  // Over so short a step viscosity plays no part, and the pressure is that of the liquid's release from rest.
  work_.dt = 1e-3 / (1 + work_.model.viscosity);
  find_geometry(state_.time);
  // The walls' own start is impulsive, and left to the first step.
  find_wall_velocities(work_);
  find_friction(work_);
  timers_.time("pressure", [&] { find_first_pressure(); });
}

void SharpScheme::resume() {
  work_.solids.place();
  inlets_.place();
  work_.neighbors.restore([&] {
    sample_walls(work_);
    work_.bodies.label(work_.neighbors);
  });
  find_geometry(state_.time);
}

void SharpScheme::adopt() {
  work_.solids.place();
  inlets_.place();
  find_geometry(state_.time);
}

std::vector<WallLoad> SharpScheme::wall_loads() {
  if (work_.model.walls.empty()) return {};
  find_wall_conditions(state_.time);
  return find_wall_loads(work_);
}

std::vector<std::optional<ProbeReading>> SharpScheme::read_probes() const {
  return interpolate_at_probes(with_walls_in_place(work_.model, state_), work_.particles, work_.halo());
}

void SharpScheme::find_first_pressure() {
  Particles& particles = work_.particles;
  const Vec3 gravity = work_.model.gravity(state_.time);
  for (int round = 0; round < 4; ++round) {
    find_pressure_gradient(work_);
    parallel_for(particles.liquid_count(), [&](int a) {
      particles.velocity.set(a, work_.dt * (gravity - work_.pressure_gradient[a]));
    });
    find_pressure_source(work_);
    project(work_);
  }
  parallel_for(particles.liquid_count(), [&](int a) { particles.velocity.set(a, Vec3::Zero()); });
}

void SharpScheme::step(double dt) {
  const double elapsed = state_.settling_viscosity > 0 ? 0 : dt;
  work_.dt = dt;
  work_.gravity = work_.model.gravity(state_.time + elapsed / 2);
  timers_.time("conservation", [&] { conservation_.record(work_); });
  timers_.time("walls", [&] { find_wall_conditions(state_.time + elapsed / 2); });
  timers_.time("tension", [&] { find_surface_pull(work_); });
  timers_.time("pressure", [&] { find_pressure_gradient(work_); });
  timers_.time("viscosity",
               [&] { work_.thinning ? diffuse_thinning_momentum(work_) : diffuse_momentum(work_); });
  timers_.time("pressure", [&] { find_pressure_source(work_); });
  timers_.time("room", [&] { room_.require_constant_volumes(inlets_); });
  timers_.time("inlets", [&] { meter_.correct_source(); });
  timers_.time("pressure", [&] { project(work_); });
  timers_.time("inlets", [&] { meter_.correct_flow(); });
  timers_.time("pressure",
               [&] { work_.pressure_matrix.remove_closed_means(work_, work_.particles.pressure); });
  timers_.time("inlets", [&] { inlets_.carry_films(); });
  timers_.time("room", [&] { room_.require_no_cavitation(); });
  timers_.time("strain", [&] { measure_strain(work_); });
  timers_.time("walls", [&] { measure_line_speeds(work_); });
  timers_.time("shifts", [&] { find_shifts(work_); });
  work_.solids.advance(elapsed);
  inlets_.place();
  timers_.time("move", [&] { move_particles(work_); });
  timers_.time("conservation", [&] { conservation_.restore(work_); });
  require_finite(work_.halo(), work_.particles);
  timers_.time("inlets", [&] { inlets_.deliver(dt); });
  find_geometry(state_.time + elapsed);
  timers_.time("room", [&] { room_.require_open_gaps(); });
}

void SharpScheme::find_wall_conditions(double time) {
  work_.least_viscosity = state_.settling_viscosity;
  if (state_.settling_viscosity > 0) {
    work_.solids.stop();
  } else {
    work_.solids.set_velocities(time);
  }
  find_wall_velocities(work_);
  inlets_.blow(time);
  find_friction(work_);
}

void SharpScheme::find_geometry(double time, bool is_fresh_lattice) {
  work_.time = rounded_time(time);
  const std::int64_t revision = work_.particles.revision();
  timers_.time("neighbors", [&] { state_.removed += work_.neighbors.update(); });
  timers_.time("walls", [&] { sample_walls(work_); });
  // Between two sorts no pair's distance changes by more than the lists' skin, but a thin wall may part it.
  if (revision != work_.particles.revision() || (work_.barrier != nullptr && work_.solids.any_moves()))
    timers_.time("bodies", [&] { work_.bodies.label(work_.neighbors); });
  timers_.time("support", [&] {
    measure_support(work_);
    seal_gaps(work_, inlets_.discs(), is_fresh_lattice);
  });
  timers_.time("walls", [&] {
    find_contacts(work_);
    inlets_.wet_discs();
  });
  timers_.time("fit", [&] { fit_surface(work_); });
  timers_.time("band", [&] { extend_to_band(work_); });
  timers_.time("tension", [&] { find_tension(work_); });
  timers_.time("boundaries", [&] { integrate_boundaries(work_); });
}

double SharpScheme::greatest_wall_speed(double time) const {
  double speed = 0;
  for (int wall = 0; wall < std::ssize(work_.model.walls); ++wall) {
    const std::optional<Motion>& motion = work_.model.walls[wall].motion;
    if (!motion || state_.settling_viscosity > 0) continue;
    const Vec3 velocity = motion->velocity(time);
    const Vec3 spin = motion->angular_velocity(time);
    if (!(velocity + spin).allFinite()) continue;  // the step names the wall
    speed = std::max(speed, velocity.norm());
    if (spin.isZero(0)) continue;
    speed = std::max(speed, work_.halo().max([&](int a) {
      const Vec3 point = work_.particles.position[a];
      const bool near = work_.solids.distance(wall, point, 2 * support) < 2 * support;
      return near ? (velocity + spin.cross(work_.solids.arm(wall, point))).norm() : 0;
    }));
  }
  return speed;
}

StepLimit SharpScheme::step_limit() const {
  const double viscosity = std::max(least_viscosity(work_.model), state_.settling_viscosity);
  const double acceleration = work_.model.gravity(state_.time).norm();
  double speed = largest_speed(work_.halo(), work_.particles);
  StepLimit limit = limit_for(work_.greatest_tension, viscosity, speed, acceleration);
  if (!work_.moving) return limit;
  // Walls and inlets may gather speed within the step.
  for (const double ahead : {0.0, 0.5, 1.0}) {
    const double time = state_.time + ahead * std::min(limit.step, longest_look_ahead);
    speed = std::max({speed, greatest_wall_speed(time), inlets_.greatest_speed(time)});
    limit = limit_for(work_.greatest_tension, viscosity, speed, acceleration);
  }
  return limit;
}

std::map<std::string, std::int64_t> SharpScheme::iterations() const {
  return {{work_.viscosity_solver.name(), work_.viscosity_solver.iterations()},
          {work_.pressure_matrix.solver().name(), work_.pressure_matrix.solver().iterations()},
          {work_.density_solver.name(), work_.density_solver.iterations()}};
}

StepLimit step_limit(const Model& model, double speed, double acceleration) {
  return limit_for(model.surface_tension, least_viscosity(model), speed, acceleration);
}

double bytes_per_particle() { return 1800; }

}  // namespace isph::sharp
