#include "isph/simulation/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "isph/core/errors.hpp"
#include "isph/core/ranks.hpp"
#include "isph/measure/measure.hpp"
#include "simulation/readings.hpp"
#include "simulation/wording.hpp"

namespace isph {
namespace {

/// A step this much shorter than the case's own speeds and forces call for has collapsed.
constexpr double collapse_ratio = 200;
/// Pinch-off and impact shorten a few steps by themselves, so a collapse must last this many.
constexpr int lasting_collapse = 25;

struct FastestParticle {
  std::int64_t id = -1;
  Vec3 position = Vec3::Zero();
  double speed = -1;
};

FastestParticle find_fastest(const Particles& particles) {
  const auto keep_faster = [](FastestParticle& fastest, const FastestParticle& other) {
    if (other.speed > fastest.speed) fastest = other;
  };
  FastestParticle fastest;
  for (int i = 0; i < particles.liquid_count(); ++i)
    keep_faster(fastest, {particles.id[i], particles.position[i], particles.velocity[i].norm()});
  return ranks::combine(fastest, keep_faster);
}

}  // namespace

StepLimit Simulation::find_longest_step() {
  const StepLimit limit = scheme_->step_limit();
  longest_step_ = std::min(limit.step * model_.scales.time, setup_.time.max_step.value_or(HUGE_VAL));
  return limit;
}

void Simulation::require_no_collapse(const StepLimit& limit) {
  const double speed = plausible_speed_ / model_.scales.unit(dimension::velocity);
  const Model& felt = is_settling() ? settling_model_ : model_;
  // Without tension or gravity nothing need limit the step; the unit of time is then the natural one.
  const double expected =
      std::min(1.0, estimate_step_limit(setup_.scheme, felt, speed, model_.gravity(state_.time).norm()).step);
  collapsed_steps_ = limit.step * collapse_ratio < expected ? collapsed_steps_ + 1 : 0;
  if (!(limit.step > 0) || collapsed_steps_ >= lasting_collapse) {
    throw SolverError(fmt::format("the time step collapsed to {}, limited by {}",
                                  with_prefix(limit.step * model_.scales.time, "s", 2), limit.cause));
  }
}

void Simulation::step_toward(double target) {
  // The margin keeps rounding from adding a step when the interval is a whole number of them.
  const double steps_left = std::max(1.0, std::ceil((target - time_) / longest_step_ * (1 - 1e-9)));
  const double step = (target - time_) / steps_left;
  advance(step, steps_left == 1 ? target : time_ + step);
}

void Simulation::advance(double step, double arrival) {
  try {
    plausible_speed_ +=
        step * model_.gravity(state_.time).norm() * model_.scales.unit(dimension::acceleration);
    scheme_->step(step / model_.scales.time);
    time_ = arrival;
    state_.time = time_ / model_.scales.time;
    ++state_.step;
    require_no_collapse(find_longest_step());
  } catch (const Impasse& error) {
    diverged_ = true;
    throw Impasse(fmt::format("the run cannot go on {}: {}.", last_good_moment(), error.what()));
  } catch (const SolverError& error) {
    diverged_ = true;
    throw SolverError(divergence_message(error.what(), step));
  }
  if (collapsed_steps_ == 0) keep_state();
}

void Simulation::keep_state() {
  timers_.time("keep state", [&] { kept_->update(); });
  kept_time_ = time_;
  particle_count_ = ranks::sum<std::int64_t>(state_.particles.liquid_count());
}

std::string Simulation::last_good_moment() const {
  return fmt::format("{} (step {})",
                     is_settling() ? "while it settled" : "after t = " + with_prefix(kept_time_, "s", 6),
                     kept_->state().step);
}

std::string Simulation::divergence_message(std::string_view cause, double step) const {
  const State& good = kept_->state();
  std::string message = fmt::format("the solution diverged {}: {}.", last_good_moment(), cause);
  if (const FastestParticle fastest = find_fastest(good.particles); fastest.id >= 0) {
    message += fmt::format("\nThe fastest particle was then number {}, at {} and moving at {}.", fastest.id,
                           in_components(fastest.position * model_.scales.length, "m"),
                           with_prefix(fastest.speed * model_.scales.unit(dimension::velocity), "m/s", 3));
  }
  const double usual_step = kept_time_ > 0 ? kept_time_ / static_cast<double>(good.step) : step;
  return message + fmt::format(
                       "\nTry a shorter step (--set time.max_step={:.2g}), a finer spacing if the liquid is "
                       "thin there{}.",
                       usual_step / 2, setup_.scheme == "csf" ? ", or --set scheme=sharp" : "");
}

Bodies Simulation::bodies() {
  if (diverged_ || !ranks::any(state_.particles.liquid_count() > 0)) return {};
  return find_bodies(state_.particles, scheme_->bodies(), model_.domain);
}

bool Simulation::is_steady() {
  return steady_->is_due(state_.time) && steady_->observe(state_.time, bodies());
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
    const Model placed = with_walls_in_place(model_, state());
    measurements = isph::measure(state(), found, placed, surface_marks_of(setup_.scheme));
    const SchemeReadings readings =
        diverged_ ? SchemeReadings{} : SchemeReadings{scheme_->wall_loads(), scheme_->read_probes()};
    add_readings(measurements, placed, state(), readings, setup_.gravity.constant_from > 0);
  });
  return measurements;
}

}  // namespace isph
