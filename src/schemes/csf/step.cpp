#include "schemes/csf/step.hpp"

#include "isph/space/body_labels.hpp"
#include "schemes/csf/solid_particles.hpp"
#include "schemes/probes.hpp"
#include "schemes/step_limits.hpp"

namespace isph::csf {

Smoothing::Smoothing(const CsfSettings& settings)
    : kernel{2 * settings.smoothing_ratio},
      softening(0.01 * settings.smoothing_ratio),
      normal_threshold(settings.normal_threshold / settings.smoothing_ratio) {
  kernel.for_each_lattice_site([&](const Eigen::Vector3i& site) {
    const double squared = site.squaredNorm();
    full_diagonal += 2 * kernel.slope(std::sqrt(squared)) * squared / (squared + std::pow(softening, 2));
  });
}

namespace {

StepLimit limit_for(const Model& model, double speed, double acceleration) {
  const double h = model.csf.smoothing_ratio;
  return shortest({{std::sqrt(h * h * h / (2 * pi * model.surface_tension)) / 4, "surface tension"},
                   {h * h / (2 * model.viscosity) / 4, "viscosity"},
                   {h / speed / 4, "speed"},
                   {std::sqrt(h / acceleration) / 4, "acceleration"}});
}

double bytes_per_particle(const Model& model) {
  // The list of a block of eight covers a ball about 1.5 spacings wider than the support, at 24 bytes for
  // each entry.
  const double lists = 4 * pi / 3 * std::pow(2 * model.csf.smoothing_ratio + 1.5, 3) * 24 / 8;
  const double fields = 400;
  return (lists + fields) * (model.walls.empty() ? 1 : 1.5);
}

class CsfScheme final : public Scheme {
 public:
  CsfScheme(const Model& model, State& state, StageTimers& timers)
      : model_(model), state_(state), timers_(timers) {}

  void step(double dt) override {
    const Vec3 gravity = model_.gravity(state_.time + dt / 2);
    timers_.time("move", [&] { move_liquid(particles_, model_.walls, particles_.velocity, dt); });
    find_geometry();
    timers_.time("viscosity", [&] {
      predict_velocity(projection_.predicted_velocity, neighbors_, force_, model_.viscosity, gravity, dt);
    });
    timers_.time("pressure",
                 [&] { solve_pressure(projection_, particles_.pressure, neighbors_, sums_, dt); });
    timers_.time("correction", [&] { correct_velocity(projection_, particles_.velocity, neighbors_, dt); });
    // In all, the particles move with the mean of the old and the new velocity.
    timers_.time("move", [&] { move_liquid(particles_, model_.walls, projection_.velocity_change, dt / 2); });
    require_finite(neighbors_.halo(), particles_);
  }

  void prepare() override { find_geometry(); }
  void adopt() override { find_geometry(); }

  void resume() override {
    // The last step found its geometry half way, at positions that are gone, and the next finds its own. That
    // of the listed positions serves until then: finding it at the present ones might sort the particles
    // early.
    neighbors_.restore([&] {
      Scalars& pressure = particles_.pressure;
      const Scalars saved = pressure;  // `measure_support` clears that of dry solids
      find_surface();
      pressure = saved;
    });
    solids_.recall_tiles();
  }

  [[nodiscard]] StepLimit step_limit() const override {
    const Halo& halo = neighbors_.halo();
    const double acceleration = halo.max([&](int a) { return projection_.acceleration[a]; });
    return limit_for(model_, largest_speed(halo, particles_),
                     std::max(acceleration, model_.gravity(state_.time).norm()));
  }

  const Field<std::int32_t>& bodies() override {
    bodies_.label(neighbors_);
    return bodies_.labels();
  }

  [[nodiscard]] std::vector<std::optional<ProbeReading>> read_probes() const override {
    return interpolate_at_probes(model_, particles_, neighbors_.halo());
  }

  [[nodiscard]] std::map<std::string, std::int64_t> iterations() const override {
    return {{projection_.solver.name(), projection_.solver.iterations()}};
  }

 private:
  void find_geometry() {
    timers_.time("neighbors", [&] {
      if (neighbors_.stale()) solids_.update();
      state_.removed += neighbors_.update();
    });
    find_surface();
  }

  void find_surface() {
    timers_.time("support", [&] {
      walls_.find(model_.walls, smoothing_.kernel.support);
      measure_support(sums_, particles_, neighbors_, walls_, smoothing_);
    });
    timers_.time("normals", [&] { find_normals(normals_, neighbors_, sums_, walls_, smoothing_); });
    timers_.time("surface",
                 [&] { find_surface_force(force_, neighbors_, sums_, normals_, model_.surface_tension); });
  }

  const Model& model_;
  State& state_;
  StageTimers& timers_;
  Particles& particles_ = state_.particles;
  const Smoothing smoothing_{model_.csf};
  Neighbors neighbors_{particles_, model_.domain, smoothing_.kernel, smoothing_.softening};
  /// The outer layers close up into a shell, which stands over a smoothing length clear of the rest.
  BodyLabels bodies_{1.5 * model_.csf.smoothing_ratio};
  SolidParticles solids_{particles_, model_, smoothing_.kernel};
  NearWalls walls_{particles_};
  Support sums_{particles_};
  Normals normals_{particles_};
  SurfaceForce force_{particles_};
  Projection projection_{particles_};
};

}  // namespace

SchemeMaker maker() {
  return {[](const Model& model, State& state, StageTimers& timers) -> std::unique_ptr<Scheme> {
            return std::make_unique<CsfScheme>(model, state, timers);
          },
          limit_for, bytes_per_particle};
}

}  // namespace isph::csf
