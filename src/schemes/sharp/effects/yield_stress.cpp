// A liquid with a yield stress. Below that it is given a great viscosity, whose creep carries the stress. A
// body that only creeps is held still, and its creep is kept apart as the measure of that stress.
//
// It only creeps if the stress does less work on that motion than the yield stress would. By the theorem of
// limit loads that is the test of collapse, and the sharp corners that always yield hardly count in it.

#include "schemes/sharp/effects/thinning.hpp"

namespace isph::sharp {
namespace {

/// The viscosity below yield, over that with which the liquid flows or that which its inertia stands for.
/// The viscous solve takes about its root in iterations.
constexpr double stiffening = 1e3;

double greatest_viscosity(const HerschelBulkley& law) {
  return stiffening * std::max(law.typical_viscosity(), std::sqrt(law.yield_stress));
}

class YieldStress final : public Thinning {
 public:
  YieldStress(const Setting& setting, const HerschelBulkley& law)
      : Thinning(
            setting,
            [law, most = greatest_viscosity(law)](double strain_rate) {
              const double shear = std::numbers::sqrt2 * strain_rate;
              return shear * most > law.yield_stress ? std::min(law.stress_at(shear) / shear, most) : most;
            },
            0),
        yield_stress_(law.yield_stress),
        creep_rate_(law.yield_stress / greatest_viscosity(law)),
        may_hold_(!setting.model.has_pumps_or_pistons()),
        strain_(setting.flow.strain) {
    held_rate_.vary();
  }

  void before_drag(const Geometry& /*geometry*/, Properties& /*properties*/, Flow& /*flow*/,
                   const Step& step) override {
    if (step.is_trial) return;
    parallel_for(particles_.liquid_count(), [&](int a) {
      start_velocity_.set(a, start_velocity_[a] + creep_[a]);
      particles_.velocity.set(a, start_velocity_[a]);
      creep_.set(a, Vec3::Zero());
    });
  }

  void advance(const Geometry& geometry, const Properties& /*properties*/, const Flow& /*flow*/,
               const Step& /*step*/) override {
    if (!may_hold_) return;
    geometry.bodies.integrate(sums_, Sums::Zero().eval(), [&](int a) {
      const double shear = std::numbers::sqrt2 * strain_rate_[a];
      const Vec3 point = particles_.position[a];
      Sums own;
      own << 1, shear, viscosity_[a] * shear * shear, particles_.velocity[a].norm(), point.squaredNorm(),
          point;
      return own;
    });
    parallel_for(particles_.liquid_count(), [&](int a) {
      float& held_rate = held_rate_.vary()[a];
      held_rate = 0;
      if (!only_creeps(sums_[geometry.bodies[a]])) return;
      creep_.set(a, particles_.velocity[a]);
      particles_.velocity.set(a, Vec3::Zero());
      held_rate = std::exchange(strain_.rate[a], 0.0F);
      strain_.thickening_rate[a] = 0;
      strain_.shift_change.set(a, Vec3::Zero());
    });
  }

 private:
  enum Sum { volume, shearing, work, speed, squared_place, place };
  using Sums = Eigen::Matrix<double, place + 3, 1>;

  /// One that falls or slides as a whole is faster than any creep.
  [[nodiscard]] bool only_creeps(const Sums& sums) const {
    const Sums means = sums / sums[volume];
    const double size = std::sqrt(std::max(means[squared_place] - means.tail<3>().squaredNorm(), 0.0));
    return means[work] < yield_stress_ * means[shearing] && means[speed] < creep_rate_ * size;
  }

  double yield_stress_;
  /// The shear rate at yield.
  double creep_rate_;
  /// What a pump or a moving wall does to the liquid must not be lost, however slow it is.
  bool may_hold_;
  Strain& strain_;
  Declared<Vectors> creep_ = persistent("creep");
  std::vector<Sums> sums_;
};

}  // namespace

std::unique_ptr<Effect> make_yield_stress(const Setting& setting) {
  const std::optional<HerschelBulkley>& law = setting.model.yield;
  return law ? std::make_unique<YieldStress>(setting, *law) : nullptr;
}

}  // namespace isph::sharp
