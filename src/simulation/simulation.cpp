#include "isph/simulation/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "isph/core/errors.hpp"
#include "isph/measure/measure.hpp"
#include "isph/simulation/layout.hpp"
#include "simulation/wording.hpp"

namespace isph {
namespace {

/// A step this much shorter than the case's own speeds and forces call for has collapsed.
constexpr double collapse_ratio = 200;
/// Pinch-off and impact shorten a few steps by themselves, so a collapse must last this many.
constexpr int lasting_collapse = 25;

/// The change of shape over the steady window, relative to a body's size. For a sessile drop the first is
/// about 0.1 degree; the second lies above the jitter that never leaves `csf`.
double steady_tolerance(std::string_view scheme) { return scheme == "csf" ? 4e-3 : 1e-3; }

bool has_free_surface(const Particles& particles) {
  return std::any_of(particles.surface.data(), particles.surface.data() + particles.liquid_count(),
                     [](float mark) { return mark > 0.5F; });
}

}  // namespace

Simulation::Simulation(const Case& setup, const std::vector<Site>& sites)
    : scheme_name_(setup.scheme),
      max_step_(setup.time.max_step),
      plausible_speed_(initial_speed(setup, sites)),
      model_(make_model(setup, plausible_speed_)),
      scheme_(make_scheme(setup.scheme, model_, state_, timers_)) {
  Particles& particles = state_.particles;
  int i = particles.add_liquid(static_cast<int>(sites.size()));
  for (const Site& site : sites) {
    particles.position.set(i, site.position / setup.spacing);
    particles.id[i++] = site.id;
  }
  scheme_->prepare();
  set_initial_velocities(setup, sites);
  kept_.emplace(state_);
  steady_.emplace(model_, has_free_surface(particles), setup.gravity.constant_from / model_.scales.time,
                  steady_tolerance(setup.scheme));
  update_step_limit();
}

void Simulation::set_initial_velocities(const Case& setup, const std::vector<Site>& sites) {
  Particles& particles = state_.particles;
  const double unit = model_.scales.unit(dimension::velocity);
  for (int i = 0; i < particles.liquid_count(); ++i) {
    const Site& site = *std::ranges::lower_bound(sites, particles.id[i], {}, &Site::id);
    particles.velocity.set(i, setup.fills[site.fill].velocity(particles.position[i] * setup.spacing) / unit);
  }
}

void Simulation::update_step_limit() {
  const StepLimit limit = scheme_->step_limit();
  const double speed = plausible_speed_ / model_.scales.unit(dimension::velocity);
  // Without tension or gravity nothing need limit the step; the unit of time is then the natural one.
  const double expected = std::min(
      1.0, estimate_step_limit(scheme_name_, model_, speed, model_.gravity(state_.time).norm()).step);
  collapsed_steps_ = limit.step * collapse_ratio < expected ? collapsed_steps_ + 1 : 0;
  if (!(limit.step > 0) || collapsed_steps_ >= lasting_collapse) {
    throw SolverError(fmt::format("the time step collapsed to {}, limited by {}",
                                  with_prefix(limit.step * model_.scales.time, "s", 2), limit.cause));
  }
  longest_step_ = std::min(limit.step * model_.scales.time, max_step_.value_or(HUGE_VAL));
}

void Simulation::step_toward(double target) {
  // The margin keeps rounding from adding a step when the interval is a whole number of them.
  const double steps_left = std::max(1.0, std::ceil((target - time_) / longest_step_ * (1 - 1e-9)));
  const double step = (target - time_) / steps_left;
  try {
    plausible_speed_ +=
        step * model_.gravity(state_.time).norm() * model_.scales.unit(dimension::acceleration);
    scheme_->step(step / model_.scales.time);
    time_ = steps_left == 1 ? target : time_ + step;
    state_.time = time_ / model_.scales.time;
    ++state_.step;
    update_step_limit();
  } catch (const SolverError& error) {
    diverged_ = true;
    throw SolverError(divergence_message(error.what(), step));
  }
  if (collapsed_steps_ > 0) return;
  timers_.time("keep state", [&] { kept_->update(); });
  kept_time_ = time_;
}

std::string Simulation::divergence_message(std::string_view cause, double step) const {
  const State& good = kept_->state();
  std::string message = fmt::format("the solution diverged after t = {} (step {}): {}.",
                                    with_prefix(kept_time_, "s", 6), good.step, cause);
  int fastest = 0;
  for (int i = 1; i < good.particles.liquid_count(); ++i) {
    if (good.particles.velocity[i].squaredNorm() > good.particles.velocity[fastest].squaredNorm())
      fastest = i;
  }
  message += fmt::format(
      "\nThe fastest particle was then number {}, at {} and moving at {}.", good.particles.id[fastest],
      in_components(good.particles.position[fastest] * model_.scales.length, "m"),
      with_prefix(good.particles.velocity[fastest].norm() * model_.scales.unit(dimension::velocity), "m/s",
                  3));
  const double usual_step = good.step > 0 ? kept_time_ / static_cast<double>(good.step) : step;
  return message + fmt::format(
                       "\nTry a shorter step (--set time.max_step={:.2g}), a finer spacing if the liquid is "
                       "thin there{}.",
                       usual_step / 2, scheme_name_ == "csf" ? ", or --set scheme=sharp" : "");
}

Bodies Simulation::bodies() {
  if (diverged_ || state_.particles.liquid_count() == 0) return {};
  return find_bodies(state_.particles, scheme_->bodies(), model_.domain);
}

bool Simulation::is_steady() {
  return steady_->is_due(state_.time) && steady_->observe(state_.time, bodies());
}

Measurements Simulation::measure() {
  const Bodies found = bodies();
  const SurfaceMarks marks = surface_marks_of(scheme_name_);
  Measurements measurements;
  timers_.time("measure", [&] { measurements = isph::measure(state(), found, model_, marks); });
  return measurements;
}

}  // namespace isph
