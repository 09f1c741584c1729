#include "schemes/sharp/step.hpp"

#include "schemes/probes.hpp"
#include "schemes/sharp/effect.hpp"
#include "schemes/sharp/long_steps/long_steps.hpp"
#include "schemes/sharp/upkeep/fill_shape.hpp"
#include "schemes/sharp/upkeep/move.hpp"
#include "schemes/sharp/upkeep/rings.hpp"
#include "schemes/sharp/walls/loads.hpp"
#include "schemes/step_limits.hpp"

namespace isph::sharp {
namespace {

/// Enough to smooth the lattice's staircase, and to spread the particles under the new surface.
constexpr int packing_rounds = 40;
/// The first pressure is that of release from rest. It takes so many projections, over a step so short,
/// beside the viscous time of a spacing, that viscosity plays no part.
constexpr int first_pressure_rounds = 4;
constexpr double first_pressure_step = 1e-3;
/// How far ahead the effects' speeds are looked up if nothing else limits the step.
constexpr double longest_look_ahead = 10;
/// Measured, and rounded up. About half is the neighbour lists.
constexpr double bytes_per_particle = 2100;

/// A resumed run knows the time only to within rounding of the unbroken one's, and a formula may jump there.
double rounded_time(double time) {
  int exponent = 0;
  const double fraction = std::frexp(time, &exponent);
  return std::ldexp(std::round(fraction * 0x1p32), exponent - 32);
}

StepLimit limit_for(double tension, double viscosity, double speed, double acceleration) {
  return shortest({{SurfaceTension::longest_step(tension, viscosity), "surface tension"},
                   {travel_step / speed, "speed"},
                   {travel_step / std::sqrt(acceleration), "acceleration"}});
}

class SharpScheme final : public Scheme {
 public:
  SharpScheme(const Model& model, State& state, StageTimers& timers)
      : model_(model), state_(state), timers_(timers) {}

  void step(double dt) override {
    const bool is_held = state_.settling.has_value();
    const double elapsed = is_held ? 0 : dt;
    const Step step{dt, state_.time + elapsed / 2, is_held};
    const Vec3 gravity = model_.gravity(step.time);
    properties_.stiffness = long_steps_.begin_step(dt);

    timers_.time("conservation", [&] { flow_.conservation.record(geometry_, properties_.trapped); });
    set_properties(step);
    timers_.time("pressure", [&] { find_pressure_gradient(); });
    timers_.time("conservation",
                 [&] { flow_.sliding.balance(geometry_, properties_, flow_.projection.pressure_gradient); });
    timers_.time("viscosity", [&] { diffuse(gravity, step); });
    project(step);
    each_effect(&Effect::correct_flow, properties_, step);
    geometry_.closed.remove_means(particles_.pressure);
    timers_.time("shifts",
                 [&] { find_shifts(shifts_, neighbors_, walls_, surface_, properties_.blowing, dt); });
    timers_.time("strain", [&] {
      measure_strain(flow_.strain, neighbors_, surface_, particles_.velocity, &shifts_.shift);
    });
    each_effect(&Effect::advance, properties_, flow_, step);
    timers_.time("strain", [&] {
      flow_.dissipation.add_step(geometry_, properties_, flow_.viscosity, flow_.strain, elapsed);
    });
    timers_.time("conservation", [&] { flow_.sliding.record(geometry_); });
    timers_.time("move", [&] { move(dt); });
    timers_.time("conservation", [&] {
      flow_.sliding.restore(geometry_);
      flow_.conservation.restore(particles_, geometry_, properties_.stiffness * gravity, dt);
    });
    require_finite(geometry_.halo(), particles_);
    renew(step);
    is_as_laid_ = false;
    find_geometry(state_.time + elapsed);
    each_effect(&Effect::check);
    timers_.time("long steps", [&] { long_steps_.end_step(dt, properties_.greatest_recession); });
  }

