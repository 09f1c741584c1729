// A viscosity that follows Carreau's law. It may span many orders of magnitude within a support, and within a
// step.
#include <cmath>

#include "schemes/sharp/workspace.hpp"

namespace isph::sharp {
namespace {

/// The viscous solve is repeated while its own strain would cut the dissipation to less than this share.
constexpr double settled_dissipation = 0.8;
/// A stress of twice the yield stress halves the viscosity in each round. The next step goes on from there.
constexpr int most_thinning_rounds = 20;

}  // namespace

double thinned_viscosity(const Carreau& law, double strain_rate) {
  // The shear rate is the root of twice the strain rate's square.
  const double squared_rate = 2 * std::pow(law.time * strain_rate, 2);
  return std::lerp(law.infinite_shear, law.zero_shear, std::pow(1 + squared_rate, (law.index - 1) / 2));
}

void diffuse_thinning_momentum(Workspace& work) {
  const Carreau& law = work.model.carreau.value();
  Vectors& velocity = work.particles.velocity;
  Vectors& start = work.thinning.value().start_velocity;
  const int count = work.particles.liquid_count();
  parallel_for(count, [&](int a) { start.set(a, velocity[a]); });
  for (int round = 1;; ++round) {
    diffuse_momentum(work);
    if (round == most_thinning_rounds) return;
    measure_strain(work);
    const Eigen::Array2d dissipation = work.halo().sum(Eigen::Array2d(0, 0), [&](int a) -> Eigen::Array2d {
      const double rate = work.strain_rate[a];
      return rate * rate *
             Eigen::Array2d(work.viscosity[a], std::max(thinned_viscosity(law, rate), work.least_viscosity));
    });
    if (!(dissipation[1] < settled_dissipation * dissipation[0])) return;
    find_friction(work);
    parallel_for(count, [&](int a) { velocity.set(a, start[a]); });
  }
}

void find_yielding_viscosity(Workspace& work) {
  const Carreau& law = work.model.carreau.value();
  Scalars& yielding = work.thinning.value().yielding_viscosity;
  parallel_for(work.particles.liquid_count(), [&](int a) {
    const double divergence = work.dt * std::abs(work.source[a]);
    const double thinned = std::max(thinned_viscosity(law, divergence), work.least_viscosity);
    yielding[a] = std::min(work.viscosity[a], static_cast<float>(thinned));
  });
  work.halo().refresh(yielding);
}

}  // namespace isph::sharp
