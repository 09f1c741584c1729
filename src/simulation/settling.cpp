#include "isph/simulation/settling.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace isph {
namespace {

/// The Ohnesorge number at which liquid settles. A free drop is critically damped at 0.77, and one that also
/// rubs on a wall at less.
constexpr double settling_ohnesorge = 0.4;
/// Settling is given up after this many of the liquid's natural times.
constexpr double longest_settling = 40;

}  // namespace

void Settling::begin(State& state, const Model& model, const Bodies& bodies) {
  if (bodies.resolved.empty()) return;
  const double size = std::max(bodies.largest().size(), 1.0);
  const double restoring = model.surface_tension * size + model.gravity(0).norm() * std::pow(size, 3);
  if (restoring == 0) return;
  state.settling = {settling_ohnesorge * std::sqrt(restoring)};
  for (int i = 0; i < state.particles.liquid_count(); ++i) state.particles.velocity.set(i, Vec3::Zero());
}

const Model& Settling::adopt_model(const Model& model, const State& state) {
  felt_ = model;
  if (state.settling) felt_.viscosity = std::max(model.viscosity, state.settling->least_viscosity);
  felt_.gravity = [gravity = model.gravity(0)](double /*time*/) -> Vec3 { return gravity; };
  for (Wall& wall : felt_.walls) wall.motion.reset();
  return felt_;
}

bool Settling::is_overdue(const SteadyWatch& watch) const {
  return !(time_ < longest_settling * watch.natural_time());
}

void Settling::end(State& state, bool is_steady) {
  gave_up_ = !is_steady;
  state.settling.reset();
  steps_ = std::exchange(state.step, 0);
}

void Settling::exchange(Archive& archive, State& state) {
  // The format has a viscosity of 0 for none.
  const double viscosity =
      archive.pass("settling_viscosity", state.settling ? state.settling->least_viscosity : 0);
  if (viscosity > 0) state.settling = {viscosity};
  archive("settling_time", time_);
  archive("settling_steps", steps_);
  archive("gave_up_settling", gave_up_);
}

}  // namespace isph