  void prepare() override {
    const Step held{first_pressure_step / (1 + model_.viscosity), state_.time, true, true};
    jitter_particles(particles_, model_.domain);
    geometry_.is_packing = is_as_laid_ = true;
    for (int round = 0; round < packing_rounds; ++round) {
      find_geometry(state_.time);
      timers_.time("shifts",
                   [&] { find_shifts(shifts_, neighbors_, walls_, surface_, properties_.blowing, 0); });
      timers_.time("move", [&] {
        aim_at_fill(geometry_, model_);
        pack_particles(particles_, surface_, geometry_, flow_, shifts_);
      });
      renew(held);
    }
    geometry_.is_packing = false;
    find_geometry(state_.time);
    find_first_pressure(held);  // the walls' own start is impulsive, and left to the first step
  }

  void resume() override {
    geometry_.solids.place();
    neighbors_.restore([&] {
      sample_walls(walls_, geometry_.solids, neighbors_);
      geometry_.bodies.label(neighbors_);
    });
    find_geometry(state_.time);
  }

  void adopt() override {
    geometry_.solids.place();
    find_geometry(state_.time);
  }

  [[nodiscard]] StepLimit step_limit() const override {
    const double viscosity = std::max(model_.least_viscosity(), settling_viscosity());
    const double acceleration = model_.gravity(state_.time).norm();
    double speed = largest_speed(geometry_.halo(), particles_);
    StepLimit limit = limit_for(properties_.greatest_tension, viscosity, speed, acceleration);
    const auto with_effects = [&](StepLimit least) {
      for (const auto& effect : effects_) least = shortest({least, effect->step_limit()});
      return least;
    };
    if (state_.settling) return with_effects(limit);
    // Walls and inlets may gather speed within the step.
    for (const double ahead : {0.0, 0.5, 1.0}) {
      const double time = state_.time + ahead * std::min(limit.step, longest_look_ahead);
      for (const auto& effect : effects_) speed = std::max(speed, effect->greatest_speed(geometry_, time));
      limit = limit_for(properties_.greatest_tension, viscosity, speed, acceleration);
    }
    return with_effects(limit);
  }

  [[nodiscard]] double long_step(double longest) const override {
    for (const auto& effect : effects_) longest = std::min(longest, effect->longest_long_step());
    if (!long_steps_.are_open() || longest == 0) return 0;
    double speed = largest_speed(geometry_.halo(), particles_);
    for (const auto& effect : effects_)
      speed = std::max(speed, effect->greatest_speed(geometry_, state_.time));
    return long_steps_.longest(std::min(longest, travel_step / speed));
  }

  const Field<std::int32_t>& bodies() override { return geometry_.bodies.labels(); }

  std::vector<WallLoad> wall_loads() override {
    if (model_.walls.empty()) return {};
    const Step now{0, state_.time, state_.settling.has_value()};
    properties_.reset(model_, settling_viscosity());
    for (const auto& effect : effects_) effect->set_properties(geometry_, properties_, now);
    find_viscous_coefficients();
    const Scalars on_surface = long_steps_.true_surface_pressure();
    find_gradient(flow_.projection.pressure_gradient, neighbors_, surface_, particles_.pressure, &on_surface);
    return find_wall_loads(geometry_, flow_, properties_);
  }

  [[nodiscard]] std::vector<Pocket> pockets() const override {
    std::vector<Pocket> found;
    for (const auto& effect : effects_) effect->add_pockets(geometry_, found);
    return found;
  }

  [[nodiscard]] std::vector<Deposit> deposits() const override {
    std::vector<Deposit> found;
    for (const auto& effect : effects_) effect->add_deposits(found);
    return found;
  }

  [[nodiscard]] std::vector<std::optional<ProbeReading>> read_probes() const override {
    return interpolate_at_probes(with_walls_in_place(model_, state_), particles_, geometry_.halo());
  }

  [[nodiscard]] double momentum_correction() const override { return flow_.conservation.correction(); }

  [[nodiscard]] std::optional<double> viscous_dissipation() const override {
    return flow_.dissipation.total();
  }

