// A surface tension that is a formula in place and time. Its value above each particle sets the surface's
// pressure, and its gradient along the surface pulls on each marker's area: the Marangoni stress.

#include <cmath>

#include "isph/core/errors.hpp"
#include "schemes/sharp/effect.hpp"
#include "schemes/sharp/surface/areas.hpp"

namespace isph::sharp {
namespace {

class VaryingTension final : public Effect, FieldOwner {
 public:
  explicit VaryingTension(const Setting& setting)
      : FieldOwner(setting.state.particles),
        model_(setting.model),
        tension_(setting.properties.tension.vary()),
        pull_(setting.properties.surface_pull.vary()) {}

  void set_tension(const Geometry& geometry, Properties& properties) override {
    const Surface& surface = geometry.surface;
    parallel_for(particles_.liquid_count(), [&](int a) {
      const bool feels_surface = surface.band.nearness[a] > 0 || surface.sums.resolved[a] < 1;
      const double value =
          feels_surface ? model_.varying_tension(surface.band.surface_point(a), geometry.time) : 0;
      tension_[a] = static_cast<float>(value >= 0 ? value : NAN);
    });
    const double greatest = geometry.halo().max([&](int a) { return tension_[a]; });
    if (!std::isfinite(greatest))
      throw Impasse("the surface tension is negative or not finite somewhere on the surface");
    properties.greatest_tension = std::max(model_.surface_tension, greatest);
  }

  void set_properties(const Geometry& geometry, Properties& /*properties*/, const Step& /*step*/) override {
    const Surface& surface = geometry.surface;
    measure_areas(area_, geometry.neighbors, surface.sums.exposure, surface.markers);
    parallel_for(particles_.liquid_count(), [&](int a) {
      const Vec3 normal = surface.band.normal[a];
      const bool has_marker = surface.sums.exposure[a] != 0 && !normal.isZero();
      pull_.set(a, has_marker
                       ? Vec3(area_[a] * gradient_along(surface.band.surface_point(a), normal, geometry.time))
                       : Vec3::Zero());
    });
  }

 private:
  /// Differences over two spacings spread a jump's whole pull over the markers beside it.
  [[nodiscard]] Vec3 gradient_along(const Vec3& point, const Vec3& normal, double time) const {
    const Vec3 along = normal.unitOrthogonal();
    Vec3 gradient = Vec3::Zero();
    for (const Vec3& step : {along, normal.cross(along)}) {
      const double change =
          model_.varying_tension(point + step, time) - model_.varying_tension(point - step, time);
      if (std::isfinite(change)) gradient += change / 2 * step;
    }
    return gradient;
  }

  const Model& model_;
  Scalars& tension_;
  Vectors& pull_;
  Declared<Scalars> area_ = derived("marker_area");
};

}  // namespace

std::unique_ptr<Effect> make_varying_tension(const Setting& setting) {
  // With a surfactant it is one part of `carried_tension`.
  return setting.model.varying_tension && !setting.model.transport.sets_tension()
             ? std::make_unique<VaryingTension>(setting)
             : nullptr;
}

}  // namespace isph::sharp
