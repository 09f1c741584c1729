// A viscosity that follows Carreau's law. It may span many orders of magnitude within a support, and within a
// step.

#include <algorithm>
#include <cmath>

#include "schemes/sharp/effect.hpp"

namespace isph::sharp {
namespace {

/// The viscous solve is repeated while its own strain would cut the dissipation to less than this share.
constexpr double settled_dissipation = 0.8;
/// A stress of twice the yield stress halves the viscosity in each round. The next step goes on from there.
constexpr int most_thinning_rounds = 20;
/// The least share of its viscosity with which it resists the pressure. Beside a plug, all of it makes the
/// flow wander.
constexpr double least_resisting_share = 1.0 / 3;

class ShearThinning final : public Effect, FieldOwner {
 public:
  explicit ShearThinning(const Setting& setting)
      : FieldOwner(setting.state.particles),
        law_(setting.model.carreau.value_or(Carreau{})),
        strain_rate_(setting.flow.strain.rate),
        viscosity_(setting.properties.viscosity.vary()),
        yielding_viscosity_(setting.flow.projection.yielding_viscosity.vary()) {
    setting.flow.strain.keep_rate();
  }

  /// By the last step's strain.
  void set_properties(const Geometry& /*geometry*/, Properties& properties, const Step& /*step*/) override {
    rounds_ = 0;
    parallel_for(particles_.liquid_count(), [&](int a) {
      viscosity_[a] = static_cast<float>(viscosity_at(strain_rate_[a], properties));
      start_velocity_.set(a, particles_.velocity[a]);
    });
  }

  bool revise_properties(const Geometry& geometry, Properties& properties, Flow& flow) override {
    if (++rounds_ == most_thinning_rounds) return false;
    measure_strain(flow.strain, geometry.neighbors, geometry.surface, particles_.velocity, nullptr);
    const Eigen::Array2d dissipation =
        geometry.halo().integral(Eigen::Array2d(0, 0), [&](int a) -> Eigen::Array2d {
          const double rate = strain_rate_[a];
          return rate * rate * Eigen::Array2d(viscosity_[a], viscosity_at(rate, properties));
        });
    if (!(dissipation[1] < settled_dissipation * dissipation[0])) return false;
    parallel_for(particles_.liquid_count(), [&](int a) {
      viscosity_[a] = static_cast<float>(viscosity_at(strain_rate_[a], properties));
      particles_.velocity.set(a, start_velocity_[a]);
    });
    return true;
  }

  /// A particle gives way to the pressure at the rate of its divergence, and thins as it does. So its stress
  /// rises only by the index times the viscosity. A stiff particle's own would overshoot into its thinned
  /// neighbours.
  void add_constraints(const Geometry& geometry, const Properties& properties, Projection& projection,
                       const Step& step) override {
    const int count = particles_.liquid_count();
    std::copy_n(projection.source.data(), count, solvable_source_.data());
    geometry.closed.remove_means(solvable_source_);
    const auto share = static_cast<float>(std::clamp(law_.index, least_resisting_share, 1.0));
    parallel_for(count, [&](int a) {
      const double thinned =
          viscosity_at(properties.stiffness * step.dt * std::abs(solvable_source_[a]), properties);
      yielding_viscosity_[a] = share * std::min(viscosity_[a], static_cast<float>(thinned));
    });
  }

 private:
  [[nodiscard]] double viscosity_at(double strain_rate, const Properties& properties) const {
    return std::max(law_.viscosity_at(strain_rate), properties.least_viscosity);
  }

  Carreau law_;
  const Scalars& strain_rate_;
  Scalars& viscosity_;
  Scalars& yielding_viscosity_;
  Declared<Vectors> start_velocity_ = derived("start_velocity");
  Declared<Scalars> solvable_source_ = derived("solvable_source");
  int rounds_ = 0;
};

}  // namespace

std::unique_ptr<Effect> make_carreau(const Setting& setting) {
  return setting.model.carreau ? std::make_unique<ShearThinning>(setting) : nullptr;
}

}  // namespace isph::sharp