  void exchange(Archive& archive) override {
    archive("is_as_laid", is_as_laid_);
    flow_.dissipation.exchange(archive);
    long_steps_.exchange(archive);
    for (const auto& effect : effects_) effect->exchange(archive);
  }

  void record(Recorder& recorder) const override {
    for (const auto& effect : effects_) effect->record(recorder);
  }

  [[nodiscard]] std::vector<std::string> shortfalls() const override {
    std::vector<std::string> sentences;
    for (const auto& effect : effects_) effect->add_shortfalls(sentences);
    return sentences;
  }

  [[nodiscard]] std::map<std::string, std::int64_t> iterations() const override {
    const auto entry = [](const auto& solver) { return std::pair(solver.name(), solver.iterations()); };
    return {entry(flow_.viscosity.solver), entry(flow_.projection.matrix.solver), entry(shifts_.solver)};
  }

 private:
  void find_geometry(double time) {
    geometry_.time = rounded_time(time);
    const std::int64_t revision = particles_.revision();
    timers_.time("neighbors", [&] { state_.removed += neighbors_.update(); });
    timers_.time("walls", [&] { sample_walls(walls_, geometry_.solids, neighbors_); });
    // Between two sorts no pair's distance changes by more than the lists' skin, but a thin wall may part it.
    if (revision != particles_.revision() ||
        (walls_.barrier.field() != nullptr && geometry_.solids.any_moves()))
      timers_.time("bodies", [&] { geometry_.bodies.label(neighbors_); });

    Support& sums = surface_.sums;
    Markers& markers = surface_.markers;
    Contacts& contacts = surface_.contacts;
    Pins* const pins = surface_.pins.get();
    Fit& fit = surface_.fit;
    Band& band = surface_.band;
    timers_.time("support", [&] { measure_support(sums, markers, neighbors_, walls_); });
    each_effect(&Effect::set_exposure, properties_, surface_);
    timers_.time("walls", [&] {
      find_contacts(contacts, neighbors_, geometry_.solids, walls_, markers, geometry_.time);
    });
    each_effect(&Effect::set_angles, contacts);
    timers_.time("fit", [&] {
      fit_surface(fit, pins, neighbors_, walls_, sums.exposure, markers, contacts, !is_as_laid_);
    });
    timers_.time("band", [&] {
      surface_.imbalance.find_resting_slope(geometry_.bodies, walls_, model_, flow_.sliding.acceleration,
                                            geometry_.time);
      measure_imbalance(surface_.imbalance, neighbors_, sums.exposure, markers, fit);
      extend_to_band(band, neighbors_, walls_, sums, markers, fit, surface_.imbalance);
    });
    each_effect(&Effect::set_tension, properties_);
    timers_.time("tension",
                 [&] { surface_.tension.find_pressure(properties_.tension, band.mean_curvature); });
    timers_.time("boundaries", [&] { surface_.boundaries.integrate(walls_, sums, band); });
    each_effect(&Effect::set_boundaries, properties_, surface_);
    timers_.time("boundaries", [&] { geometry_.closed.find(surface_); });
  }

  void set_properties(const Step& step) {
    properties_.reset(model_, settling_viscosity());
    each_effect(&Effect::set_properties, properties_, step);
  }

  void find_pressure_gradient() {
    find_gradient(flow_.projection.pressure_gradient, neighbors_, surface_, particles_.pressure,
                  &surface_.tension.pressure);
  }

  void find_viscous_coefficients() {
    flow_.viscosity.find_coefficients(geometry_.solids, walls_, surface_, flow_.strain,
                                      properties_.viscosity);
  }

  void diffuse(const Vec3& gravity, const Step& step) {
    const auto revises = [&](const auto& effect) {
      return effect->revise_properties(geometry_, properties_, flow_);
    };
    do {
      find_viscous_coefficients();
      for (const auto& effect : effects_) effect->before_drag(geometry_, properties_, flow_, step);
      diffuse_momentum(flow_.viscosity, particles_.velocity, neighbors_, walls_, surface_.sums, properties_,
                       flow_.projection.pressure_gradient, flow_.sliding.acceleration, gravity, step.dt);
    } while (std::ranges::any_of(effects_, revises));
    for (const auto& effect : effects_) effect->after_drag(geometry_, properties_, flow_, step);
  }

