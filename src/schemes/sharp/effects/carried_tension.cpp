// A surface tension that follows the temperature, the solutes and the surfactant on the surface. Its gradient
// is fitted to the markers, and pulls on each one's area: the Marangoni stress.

#include "isph/core/errors.hpp"
#include "schemes/sharp/effect.hpp"
#include "schemes/sharp/surface/areas.hpp"
#include "schemes/sharp/transport/sums.hpp"

namespace isph::sharp {
namespace {

/// A long step leaves the tension within this share of its softened mean.
constexpr double most_softened_spread = 0.5;

class CarriedTension final : public Effect, FieldOwner {
 public:
  explicit CarriedTension(const Setting& setting)
      : FieldOwner(setting.state.particles),
        model_(setting.model),
        tension_(setting.properties.tension.vary()),
        pull_(setting.properties.surface_pull.vary()) {
    if (model_.transport.surfactant && (model_.transport.tension || model_.varying_tension))
      clean_ = &setting.properties.clean_tension.vary();
  }

  void set_tension(const Geometry& geometry, Properties& properties) override {
    const Surface& surface = geometry.surface;
    const std::optional<Surfactant>& layer = model_.transport.surfactant;
    parallel_for(particles_.liquid_count(), [&](int a) {
      const bool feels_surface = surface.band.nearness[a] > 0 || surface.sums.resolved[a] < 1;
      const double clean = feels_surface ? clean_tension(geometry, properties, a) : 0;
      if (clean_ != nullptr) (*clean_)[a] = static_cast<float>(clean);
      own_[a] = static_cast<float>(layer && clean > 0 ? layer->tension_at(properties.felt_coverage[a], clean)
                                                      : clean);
    });
    measure_areas(area_, geometry.neighbors, surface.sums.exposure, surface.markers);
    // The state of a particle that lies deeper says little of that at the surface.
    average_markers(tension_, geometry.neighbors, surface, area_, own_);
    const double greatest = geometry.halo().max([&](int a) { return tension_[a] >= 0 ? tension_[a] : NAN; });
    if (!std::isfinite(greatest)) {
      throw Impasse(
          "the surface tension is negative or not finite at a temperature or concentration that the surface "
          "has reached");
    }
    properties.greatest_tension = std::max(model_.surface_tension, greatest);

    survey_surface(round_, geometry.neighbors, surface, area_, own_);
    parallel_for(particles_.liquid_count(), [&](int a) { pull_.set(a, area_[a] * round_.gradient[a]); });
    if (properties.stiffness < 1) keep_differences(geometry, properties.stiffness);
  }

 private:
  [[nodiscard]] double clean_tension(const Geometry& geometry, const Properties& properties, int a) const {
    const Band& band = geometry.surface.band;
    if (const OfState& law = model_.transport.tension)
      return law(band.surface_point(a), geometry.time,
                 properties.state_above(a, std::min(band.depth[a], 1.0F)));
    return model_.varying_tension ? model_.varying_tension(band.surface_point(a), geometry.time)
                                  : model_.surface_tension;
  }

  /// A long step softens the tension but not its pull. The differences that give that pull must keep their
  /// strength across the surface too, or a drop would push itself along.
  void keep_differences(const Geometry& geometry, double stiffness) {
    std::vector<Eigen::Array2d> sums;
    geometry.bodies.integrate(sums, Eigen::Array2d(0, 0), [&](int a) -> Eigen::Array2d {
      return area_[a] * Eigen::Array2d(1, tension_[a]);
    });
    parallel_for(particles_.liquid_count(), [&](int a) {
      const Eigen::Array2d& body = sums[geometry.bodies[a]];
      if (body[0] == 0 || tension_[a] == 0) return;
      const double mean = body[1] / body[0];
      const double spread = most_softened_spread * mean;
      tension_[a] = static_cast<float>(mean + std::clamp((tension_[a] - mean) / stiffness, -spread, spread));
    });
  }

  const Model& model_;
  Scalars& tension_;
  Vectors& pull_;
  Scalars* clean_ = nullptr;
  Declared<Scalars> own_ = derived("own_tension");
  Declared<Scalars> area_ = derived("marker_area");
  Neighborhood round_{particles_};
};

}  // namespace

std::unique_ptr<Effect> make_carried_tension(const Setting& setting) {
  return setting.model.transport.sets_tension() ? std::make_unique<CarriedTension>(setting) : nullptr;
}

}  // namespace isph::sharp
