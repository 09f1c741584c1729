// The angle that a moving line has at the smallest scale that the particles follow, by its wall's law. With
// hysteresis, only the angle in the direction of travel changes.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "schemes/sharp/effect.hpp"
#include "schemes/sharp/walls/kernel_integrals.hpp"

namespace isph::sharp {
namespace {

/// The wall's stress under a wedge goes as 1 / x. Particles sum it at x = 1/2, 3/2 and so on, and the first N
/// give ln N + gamma + ln 4: the integral from exp(-gamma) / 4. The capillary pressure on the wedge's section
/// adds 1 to that logarithm, as it does with slip. So the particles stand for the scales above 0.052
/// spacings.
const double contact_line_length = std::exp(-std::numbers::egamma - 1) / 4;
/// Of the case's own tension. Keeps the capillary number finite where a tension that varies has vanished.
constexpr double least_line_tension = 1e-3;
/// In radians from 0 and from 180 degrees, where the laws have no finite slope, and the step to find that
/// slope.
constexpr double least_wedge_angle = 0.1;
constexpr double small_capillary_number = 1e-6;
/// The surface up to this height above the wall stands for the line.
constexpr double line_height = 2;
/// A particle that is deeper than this will not soon carry a marker.
constexpr double deepest_line_particle = 2;

double moving_cosine(const Wall& wall, double resting_cosine, double capillary_number) {
  return wall.line_law.moving_cosine(resting_cosine, capillary_number,
                                     contact_line_length + std::min(wall.slip_length, support));
}

/// The angle acts back on the speed, so the capillary number may take only this share of its change in a
/// step: the wedge's own resistance, of viscosity and inertia, over that with the law's.
double stable_share(const Wall& wall, double cosine, double viscosity, double dt) {
  const double angle =
      std::clamp(std::acos(std::clamp(cosine, -1.0, 1.0)), least_wedge_angle, pi - least_wedge_angle);
  const double slope = (std::acos(moving_cosine(wall, std::cos(angle), small_capillary_number)) - angle) /
                       small_capillary_number;
  const double resolved = 3 * viscosity / (angle * angle) + std::max(std::sin(angle), least_wedge_sine) / dt;
  return resolved / (resolved + std::max(slope, 0.0) * wall.line_law.drag(viscosity));
}

/// The part of the surface that a particle stands for. The gas's fluxes add up to the area times the liquid's
/// share of the kernel at the surface, which is a half less what the wetted wall takes.
double area_by_wall(double gas_flux, double height, double cosine) {
  constexpr double least_liquid_share = 0.05;
  const KernelIntegrals& integrals = KernelIntegrals::instance();
  const double sine = std::max(std::sqrt(std::max(1 - cosine * cosine, 0.0)), least_wedge_sine);
  const double solid =
      integrals.continuum_mass(height) * integrals.edge_shares(height, height * cosine / sine).mass;
  return gas_flux / std::max(0.5 - solid, least_liquid_share);
}

class DynamicAngle final : public Effect, FieldOwner {
 public:
  explicit DynamicAngle(const Setting& setting)
      : FieldOwner(setting.state.particles),
        friction_(setting.properties.line_friction.vary()),
        dissipation_(setting.properties.line_dissipation.vary()) {}

  void set_properties(const Geometry& geometry, Properties& properties, const Step& /*step*/) override {
    const Surface& surface = geometry.surface;
    parallel_for(particles_.liquid_count(), [&](int a) {
      friction_.set(a, Vec3::Zero());
      if (capillary_number_[a] == 0 || geometry.walls.nearest[a] < 0) return;
      const Wall& wall = geometry.solids[geometry.walls.nearest[a]];
      const Vec3 normal = surface.band.normal[a];
      const Vec3 up = geometry.walls.normal[a];
      const double place =
          (geometry.walls.distance[a] + surface.band.depth[a] * normal.dot(up)) / line_height;
      if (place <= 0 || place >= 1) return;
      // The particle's area, times a weight whose integral over the height is 1, is its length of the line
      // over the sine of the angle.
      const double share = area_by_wall(surface.boundaries.gas_flux[a], place * line_height, normal.dot(up)) *
                           6 * place * (1 - place) / line_height;
      const double resting = std::cos(wall.contact_angle);
      const double pull =
          properties.tension[a] * (moving_cosine(wall, resting, capillary_number_[a]) - resting);
      friction_.set(a, pull * share * (normal - normal.dot(up) * up));
    });
  }

  void advance(const Geometry& geometry, const Properties& properties, const Flow& flow,
               const Step& step) override {
    const Band& band = geometry.surface.band;
    parallel_for(particles_.liquid_count(), [&](int a) {
      const int index = geometry.walls.nearest[a];
      dissipation_[a] = 0;
      // Settling seeks only the shape at rest, which the line's friction would put off.
      if (index < 0 || band.nearness[a] == 0 || band.depth[a] > deepest_line_particle || step.is_held) {
        capillary_number_[a] = 0;
        return;
      }
      // A wedge that slides along the wall moves its surface outward by its speed times the sine of its
      // angle.
      const Wall& wall = geometry.solids[index];
      const Vec3 normal = band.normal[a];
      const double sine = std::max(normal.cross(geometry.walls.normal[a]).norm(), least_wedge_sine);
      const Vec3 slide = particles_.velocity[a] - geometry.solids.velocity(index, particles_.position[a]);
      const double outward = slide.dot(normal) + band.depth[a] * flow.strain.thickening_rate[a];
      const double viscosity = properties.viscosity[a];
      const double drag = wall.line_law.drag(viscosity);
      const double line_speed = drag > 0 ? std::abs(capillary_number_[a]) * properties.tension[a] / drag : 0;
      dissipation_[a] = static_cast<float>(friction_[a].norm() * line_speed);
      const double now = drag * outward / sine / std::max<double>(properties.tension[a], least_line_tension);
      const double share = stable_share(wall, normal.dot(geometry.walls.normal[a]), viscosity, step.dt);
      capillary_number_[a] += static_cast<float>(share * (now - capillary_number_[a]));
    });
  }

  void set_angles(const Geometry& geometry, Contacts& contacts) override {
    parallel_for(particles_.liquid_count(), [&](int a) {
      if (contacts.wall[a] < 0) return;
      const Wall& wall = geometry.solids[contacts.wall[a]];
      const double number = capillary_number_[a];
      float& advancing = contacts.advancing_cosine[a];
      float& receding = contacts.receding_cosine[a];
      const bool has_range = receding > advancing;
      if (!has_range || number > 0) advancing = static_cast<float>(moving_cosine(wall, advancing, number));
      if (!has_range) receding = advancing;
      if (has_range && number < 0) receding = static_cast<float>(moving_cosine(wall, receding, number));
    });
  }

 private:
  Vectors& friction_;
  Scalars& dissipation_;
  /// Of the contact line nearby, filtered in time.
  Declared<Scalars> capillary_number_ = persistent("line_speed");
};

}  // namespace

std::unique_ptr<Effect> make_dynamic_angle(const Setting& setting) {
  const auto is_dynamic = [](const Wall& wall) { return wall.line_law.kind != LineLaw::Kind::constant; };
  return setting.model.surface_tension > 0 && std::ranges::any_of(setting.model.walls, is_dynamic)
             ? std::make_unique<DynamicAngle>(setting)
             : nullptr;
}

}  // namespace isph::sharp
