// The law of Cox and Voinov, for the scales at which viscosity bends the surface and the particles cannot
// follow:
//   angle^3 = static angle^3 + 9 Ca ln(resolved length / microscopic length).
// With hysteresis, only the angle in the direction of travel changes.

#include <algorithm>
#include <cmath>

#include "schemes/sharp/effect.hpp"

namespace isph::sharp {
namespace {

/// With a constant angle and no slip, a drop spreads as the law has it for about this microscopic length. So
/// the particles stand for the scales above it.
constexpr double contact_line_length = 0.1;
/// Of the case's own tension. Keeps the capillary number finite where a tension that varies has vanished.
constexpr double least_line_tension = 1e-3;

bool has_dynamic_angle(const Wall& wall) { return wall.wetting && wall.wetting->microscopic_length; }

/// The law's logarithm.
double unresolved_scales(const Wall& wall) {
  if (!wall.wetting || !wall.wetting->microscopic_length) return 0;
  const double resolved = contact_line_length + std::min(wall.slip_length, support);
  return std::max(0.0, std::log(resolved / *wall.wetting->microscopic_length));
}

void add_to_cubed_angle(float& cosine, double change) {
  if (change == 0) return;
  const double angle = std::acos(static_cast<double>(cosine));
  cosine = static_cast<float>(std::cos(std::clamp(std::cbrt(angle * angle * angle + change), 0.0, pi)));
}

class DynamicAngle final : public Effect, FieldOwner {
 public:
  explicit DynamicAngle(const Setting& setting) : FieldOwner(setting.state.particles) {}

  void advance(const Geometry& geometry, const Properties& properties, const Flow& flow,
               const Step& /*step*/) override {
    const Band& band = geometry.surface.band;
    parallel_for(particles_.liquid_count(), [&](int a) {
      const int wall = geometry.walls.nearest[a];
      if (wall < 0 || band.nearness[a] == 0) {
        capillary_number_[a] = 0;
        return;
      }
      // A wedge that slides along the wall moves its surface outward by its speed times the sine of its
      // angle.
      const Vec3 normal = band.normal[a];
      const double sine = std::max(normal.cross(geometry.walls.normal[a]).norm(), least_wedge_sine);
      const Vec3 slide = particles_.velocity[a] - geometry.solids.velocity(wall, particles_.position[a]);
      const double outward = slide.dot(normal) + band.depth[a] * flow.strain.thickening_rate[a];
      const double now = properties.viscosity[a] * outward / sine /
                         std::max<double>(properties.tension[a], least_line_tension);
      // The angle acts back on the speed, the more strongly the more scales it stands for.
      const double share = 1 / (1 + unresolved_scales(geometry.solids[wall]));
      capillary_number_[a] += static_cast<float>(share * (now - capillary_number_[a]));
    });
  }

  void set_angles(const Geometry& geometry, Contacts& contacts) override {
    parallel_for(particles_.liquid_count(), [&](int a) {
      if (contacts.wall[a] < 0) return;
      const double change = 9 * capillary_number_[a] * unresolved_scales(geometry.solids[contacts.wall[a]]);
      const bool has_range = contacts.receding_cosine[a] > contacts.advancing_cosine[a];
      add_to_cubed_angle(contacts.advancing_cosine[a], has_range ? std::max(change, 0.0) : change);
      add_to_cubed_angle(contacts.receding_cosine[a], has_range ? std::min(change, 0.0) : change);
    });
  }

 private:
  /// Of the contact line nearby, filtered in time.
  Declared<Scalars> capillary_number_ = persistent("line_speed");
};

}  // namespace

std::unique_ptr<Effect> make_dynamic_angle(const Setting& setting) {
  return setting.model.surface_tension > 0 && std::ranges::any_of(setting.model.walls, has_dynamic_angle)
             ? std::make_unique<DynamicAngle>(setting)
             : nullptr;
}

}  // namespace isph::sharp
