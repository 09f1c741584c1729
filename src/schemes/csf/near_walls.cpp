// Which wall each liquid particle obeys.
#include <array>
#include <cmath>

#include "schemes/csf/stages.hpp"

namespace isph {

double tabulated_solid_angle(double contact_angle) {
  // Blank, Nair and Poeschel's calibration for h = 2.5 spacings, at contact angles of 0, 15, ... 90 degrees.
  // The entry for 0 is ours: it continues their 15 for 15.
  constexpr std::array<double, 7> table{0, 15, 32, 50, 65, 85, 105};
  const double place = std::clamp(to_degrees(contact_angle) / 15, 0.0, 6.0);
  const int below = std::min(static_cast<int>(place), 5);
  return to_radians(std::lerp(table[below], table[below + 1], place - below));
}

csf::WallAtDistance csf::find_nearest_wall(std::span<const Wall> walls, const Vec3& point, double reach) {
  WallAtDistance nearest{nullptr, reach};
  for (const Wall& wall : walls) {
    if (wall.shape->distance_bound(point) >= nearest.distance) continue;
    const double distance = wall.shape->distance(point);
    if (distance < nearest.distance) nearest = {&wall, distance};
  }
  return nearest;
}

void csf::NearWalls::find(std::span<const Wall> walls, double support) {
  constexpr double first_layer = 0.5;
  parallel_for(particles_.liquid_count(), [&](int a) {
    const auto [nearest, distance] = find_nearest_wall(walls, particles_.position[a], support);
    contact_cosine[a] = solid_cosine[a] = 0;
    blend[a] = static_cast<float>(std::max(distance - first_layer, 0.0) / support);
    normal.set(a, nearest != nullptr ? nearest->shape->normal(particles_.position[a]) : Vec3::Zero());
    if (nearest == nullptr) return;
    // The sign of this cosine picks the model, so 90 degrees must not round to the non-wetting side.
    const double cosine = std::cos(nearest->contact_angle);
    contact_cosine[a] = std::abs(cosine) < 1e-9 ? 0 : static_cast<float>(cosine);
    solid_cosine[a] = static_cast<float>(
        std::cos(nearest->solid_angle.value_or(tabulated_solid_angle(nearest->contact_angle))));
  });
}

}  // namespace isph
