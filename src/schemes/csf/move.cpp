// Moving the liquid, and keeping it out of the walls. The second part is ours. In the paper only the pressure
// holds a particle back, and that answers to its speed and not its place, so a steady push carries it
// through.
#include <cmath>

#include "schemes/csf/stages.hpp"

namespace isph::csf {
namespace {

/// Half of the way from the first layer to the wall, so that it acts only where the pressure has failed.
constexpr double least_wall_gap = 0.25;
/// A corner has three faces.
constexpr int rounds_in_corner = 3;

void push_out(std::span<const Wall> walls, Vec3& point, Vec3& velocity) {
  for (int round = 0; round < rounds_in_corner; ++round) {
    const auto [wall, distance] = find_nearest_wall(walls, point, least_wall_gap);
    if (wall == nullptr) return;
    const Vec3 normal = wall->shape->normal(point);
    point += (least_wall_gap - distance) * normal;
    velocity -= std::min(velocity.dot(normal), 0.0) * normal;
  }
}

}  // namespace

void move_liquid(Particles& particles, std::span<const Wall> walls, const Vectors& rate, double duration) {
  parallel_for(particles.liquid_count(), [&](int a) {
    const Vec3 travel = duration * rate[a];
    Vec3 point = particles.position[a];
    if (!travel.allFinite() ||
        find_nearest_wall(walls, point, travel.norm() + least_wall_gap).wall == nullptr)
      return particles.position.set(a, point + travel);
    // No stride reaches a wall, however thin. One that needs more of them has diverged.
    constexpr double most_strides = 100;
    const int strides = static_cast<int>(std::min(travel.norm() / least_wall_gap, most_strides)) + 1;
    Vec3 velocity = particles.velocity[a];
    for (int stride = 0; stride < strides; ++stride) {
      point += travel / strides;
      push_out(walls, point, velocity);
    }
    particles.position.set(a, point);
    particles.velocity.set(a, velocity);
  });
}

}  // namespace isph::csf
