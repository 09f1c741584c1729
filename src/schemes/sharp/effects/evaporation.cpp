// Evaporation. The markers recede through the liquid at the flux over the density, and the particles beneath
// them lose that volume. In evaporation/ are the vapour's solve, its sources, the particles' shrinking, and
// the film that a pinned drop ends as.

#include "isph/core/errors.hpp"
#include "schemes/sharp/effect.hpp"
#include "schemes/sharp/effects/evaporation/films.hpp"
#include "schemes/sharp/effects/evaporation/shrinking.hpp"
#include "schemes/sharp/effects/evaporation/sources.hpp"
#include "schemes/sharp/transport/areas.hpp"
#include "schemes/sharp/transport/sums.hpp"

namespace isph::sharp {
namespace {

/// In spacings for each step. The shifts must keep the particles clear of the surface.
constexpr double most_recession = 0.01;
/// The vapour is solved for again once the surface has receded or the liquid has travelled so many spacings.
constexpr double recession_between_solves = 0.05;
constexpr double travel_between_solves = 1;

class Drying final : public Effect, FieldOwner {
 public:
  explicit Drying(const Setting& setting)
      : FieldOwner(setting.state.particles),
        model_(setting.model),
        law_(setting.model.transport.evaporation.value_or(Evaporation{})),
        state_(setting.state),
        recession_(setting.properties.recession.vary()),
        drying_(setting.properties.drying.vary()),
        transfer_(setting.properties.vapour_transfer.vary()),
        shrinking_(setting, is_film_) {}

  void advance(const Geometry& geometry, const Properties& properties, const Flow& /*flow*/,
               const Step& step) override {
    elapsed_ = step.is_held ? 0 : step.dt;
    const double speed = geometry.halo().max([&](int a) { return particles_.velocity[a].norm(); });
    staleness_ +=
        step.dt * (speed / travel_between_solves + properties.greatest_recession / recession_between_solves);
  }

  void plan_renewal(const Geometry& geometry) override {
    if (!geometry.is_packing) evaporated_ += shrinking_.plan(geometry, elapsed_);
  }

  void renew(const Geometry& geometry, const Step& /*step*/) override {
    if (!geometry.is_packing) shrinking_.renew();
  }

  void set_boundaries(const Geometry& geometry, Properties& properties, Surface& /*surface*/) override {
    const bool is_idle = geometry.is_packing || state_.settling;
    if (law_.vapour && !is_idle && (staleness_ >= 1 || state_.step == 0))
      solve_for_vapour(geometry, *law_.vapour);
    parallel_for(particles_.liquid_count(), [&](int a) {
      // Trapped gas is soon saturated.
      const double area = properties.trapped[a] > 0 ? 0 : free_area(geometry, a);
      flux_[a] = recession_[a] =
          static_cast<float>(area > 0 && !is_idle ? flux_above(geometry, properties, a) : 0);
      drying_[a] = static_cast<float>(area * recession_[a]);
    });
    properties.greatest_recession = geometry.halo().max([&](int a) { return std::abs(recession_[a]); });
    if (!std::isfinite(properties.greatest_recession))
      throw Impasse("the evaporation is not finite somewhere on the surface");
    dry_films_in_place(geometry, properties, is_film_);
    rate_ = geometry.halo().integral(0.0, [&](int a) { return drying_[a]; });
    accurate_step_ = most_recession / properties.greatest_recession;
  }

  [[nodiscard]] StepLimit step_limit() const override { return {accurate_step_, "evaporation"}; }
  [[nodiscard]] double longest_long_step() const override { return accurate_step_; }

  void exchange(Archive& archive) override {
    archive("evaporated", evaporated_);
    archive("evaporation_rate", rate_);
    archive("vapour_staleness", staleness_);
  }

  void record(Recorder& recorder) const override {
    recorder.add("evaporation_rate", rate_, dimension::mass_rate);
    recorder.add("evaporated_volume", evaporated_, dimension::volume);
  }

 private:
  /// The flux for a vapour that is as dense all over as it is here. By the reciprocal theorem, the sum of
  /// these is right however the saturation varies.
  [[nodiscard]] double flux_above(const Geometry& geometry, const Properties& properties, int a) const {
    const Band& band = geometry.surface.band;
    LocalState state = properties.state_above(a, band.depth[a]);
    if (!law_.vapour) return law_.flux(band.surface_point(a), geometry.time, state);
    if (!model_.transport.has_heat()) state[0] = law_.vapour->temperature;
    const double saturation = law_.vapour->saturation(Vec3::Zero(), 0, state);
    return transfer_[a] * ((saturation < 0 ? 0 : saturation) - law_.vapour->far_density);
  }

  [[nodiscard]] OpenSpace open_space(const Geometry& geometry, const Vapour& vapour) const {
    OpenSpace space{geometry.domain(), std::nullopt, vapour.distance};
    if (!model_.walls.empty()) space.floor = model_.walls[0].shape->half_space();
    if (space.floor) {
      const Eigen::Isometry3d& pose = geometry.solids.pose(0);
      space.floor = HalfSpace{pose * space.floor->point, pose.linear() * space.floor->normal};
    }
    return space;
  }

  void solve_for_vapour(const Geometry& geometry, const Vapour& vapour) {
    const int count = particles_.liquid_count();
    const Sources sources = find_sources(geometry);
    const std::vector<double> outflows =
        find_outflows(ranks::gather_to_all(sources.all), open_space(geometry, vapour));
    const std::int64_t first = ranks::sum_before(std::ssize(sources.all));
    parallel_for(count, [&](int a) {
      outflow_[a] = transfer_[a] = 0;
      area_[a] = static_cast<float>(free_area(geometry, a));
    });
    for (std::size_t own = 0; own < sources.owners.size(); ++own) {
      const int a = sources.owners[own];
      outflow_[a] += static_cast<float>(vapour.diffusivity * outflows[first + own] / particles_.volume[a]);
    }
    average_nearby(transfer_, geometry.neighbors, outflow_, area_);
    std::vector<Eigen::Array2d> sums;
    geometry.bodies.integrate(sums, Eigen::Array2d(0, 0),
                              [&](int a) { return Eigen::Array2d(outflow_[a], transfer_[a] * area_[a]); });
    parallel_for(count, [&](int a) {
      const Eigen::Array2d& body = sums[geometry.bodies[a]];
      if (body[1] > 0) transfer_[a] *= static_cast<float>(body[0] / body[1]);
    });
    staleness_ = 0;
  }

  const Model& model_;
  Evaporation law_;
  const State& state_;
  Scalars& recession_;
  Scalars& drying_;
  Scalars& transfer_;
  Declared<Scalars> is_film_ = persistent("is_film");
  Declared<Scalars> flux_{particles_, {"evaporation_flux", Lifetime::derived, dimension::mass_flux}};
  Shrinking shrinking_;
  Declared<Scalars> outflow_ = derived("vapour_outflow");
  Declared<Scalars> area_ = derived("vapour_area");
  /// The vapour is due at 1.
  double staleness_ = 1;
  double elapsed_ = 0;
  double accurate_step_ = HUGE_VAL;
  double rate_ = 0;
  double evaporated_ = 0;
};

}  // namespace

std::unique_ptr<Effect> make_evaporation(const Setting& setting) {
  return setting.model.transport.evaporation ? std::make_unique<Drying>(setting) : nullptr;
}

}  // namespace isph::sharp
