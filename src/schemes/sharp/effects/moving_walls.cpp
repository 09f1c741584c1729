// Walls that move, as the case prescribes or as free bodies. The liquid feels their velocity in the viscous
// drag, and as an inflow in the pressure equation.

#include <fmt/format.h>

#include <algorithm>

#include "isph/core/errors.hpp"
#include "schemes/sharp/effect.hpp"

namespace isph::sharp {
namespace {

/// The sum over the solid of its flux times its velocity.
double inflow_at(const Geometry& geometry, int a) {
  const Vec3 point = geometry.particles.position[a];
  const float wall = geometry.walls.moving_wall[a];
  if (wall == WallFields::none_moves) return 0;
  if (wall == WallFields::several_move) return geometry.solids.sample(point).value_or(SolidSample{}).inflow;
  return geometry.walls.moving_flux[a].dot(geometry.solids.velocity(static_cast<int>(wall), point));
}

class MovingWalls final : public Effect {
 public:
  explicit MovingWalls(const Setting& setting)
      : solids_(setting.solids),
        wall_velocity_(setting.properties.wall_velocity.vary()),
        turning_(setting.properties.wall_turning.vary()),
        inflow_(setting.properties.inflow.vary()) {
    setting.surface.boundaries.edge_flux.vary();
  }

  void set_properties(const Geometry& geometry, Properties& /*properties*/, const Step& step) override {
    for (int wall = 0; wall < std::ssize(solids_.all()); ++wall) {
      const std::optional<Motion>& motion = solids_[wall].motion;
      if (!motion || motion->free) continue;
      const Vec3 velocity = step.is_held ? Vec3::Zero() : motion->velocity(step.time);
      const Vec3 spin = step.is_held ? Vec3::Zero() : motion->angular_velocity(step.time);
      if (!(velocity + spin).allFinite())
        throw Impasse(fmt::format("the motion of the wall '{}' is not finite", solids_[wall].name));
      solids_.set_velocity(wall, velocity, spin);
    }
    parallel_for(geometry.particles.liquid_count(), [&](int a) {
      const int wall = geometry.walls.nearest[a];
      if (wall < 0) return;
      const Vec3 point = geometry.particles.position[a];
      const double inflow = inflow_at(geometry, a);
      const Vec3& spin = solids_.angular_velocity(wall);
      const Vec3 at_foot =
          geometry.particles.velocity[a] - spin.cross(geometry.walls.distance[a] * geometry.walls.normal[a]);
      turning_.set(a, spin.cross(at_foot - solids_.center_velocity(wall)));
      // A particle's velocity is along the chord of its step.
      wall_velocity_.set(a, wall_velocity_[a] + solids_.velocity(wall, point) + step.dt / 2 * turning_[a]);
      const Boundaries& boundaries = geometry.surface.boundaries;
      inflow_[a] += static_cast<float>(boundaries.wetted_share[a] * inflow +
                                       boundaries.edge_flux[a].dot(solids_.velocity(wall, point)));
    });
  }

  void advance(const Geometry& /*geometry*/, const Properties& /*properties*/, const Flow& /*flow*/,
               const Step& step) override {
    solids_.advance(step.dt);
  }

  [[nodiscard]] double greatest_speed(const Geometry& geometry, double time) const override {
    std::vector<std::pair<Vec3, Vec3>> motions(solids_.all().size(), {Vec3::Zero(), Vec3::Zero()});
    double speed = 0;
    bool any_turns = false;
    for (int wall = 0; wall < std::ssize(motions); ++wall) {
      const std::optional<Motion>& motion = solids_[wall].motion;
      if (!motion || motion->free) continue;
      const Vec3 velocity = motion->velocity(time);
      const Vec3 spin = motion->angular_velocity(time);
      if (!(velocity + spin).allFinite()) continue;  // the step names the wall
      motions[wall] = {velocity, spin};
      speed = std::max(speed, velocity.norm());
      any_turns = any_turns || !spin.isZero(0);
    }
    if (!any_turns) return speed;
    // A wall that turns counts with its speed at the liquid by its box, which takes no search of its faces.
    return std::max(speed, geometry.halo().max([&](int a) {
      const Vec3 point = geometry.particles.position[a];
      double squared = 0;
      solids_.for_each_near(point, support, [&](int wall) {
        const auto& [velocity, spin] = motions[wall];
        squared = std::max(squared, (velocity + spin.cross(solids_.arm(wall, point))).squaredNorm());
      });
      return std::sqrt(squared);
    }));
  }

 private:
  Solids& solids_;
  Vectors& wall_velocity_;
  Vectors& turning_;
  Scalars& inflow_;
};

}  // namespace

std::unique_ptr<Effect> make_moving_walls(const Setting& setting) {
  return setting.solids.any_moves() ? std::make_unique<MovingWalls>(setting) : nullptr;
}

}  // namespace isph::sharp
