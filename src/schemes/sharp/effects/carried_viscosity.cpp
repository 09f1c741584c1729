// A viscosity that is a formula in the temperature and the solutes.

#include "isph/core/errors.hpp"
#include "schemes/sharp/effect.hpp"

namespace isph::sharp {
namespace {

/// Pairs take the harmonic mean of two viscosities, which must not both be zero.
constexpr double least_carried_viscosity = 1e-12;

class CarriedViscosity final : public Effect {
 public:
  explicit CarriedViscosity(const Setting& setting)
      : law_(setting.model.transport.viscosity), viscosity_(setting.properties.viscosity.vary()) {}

  void set_properties(const Geometry& geometry, Properties& properties, const Step& step) override {
    const double least = std::max(properties.least_viscosity, least_carried_viscosity);
    parallel_for(geometry.particles.liquid_count(), [&](int a) {
      const double value = law_(geometry.particles.position[a], step.time, properties.state_at(a));
      viscosity_[a] = static_cast<float>(value >= 0 ? std::max(value, least) : NAN);
    });
  }

  void before_drag(const Geometry& geometry, Properties& /*properties*/, Flow& /*flow*/,
                   const Step& /*step*/) override {
    if (!std::isfinite(geometry.halo().max([&](int a) { return viscosity_[a]; }))) {
      throw Impasse(
          "the viscosity is negative or not finite at a temperature or concentration that the liquid has "
          "reached");
    }
  }

 private:
  const OfState& law_;
  Scalars& viscosity_;
};

}  // namespace

std::unique_ptr<Effect> make_carried_viscosity(const Setting& setting) {
  return setting.model.transport.viscosity ? std::make_unique<CarriedViscosity>(setting) : nullptr;
}

}  // namespace isph::sharp