  void project(const Step& step) {
    Projection& projection = flow_.projection;
    timers_.time("pressure", [&] {
      find_pressure_source(projection, neighbors_, walls_, surface_, properties_, step.dt);
      projection.matrix.update(geometry_);
      projection.unknowns.clear();
    });
    each_effect(&Effect::add_constraints, properties_, projection, step);
    timers_.time("pressure", [&] { projection.solve(geometry_); });
    each_effect(&Effect::take_increment, properties_, projection, step);
    timers_.time("pressure", [&] {
      apply_pressure(particles_.velocity, particles_.pressure, projection, neighbors_, surface_, properties_,
                     step.dt);
    });
  }

  void move(double dt) {
    move_particles(particles_, surface_, geometry_, flow_, shifts_, properties_,
                   properties_.stiffness * model_.surface_tension, dt);
  }

  void renew(const Step& step) {
    timers_.time("rings", [&] { rings_.plan(geometry_, flow_, shifts_); });
    each_effect(&Effect::plan_renewal);
    each_effect(&Effect::renew, step);
    timers_.time("rings", [&] { rings_.renew(geometry_); });
  }

  void find_first_pressure(const Step& step) {
    set_properties(step);
    const Vec3 gravity = model_.gravity(step.time);
    for (int round = 0; round < first_pressure_rounds; ++round) {
      find_pressure_gradient();
      parallel_for(particles_.liquid_count(), [&](int a) {
        particles_.velocity.set(a, step.dt * (gravity - flow_.projection.pressure_gradient[a]));
      });
      each_effect(&Effect::before_drag, properties_, flow_, step);
      project(step);
    }
    each_effect(&Effect::end_trial, step);
    parallel_for(particles_.liquid_count(), [&](int a) { particles_.velocity.set(a, Vec3::Zero()); });
  }

  /// Calls one hook of all effects, with the geometry and these.
  template <class Hook, class... Arguments>
  void each_effect(Hook hook, Arguments&... arguments) {
    for (const auto& effect : effects_)
      timers_.time("effects", [&] { (*effect.*hook)(geometry_, arguments...); });
  }

  [[nodiscard]] double settling_viscosity() const {
    return state_.settling ? state_.settling->least_viscosity : 0;
  }

  const Model& model_;
  State& state_;
  StageTimers& timers_;
  Particles& particles_ = state_.particles;
  Geometry geometry_{model_, state_};
  Neighbors& neighbors_ = geometry_.neighbors;
  WallFields& walls_ = geometry_.walls;
  Surface& surface_ = geometry_.surface;
  Properties properties_{particles_, model_};
  Flow flow_{particles_, model_};
  Shifts shifts_{particles_};
  Rings rings_{state_, surface_};
  LongSteps long_steps_{model_, state_, geometry_, shifts_};
  /// No step has been taken. The contact angle acts from the first on, so that t = 0 shows the shape asked
  /// for.
  bool is_as_laid_ = false;
  Effects effects_ = make_effects({model_, state_, geometry_.solids, surface_, properties_, flow_, shifts_});
};

}  // namespace

SchemeMaker maker() {
  return {[](const Model& model, State& state, StageTimers& timers) -> std::unique_ptr<Scheme> {
            return std::make_unique<SharpScheme>(model, state, timers);
          },
          [](const Model& model, double speed, double acceleration) {
            return limit_for(model.surface_tension, model.least_viscosity(), speed, acceleration);
          },
          [](const Model& model) {
            // A section has four ghosts or more for each particle.
            return bytes_per_particle * (model.domain.is_section() ? 2.5 : 1);
          }};
}

}  // namespace isph::sharp
