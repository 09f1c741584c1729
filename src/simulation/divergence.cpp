#include "isph/simulation/divergence.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "isph/core/errors.hpp"
#include "isph/core/ranks.hpp"

namespace isph {
namespace {

/// A step this much shorter than the case's own speeds and forces call for has collapsed.
constexpr double collapse_ratio = 200;
/// Pinch-off and impact shorten a few steps by themselves, so a collapse must last this many.
constexpr int lasting_collapse = 25;

}  // namespace

Failure examine_failure(const State& good, const Scales& scales, double time, double step) {
  const auto keep_faster = [](Failure::Particle& fastest, const Failure::Particle& other) {
    if (other.speed > fastest.speed) fastest = other;
  };
  const Particles& particles = good.particles;
  const double speed_unit = scales.unit(dimension::velocity);
  Failure::Particle fastest;
  for (int i = 0; i < particles.liquid_count(); ++i) {
    keep_faster(fastest, {particles.id[i], particles.position[i] * scales.length,
                          particles.velocity[i].norm() * speed_unit});
  }
  fastest = ranks::combine(fastest, keep_faster);
  return {.fastest = fastest.id >= 0 ? std::optional(fastest) : std::nullopt,
          .usual_step = time > 0 ? time / static_cast<double>(good.step) : step};
}

void CollapseWatch::observe(const StepLimit& limit, std::string_view scheme, const Model& model,
                            double gravity) {
  const double speed = plausible_speed_ / model.scales.unit(dimension::velocity);
  // Without tension or gravity nothing need limit the step; the unit of time is then the natural one.
  const double expected = std::min(1.0, estimate_step_limit(scheme, model, speed, gravity).step);
  collapsed_steps_ = limit.step * collapse_ratio < expected ? collapsed_steps_ + 1 : 0;
  if (limit.step > 0 && collapsed_steps_ < lasting_collapse) return;
  throw SolverError(fmt::format("the time step collapsed to {:.2g} s, limited by {}",
                                limit.step * model.scales.time, limit.cause));
}

}  // namespace isph
