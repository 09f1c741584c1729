#include "schemes/sharp/effects/thinning.hpp"

#include <algorithm>
#include <cmath>

namespace isph::sharp {
namespace {

/// The viscous solve is repeated while its own strain would cut the dissipation to less than this share.
constexpr double settled_dissipation = 0.8;
/// A stress of twice the yield stress halves the viscosity in each round. The next step goes on from there.
constexpr int most_thinning_rounds = 20;
/// The least share of its viscosity with which it resists the pressure. Beside a plug, all of it makes the
/// flow wander.
constexpr double least_resisting_share = 1.0 / 3;

}  // namespace

Thinning::Thinning(const Setting& setting, std::function<double(double)> law, double index)
    : FieldOwner(setting.state.particles),
      strain_rate_(setting.flow.strain.rate),
      viscosity_(setting.properties.viscosity.vary()),
      law_(std::move(law)),
      index_(index),
      yielding_viscosity_(setting.flow.projection.yielding_viscosity.vary()) {
  setting.flow.strain.keep_rate();
}

void Thinning::set_viscosities(const Geometry& /*geometry*/, const Properties& properties) {
  parallel_for(particles_.liquid_count(),
               [&](int a) { viscosity_[a] = static_cast<float>(viscosity_at(strain_rate_[a], properties)); });
}

void Thinning::set_properties(const Geometry& geometry, Properties& properties, const Step& /*step*/) {
  rounds_ = 0;
  set_viscosities(geometry, properties);
  parallel_for(particles_.liquid_count(), [&](int a) { start_velocity_.set(a, particles_.velocity[a]); });
}

bool Thinning::revise_properties(const Geometry& geometry, Properties& properties, Flow& flow) {
  if (++rounds_ == most_thinning_rounds) return false;
  measure_strain(flow.strain, geometry.neighbors, geometry.surface, particles_.velocity, nullptr);
  const Eigen::Array2d dissipation =
      geometry.halo().integral(Eigen::Array2d(0, 0), [&](int a) -> Eigen::Array2d {
        const double rate = strain_rate_[a];
        return rate * rate * Eigen::Array2d(viscosity_[a], viscosity_at(rate, properties));
      });
  if (!(dissipation[1] < settled_dissipation * dissipation[0])) return false;
  set_viscosities(geometry, properties);
  parallel_for(particles_.liquid_count(), [&](int a) { particles_.velocity.set(a, start_velocity_[a]); });
  return true;
}

void Thinning::add_constraints(const Geometry& geometry, const Properties& properties, Projection& projection,
                               const Step& step) {
  const int count = particles_.liquid_count();
  std::copy_n(projection.source.data(), count, solvable_source_.data());
  geometry.closed.remove_means(solvable_source_);
  const auto share = static_cast<float>(std::clamp(index_, least_resisting_share, 1.0));
  parallel_for(count, [&](int a) {
    const double thinned =
        viscosity_at(properties.stiffness * step.dt * std::abs(solvable_source_[a]), properties);
    yielding_viscosity_[a] = share * std::min(viscosity_[a], static_cast<float>(thinned));
  });
}

std::unique_ptr<Effect> make_carreau(const Setting& setting) {
  if (!setting.model.carreau) return nullptr;
  const Carreau law = *setting.model.carreau;
  return std::make_unique<Thinning>(
      setting, [law](double rate) { return law.viscosity_at(rate); }, law.index);
}

}  // namespace isph::sharp
