// A liquid with a yield stress. Below that it is given a great viscosity, whose creep carries the stress. A
// body that only creeps is held still, and its creep is kept apart as the measure of that stress.
//
// It only creeps if the stress does less work on that motion than the yield stress would. By the theorem of
// limit loads that is the test of collapse, and the sharp corners that always yield hardly count in it.

#include "schemes/sharp/effects/thinning.hpp"
#include "schemes/sharp/transport/sums.hpp"

namespace isph::sharp {
namespace {

/// The viscosity below yield, over that with which the liquid flows or that which its inertia stands for.
/// The viscous solve takes about its root in iterations.
constexpr double stiffening = 1e3;
/// Long pairs leak strain into a plug, where it halves from layer to layer. That leaves less than this share
/// of the greatest within a support.
constexpr double leaked_strain = 1.0 / 3;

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
        strain_(setting.flow.strain),
        wall_viscosity_(setting.flow.viscosity.wall_viscosity.vary()),
        creep_(setting.properties.creep.vary()) {}

  void before_drag(const Geometry& /*geometry*/, Properties& /*properties*/, Flow& /*flow*/,
                   const Step& step) override {
    if (step.is_trial) return;
    parallel_for(particles_.liquid_count(), [&](int a) {
      start_velocity_.set(a, start_velocity_[a] + creep_[a]);
      particles_.velocity.set(a, start_velocity_[a]);
      creep_.set(a, Vec3::Zero());
      held_rate_[a] = 0;
    });
  }

  void advance(const Geometry& geometry, const Properties& properties, const Flow& /*flow*/,
               const Step& /*step*/) override {
    measure_pair_excess(pair_excess_, geometry.neighbors, geometry.walls, geometry.surface,
                        particles_.velocity);
    if (may_hold_) hold_what_creeps(geometry, properties);
    survey_volume(round_, geometry.neighbors, geometry.surface.sums, strain_rate_);
    parallel_for(particles_.liquid_count(), [&](int a) {
      const double least = std::max(creep_rate_ / std::numbers::sqrt2, leaked_strain * round_.greatest[a]);
      is_yielded_[a] = strain_rate_[a] > least ? 1 : 0;
    });
    yielded_volume_ =
        geometry.halo().integral(0.0, [&](int a) { return is_yielded_[a] * particles_.fullness(a); });
  }

  void exchange(Archive& archive) override { archive("yielded_volume", yielded_volume_); }
  void record(Recorder& recorder) const override {
    recorder.add("yielded_volume", yielded_volume_, dimension::volume);
  }

 private:
  enum Sum { volume, shearing, work, speed, squared_place, place };
  using Sums = Eigen::Matrix<double, place + 3, 1>;

  void hold_what_creeps(const Geometry& geometry, const Properties& properties) {
    geometry.bodies.integrate(sums_, Sums::Zero().eval(), [&](int a) {
      const double shear = std::numbers::sqrt2 * strain_rate_[a];
      const Vec3 point = particles_.position[a];
      const auto [layer, wall_shear] = wall_layer(geometry, properties, a);
      Sums own;
      own << 1, shear + layer * wall_shear,
          (1 + pair_excess_[a]) * viscosity_[a] * shear * shear +
              layer * wall_viscosity_[a] * wall_shear * wall_shear,
          particles_.velocity[a].norm(), point.squaredNorm(), point;
      return own;
    });
    parallel_for(particles_.liquid_count(), [&](int a) {
      if (!only_creeps(sums_[geometry.bodies[a]])) return;
      creep_.set(a, particles_.velocity[a]);
      particles_.velocity.set(a, Vec3::Zero());
      held_rate_[a] = std::exchange(strain_.rate[a], 0.0F);
      strain_.thickening_rate[a] = 0;
      strain_.shift_change.set(a, Vec3::Zero());
    });
  }

  /// The liquid between a particle and its wall: its volume for each of the particle's, and its shear rate.
  [[nodiscard]] std::pair<double, double> wall_layer(const Geometry& geometry, const Properties& properties,
                                                     int a) const {
    const int wall = geometry.walls.nearest[a];
    if (wall < 0 || std::isinf(geometry.solids[wall].slip_length)) return {0, 0};
    const Vec3 normal = geometry.walls.normal[a];
    const Vec3 slide = particles_.velocity[a] + creep_[a] - properties.wall_velocity[a];
    const double gap = geometry.walls.distance[a] + geometry.solids[wall].slip_length;
    return {2 * geometry.surface.boundaries.wetted_flux[a].norm() * gap, slide.cross(normal).norm() / gap};
  }

  /// Near yield a flow turns on the last percent of its stress, so two small errors are put right: that of
  /// the pairs' directions, and that a plug may slide on a layer which is thinner than a spacing.
  void set_viscosities(const Geometry& geometry, const Properties& properties) override {
    parallel_for(particles_.liquid_count(), [&](int a) {
      viscosity_[a] = static_cast<float>(viscosity_at(strain_rate_[a] + held_rate_[a], properties) /
                                         (1 + pair_excess_[a]));
      wall_viscosity_[a] = static_cast<float>(
          viscosity_at(wall_layer(geometry, properties, a).second / std::numbers::sqrt2, properties));
    });
  }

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
  Scalars& wall_viscosity_;
  Vectors& creep_;
  /// The rate of strain of that.
  Declared<Scalars> held_rate_ = persistent("held_strain_rate");
  Declared<Scalars> pair_excess_ = persistent("pair_excess");
  Declared<Scalars> is_yielded_{particles_, {"yielded", Lifetime::persistent, dimension::none}};
  Neighborhood round_{particles_};
  std::vector<Sums> sums_;
  double yielded_volume_ = 0;
};

}  // namespace

std::unique_ptr<Effect> make_yield_stress(const Setting& setting) {
  const std::optional<HerschelBulkley>& law = setting.model.yield;
  return law ? std::make_unique<YieldStress>(setting, *law) : nullptr;
}

}  // namespace isph::sharp
