#include "schemes/sharp/long_steps/long_steps.hpp"

#include <algorithm>
#include <cmath>

#include "schemes/sharp/long_steps/inputs.hpp"
#include "schemes/sharp/upkeep/move.hpp"

namespace isph::sharp {
namespace {

/// The error that is allowed, as a share of a body's thickness. It also bounds what the inputs may change by
/// in a step.
constexpr double most_deflection = 3e-3;
/// Little holds a drop from sliding, so the force that drives it that way has a tolerance of its own: a
/// hundredth of what a hysteresis of 15 degrees holds.
constexpr double most_drag = 5e-3;
/// Liquid that moves by itself, as a drop that rings or creeps, would be slowed. So it is calm only while its
/// travel in a window, over its size, is under this and what its inputs explain.
constexpr double calm_travel = 1e-4;
constexpr double travel_per_input = 2;
/// In shifts for each particle. Liquid that nothing drives first evens its packing out, which goes by steps.
constexpr double calm_debt = 0.1;
/// A load that grows finds the threshold of a collapse late, by about twice its change in a window. This
/// bounds that change, as a share of gravity, or of that of this Bond number if it is weaker.
constexpr double most_load_change = 5e-3;
constexpr double least_load = 0.1;
/// In settling times. A particle that comes or goes sends short waves over the surface, however long the
/// steps are, and a mean over this time drops them.
constexpr double curvature_memory = 0.25;
/// While no step is long, the travel is sampled so many steps apart. A window has 25 or more.
constexpr int watch_stride = 4;

}  // namespace

double LongSteps::stiff_step() const {
  return std::min(SurfaceTension::longest_step(model_.surface_tension, model_.least_viscosity()),
                  travel_step / std::sqrt(model_.gravity(geometry_.time).norm()));
}

double LongSteps::settling_time() const {
  const double tension = stiffness_ * model_.surface_tension;
  return std::max(pi * std::sqrt(size_ * size_ * size_ / (2 * tension)),
                  4 * model_.viscosity * size_ / tension);
}

double LongSteps::longest(double most) const {
  const double stiff = stiff_step();
  return Inputs(model_, geometry_, size_)
      .time_to_change(geometry_.time, std::min(control_.stretch() * stiff, most), stiff, most_deflection);
}

double LongSteps::begin_step(double dt) {
  const bool was_long = stiffness_ < 1;
  stiffness_ = 1;
  if (!are_open() || dt <= stiff_step()) return 1;
  stiffness_ = std::min(SurfaceTension::greatest_for(dt, model_.least_viscosity()) / model_.surface_tension,
                        std::pow(travel_step / dt, 2) / model_.gravity(geometry_.time).norm());
  if (was_long)
    parallel_for(particles_.liquid_count(), [&](int a) { particles_.pressure[a] += pressure_excess_[a]; });
  return stiffness_;
}

void LongSteps::end_step(double dt, double recession) {
  // A tension that is prescribed mostly drives the liquid along.
  if (model_.surface_tension == 0 || model_.varying_tension || state_.settling) return;
  receded_ += dt * recession;
  if (!was_calm_ && !are_open()) {
    if (state_.step % watch_stride == 0) watch_travel(watch_stride * dt);
    return;
  }
  const Rest rest(geometry_, model_.gravity(geometry_.time));
  if (stiffness_ < 1) {
    parallel_for(particles_.liquid_count(), [&](int a) {
      const double of_flow = particles_.pressure[a] - rest.pressure(a, particles_.position[a]);
      pressure_excess_[a] = static_cast<float>((1 - stiffness_) * of_flow);
      particles_.pressure[a] -= pressure_excess_[a];
    });
  }
  // The last of a drying drop jostles at any step, and short ones would cost more than all of its life.
  if (recession > 0 && stiffness_ < 1 && rest.is_possible() && rest.is_all_thin()) {
    receded_ = 0;
    return;
  }
  control_.note_step(dt / stiff_step(), dt / settling_time(), measure_error(rest, dt));
  watch_travel(dt);
}

double LongSteps::measure_error(const Rest& rest, double dt) {
  if (!rest.is_possible()) return HUGE_VAL;
  const double share = std::min(dt / (curvature_memory * settling_time()), 1.0);
  const Surface& surface = geometry_.surface;
  parallel_for(particles_.liquid_count(), [&](int a) {
    const double excess = surface.tension.pressure[a] - rest.pressure(a, surface.band.surface_point(a));
    excess_curvature_[a] += static_cast<float>(
        share * (surface.band.nearness[a] * excess / model_.surface_tension - excess_curvature_[a]));
  });
  const auto [deflection, drag] = rest.departure(excess_curvature_);
  const Vec3 gravity = model_.gravity(geometry_.time);
  const double load = std::max(gravity.norm(), least_load * model_.surface_tension / (size_ * size_));
  const double load_change =
      (gravity - model_.gravity(std::max(geometry_.time - dt, 0.0))).norm() / load * settling_time() / dt;
  return std::max({deflection / most_deflection, drag / most_drag, load_change / most_load_change});
}

void LongSteps::watch_travel(double dt) {
  if (size_ == 0) size_ = Rest(geometry_, Vec3::Zero()).size();
  travel_.add(geometry_.halo(), particles_, size_, dt);
  window_share_ += dt / settling_time();
  if (window_share_ < 1) return;

  const double driven = Inputs(model_, geometry_, size_).travel(window_start_, geometry_.time) +
                        std::exchange(receded_, 0.0) / size_;
  const bool is_packed =
      driven > 0 || geometry_.halo().sum(0.0, [&](int a) { return shifts_.debt[a] - calm_debt; }) <= 0;
  const bool is_calm = is_packed && travel_.range() <= calm_travel + travel_per_input * driven;
  // The error is measured only from the first calm window on.
  control_.end_window(is_calm && (was_calm_ || are_open()));
  was_calm_ = is_calm;
  travel_ = {};
  window_start_ = geometry_.time;
  window_share_ = 0;
  size_ = Rest(geometry_, Vec3::Zero()).size();
}

Scalars LongSteps::true_surface_pressure() const {
  const Surface& surface = geometry_.surface;
  Scalars pressure = static_cast<const Scalars&>(surface.tension.pressure);
  if (stiffness_ == 1) return pressure;
  const Rest rest(geometry_, model_.gravity(geometry_.time));
  parallel_for(particles_.liquid_count(), [&](int a) {
    pressure[a] = static_cast<float>(
        std::lerp(rest.pressure(a, surface.band.surface_point(a)), double{pressure[a]}, stiffness_));
  });
  return pressure;
}

void LongSteps::exchange(Archive& archive) {
  archive("stiffness", stiffness_);
  control_.exchange(archive);
  travel_.exchange(archive);
  archive("calm_window_recession", receded_);
  archive("calm_size", size_);
  archive("was_calm", was_calm_);
  archive("calm_window_start", window_start_);
  archive("calm_window_share", window_share_);
}

}  // namespace isph::sharp
