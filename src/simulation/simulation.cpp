#include "isph/simulation/simulation.hpp"

#include <algorithm>
#include <cmath>

#include "isph/core/errors.hpp"
#include "isph/core/ranks.hpp"
#include "isph/simulation/layout.hpp"
#include "simulation/earlier_runs.hpp"
#include "simulation/readings.hpp"

namespace isph {
namespace {

bool has_free_surface(const Particles& particles) {
  return ranks::any(std::any_of(particles.surface.data(), particles.surface.data() + particles.liquid_count(),
                                [](float mark) { return mark > 0.5F; }));
}

}  // namespace

Simulation::Simulation(const Case& setup, Model model) : setup_(setup), model_(std::move(model)) {}

Simulation::Simulation(const Case& setup, const std::vector<Site>& sites)
    : Simulation(setup, make_model(setup, starting_speed(setup, sites))) {
  start_.fill(sites, model_, state_, *scheme_);
  drops_.forget();
  collapse_.allow_speed(starting_speed(setup, sites));
  // Also if it is to settle, so that a bad formula is found now.
  collapse_.allow_speed(start_.set_velocities(model_.scales, false));
  if (setup.time.settle_first) Settling::begin(state_, model_, bodies());
  begin_watching();
  keep_state();
  require_no_collapse();
  if (!is_settling()) first_energy_ = total_energy(measure());
}

Simulation::Simulation(const Case& setup, const Checkpoint& checkpoint)
    // Another end time might suggest another unit of time.
    : Simulation(setup, make_model(setup, saved_scales(checkpoint))) {
  Archive archive = checkpoint.archive();
  exchange(archive);
  collapse_.allow_speed(driving_speed(setup));
  if (checkpoint.rank_count() == ranks::count()) {
    checkpoint.restore(state_.particles);
    scheme_->resume();
  } else {
    state_.particles.partition.clear();
    checkpoint.add_share(state_.particles);
    scheme_->adopt();
  }
  begin_watching();
  // A later end may bring inputs that vary again, and the watch must then begin anew.
  const double constant_from = inputs_constant_from(setup);
  if (is_settling() || archive.pass("constant_from", constant_from) == constant_from)
    steady_->exchange(archive);
  keep_state();
  find_longest_step();
}

void Simulation::exchange(Archive& archive) {
  archive("time", time_);
  archive("first_energy", first_energy_);
  state_.time = time_ / model_.scales.time;
  state_.exchange(archive);
  scheme_->exchange(archive);
  settling_.exchange(archive, state_);
  collapse_.exchange(archive);
  drops_.exchange(archive);
  if (archive.is_loading()) return archive("iterations", earlier_iterations_);
  archive.pass("iterations", iterations());
  archive.pass("constant_from", inputs_constant_from(setup_));
  steady_->exchange(archive);
  store_for_later_runs(archive, setup_, model_, state_.particles);
}

void Simulation::begin_watching() {
  const double tolerance = traits_of(setup_.scheme).steady_tolerance;
  const bool is_open = has_free_surface(state_.particles);
  if (is_settling()) {
    steady_.emplace(settling_.adopt_model(model_, state_), is_open, 0, tolerance);
  } else {
    steady_.emplace(model_, is_open || !model_.inlets.empty(),
                    inputs_constant_from(setup_) / model_.scales.time, tolerance);
  }
}

StepLimit Simulation::find_longest_step() {
  const StepLimit limit = scheme_->step_limit();
  const double unit = model_.scales.time;
  const double max_step = setup_.time.max_step.value_or(HUGE_VAL);
  // A long step would slow the last of a relaxation, which would then pass for steady.
  const bool seeks_rest =
      is_settling() || (setup_.time.stop_when_steady && time_ >= inputs_constant_from(setup_));
  const double longest = std::min({max_step, setup_.output.every, setup_.output.series_every});
  const double long_step = seeks_rest || !setup_.time.long_steps ? 0 : scheme_->long_step(longest / unit);
  longest_step_ = std::min(std::max(limit.step, long_step) * unit, max_step);
  return limit;
}

void Simulation::require_no_collapse() {
  collapse_.observe(find_longest_step(), setup_.scheme, is_settling() ? settling_.felt_model() : model_,
                    model_.gravity(state_.time).norm());
}

void Simulation::step_settling() {
  const double step = longest_step_;
  advance(step, 0);
  const double time = settling_.advance(step / model_.scales.time);
  const bool steady = is_steady_at(time);
  if (!steady && !settling_.is_overdue(*steady_) && particle_count_ > 0) return;

  settling_.end(state_, steady);
  collapse_.allow_speed(start_.set_velocities(model_.scales, true));
  begin_watching();
  keep_state();
  find_longest_step();
  first_energy_ = total_energy(measure());
}

void Simulation::step_toward(double target) {
  // The margin keeps rounding from adding a step when the interval is a whole number of them.
  const double steps_left = std::max(1.0, std::ceil((target - time_) / longest_step_ * (1 - 1e-9)));
  const double step = (target - time_) / steps_left;
  advance(step, steps_left == 1 ? target : time_ + step);
}

void Simulation::advance(double step, double arrival) {
  try {
    collapse_.allow_gain(step * model_.gravity(state_.time).norm() *
                         model_.scales.unit(dimension::acceleration));
    scheme_->step(step / model_.scales.time);
    time_ = arrival;
    state_.time = time_ / model_.scales.time;
    ++state_.step;
    require_no_collapse();
  } catch (const SolverError&) {
    failure_ = examine_failure(good_.state.state(), model_.scales, good_.time, step);
    Archive kept(good_.scheme.entries());
    scheme_->exchange(kept);
    throw;
  }
  if (!collapse_.has_doubts()) keep_state();
}

void Simulation::keep_state() {
  timers_.time("keep state", [&] { good_.state.update(); });
  scheme_->exchange(good_.scheme);
  good_.time = time_;
  particle_count_ = ranks::sum<std::int64_t>(state_.particles.liquid_count());
}

Bodies Simulation::bodies_from(std::optional<int> least_particles) {
  if (failure_ || !ranks::any(state_.particles.liquid_count() > 0)) return {};
  return find_bodies(state_.particles, scheme_->bodies(), model_.domain, least_particles);
}

std::vector<SurfacePoint> Simulation::surface_points() {
  const FreeSurface surface(state().particles, bodies(), with_walls_in_place(model_, state()),
                            traits_of(setup_.scheme).surface_marks);
  std::vector<SurfacePoint> points = surface.points();
  for (SurfacePoint& point : points) point.position *= model_.scales.length;
  return points;
}

std::vector<PocketRow> Simulation::pockets() const {
  std::vector<PocketRow> rows;
  if (failure_) return rows;
  const Scales& scales = model_.scales;
  for (const Pocket& pocket : scheme_->pockets()) {
    rows.push_back({pocket.number, pocket.volume * scales.reported_unit(dimension::volume),
                    pocket.pressure * scales.unit(dimension::pressure), pocket.centroid * scales.length});
  }
  return rows;
}

std::vector<DepositRow> Simulation::deposits() const {
  std::vector<DepositRow> rows;
  for (const Deposit& deposit : scheme_->deposits()) {
    rows.push_back({std::ranges::find(model_.transport.carried, deposit.slot, &Carried::slot)->name,
                    model_.walls[deposit.wall].name, deposit.point * model_.scales.length,
                    deposit.mass * model_.scales.reported_unit(dimension::mass)});
  }
  return rows;
}

bool Simulation::is_steady() { return is_steady_at(state_.time); }

bool Simulation::is_steady_at(double time) {
  // In spacings. A small body hardly shows in the moments of the liquid round it.
  constexpr double resting_travel = 0.02;
  return steady_->is_due(time) && steady_->observe(time, bodies()) &&
         std::ranges::all_of(state_.wall_velocities, [&](const Screw& velocity) {
           return velocity.head<3>().norm() * steady_->natural_time() < resting_travel;
         });
}

bool Simulation::meets_stop_condition(const Measurements& measurements) const {
  if (!setup_.time.stop_when) return false;
  std::vector<double> values;
  for (const std::string& name : setup_.time.stop_when->names) {
    const std::optional<double> value = value_of(measurements, name);
    if (!value) return false;
    values.push_back(*value);
  }
  return setup_.time.stop_when->holds(values, time());
}

std::map<std::string, std::int64_t> Simulation::iterations() const {
  std::map<std::string, std::int64_t> totals = earlier_iterations_;
  for (const auto& [system, count] : scheme_->iterations()) totals[system] += count;
  return totals;
}

Measurements Simulation::measure() {
  const Bodies found = bodies();
  Measurements measurements;
  timers_.time("measure", [&] {
    measurements = take_measurements(setup_, model_, state(), found, *scheme_, !failure_, first_energy_);
  });
  return measurements;
}

}  // namespace isph
