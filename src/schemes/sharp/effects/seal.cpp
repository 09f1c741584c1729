// Lets a pump or a piston pull on the liquid, by closing the gaps that open at it: see surface/gaps.hpp.

#include "schemes/sharp/effect.hpp"
#include "schemes/sharp/surface/gaps.hpp"

namespace isph::sharp {
namespace {

class Seal final : public Effect {
 public:
  explicit Seal(const Setting& setting) : sealed_(setting.properties.sealed.vary()) {}

  void plan_renewal(const Geometry& geometry) override {
    const Surface& surface = geometry.surface;
    parallel_for(geometry.particles.liquid_count(), [&](int a) {
      sealed_[a] = surface.band.nearness[a] == 0 && surface.sums.resolved[a] == 1 ? 1 : 0;
    });
  }

  void set_exposure(const Geometry& geometry, const Properties& /*properties*/, Surface& surface) override {
    if (geometry.is_packing) return;
    parallel_for(geometry.particles.liquid_count(), [&](int a) {
      if (is_by_gap(surface, geometry.walls, a) && was_sealed(sealed_[a]) &&
          faces_wall(geometry.solids, geometry.particles.position[a], surface.markers.normal[a])) {
        close_gap(surface, a);
      }
    });
  }

 private:
  Scalars& sealed_;
};

}  // namespace

std::unique_ptr<Effect> make_seal(const Setting& setting) {
  return setting.model.has_pumps_or_pistons() ? std::make_unique<Seal>(setting) : nullptr;
}

}  // namespace isph::sharp
