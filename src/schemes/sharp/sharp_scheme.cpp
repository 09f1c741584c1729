#include "schemes/sharp/sharp_scheme.hpp"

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

}  // namespace

SharpScheme::SharpScheme(const Model& model, State& state, StageTimers& timers)
    : state_(state), timers_(timers), work_(model, state.particles) {}

void SharpScheme::prepare() {
  Particles& particles = work_.particles;
  parallel_for(particles.liquid_count(), [&](int a) {
    particles.position.set(a, particles.position[a] + jitter * jitter_of(particles.id[a]));
  });
  for (int round = 0; round < packing_rounds; ++round) {
    find_geometry();
    timers_.time("shifts", [&] { find_shifts(work_); });
    timers_.time("move", [&] { move_particles(work_); });
  }
  // Over so short a step viscosity plays no part, and the pressure is that of the liquid's release from rest.
  work_.dt = 1e-3 / (1 + work_.model.viscosity);
  find_geometry();
  timers_.time("pressure", [&] { find_first_pressure(); });
}

void SharpScheme::find_first_pressure() {
  Particles& particles = work_.particles;
  const Vec3 gravity = work_.model.gravity(state_.time);
  for (int round = 0; round < 4; ++round) {
    find_pressure_gradient(work_);
    parallel_for(particles.liquid_count(), [&](int a) {
      particles.velocity.set(a, work_.dt * (gravity - work_.pressure_gradient[a]));
    });
    project(work_);
  }
  parallel_for(particles.liquid_count(), [&](int a) { particles.velocity.set(a, Vec3::Zero()); });
}

void SharpScheme::step(double dt) {
  work_.dt = dt;
  work_.gravity = work_.model.gravity(state_.time + dt / 2);
  timers_.time("conservation", [&] { conservation_.record(work_); });
  timers_.time("pressure", [&] { find_pressure_gradient(work_); });
  timers_.time("viscosity", [&] { diffuse_momentum(work_); });
  timers_.time("pressure", [&] { project(work_); });
  timers_.time("strain", [&] { measure_strain(work_); });
  timers_.time("shifts", [&] { find_shifts(work_); });
  timers_.time("move", [&] { move_particles(work_); });
  timers_.time("conservation", [&] { conservation_.restore(work_); });
  require_finite(work_.halo(), work_.particles);
  find_geometry();
}

void SharpScheme::find_geometry() {
  const std::int64_t revision = work_.particles.revision();
  timers_.time("neighbors", [&] { state_.removed += work_.neighbors.update(); });
  // Between two sorts no pair's distance changes by more than the lists' skin.
  if (revision != work_.particles.revision())
    timers_.time("bodies", [&] { work_.bodies.label(work_.neighbors); });
  timers_.time("walls", [&] { sample_walls(work_); });
  timers_.time("support", [&] { measure_support(work_); });
  timers_.time("walls", [&] { find_contacts(work_); });
  timers_.time("fit", [&] { fit_surface(work_); });
  timers_.time("band", [&] { extend_to_band(work_); });
  timers_.time("boundaries", [&] { integrate_boundaries(work_); });
}

StepLimit SharpScheme::step_limit() const {
  return sharp::step_limit(work_.model, largest_speed(work_.halo(), work_.particles),
                           work_.model.gravity(state_.time).norm());
}

std::map<std::string, std::int64_t> SharpScheme::iterations() const {
  return {{work_.viscosity_solver.name(), work_.viscosity_solver.iterations()},
          {work_.pressure_solver.name(), work_.pressure_solver.iterations()},
          {work_.density_solver.name(), work_.density_solver.iterations()}};
}

StepLimit step_limit(const Model& model, double speed, double acceleration) {
  const double inviscid = capillary_step / std::sqrt(model.surface_tension);
  const double viscous = model.surface_tension > 0 ? model.viscosity / model.surface_tension : 0;
  return shortest({{std::min(inviscid + viscous, most_viscous_stretch * inviscid), "surface tension"},
                   {travel_step / speed, "speed"},
                   {travel_step / std::sqrt(acceleration), "acceleration"}});
}

double bytes_per_particle() { return 1800; }

}  // namespace isph::sharp
