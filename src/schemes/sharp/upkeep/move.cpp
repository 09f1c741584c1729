#include "schemes/sharp/upkeep/move.hpp"

#include <cmath>

#include "schemes/sharp/upkeep/pace.hpp"

namespace isph::sharp {
namespace {

/// No step carries a particle from farther than this into a wall.
constexpr double wall_watch_distance = 1.5;
/// A particle may go this share of the way to the middle of a thin wall that is not its nearest.
constexpr double most_barrier_share = 0.8;
/// A corner has three faces, but the way out of a sharp wedge takes many turns from face to face.
constexpr int corner_rounds = 3;
constexpr int most_wall_rounds = 100;
/// So that rounding leaves a particle outside.
constexpr double wall_margin = 1e-9;
/// A marker is clear of a wall from this height, and not at all from this much less. It must face the wall by
/// a cosine of one over this gain to be so in full.
constexpr double clear_height = 0.9;
constexpr double clear_height_fade = 0.4;
constexpr double clear_facing_gain = 3;
constexpr double jitter = 0.05;

/// Pushes a point that is too near a wall back out, and stops its approach.
void keep_out_of_walls(const Geometry& geometry, int a, double dt, Vec3& point, Vec3& velocity) {
  const Solids& solids = geometry.solids;
  const WallFields& walls = geometry.walls;
  // Past the middle of a thin wall the nearest way out would be on its other side.
  const Vec3 start = geometry.particles.position[a];
  const Vec3 travel = point - start - dt * solids.velocity(walls.nearest[a], start);
  const double height = walls.distance[a] + walls.normal[a].dot(travel);
  point += std::max(least_wall_distance / 2 - height, 0.0) * walls.normal[a];
  const Vec3 barrier = walls.barrier[a];
  const double overshoot = -most_barrier_share - barrier.dot(point - start);
  if (overshoot > 0 && barrier.dot(walls.normal[a]) < opposite_faces * barrier.norm())
    point += overshoot / barrier.squaredNorm() * barrier;

  // Most are too far from all walls to have come near one.
  const float mover = walls.moving_wall[a];
  const double approach = mover < 0 ? 0 : dt * solids.velocity(static_cast<int>(mover), start).norm();
  if (mover != WallFields::several_move &&
      walls.distance[a] - (point - start).norm() - 2 * approach > least_wall_distance)
    return;
  for (int round = 0; round < most_wall_rounds; ++round) {
    const NearestWall nearest = solids.nearest(point, least_wall_distance);
    const double enough =
        round < corner_rounds ? least_wall_distance : (least_wall_distance + pinched_distance) / 2;
    if (nearest.distance >= enough) return;
    const Vec3 normal = solids.normal(nearest.wall, point);
    point += (least_wall_distance - nearest.distance + wall_margin) * normal;
    const Openings* openings = geometry.surface.openings.get();
    if (openings != nullptr && openings->lets_pass(a, normal)) continue;
    velocity -= std::min((velocity - solids.velocity(nearest.wall, point)).dot(normal), 0.0) * normal;
  }
}

/// A shifted particle takes the velocity of its new place. But beside a wall that turns, the shifts mostly
/// undo a slow leak across the layers, which the Coriolis force has deflected. That is undone with it.
Vec3 change_by_shift(const Geometry& geometry, const Strain& strain, const Shifts& shifts, int a) {
  const int wall = geometry.walls.nearest[a];
  if (wall < 0) return strain.shift_change[a];
  const double depth_share = 1 - geometry.surface.band.nearness[a];
  return strain.shift_change[a] -
         2 * depth_share * geometry.solids.angular_velocity(wall).cross(shifts.shift[a]);
}

/// Keeps the marker on the moving surface while its particle is displaced from the flow. A particle that is
/// not exposed takes its marker from the band.
void move_marker(Surface& surface, int a, const Vec3& displacement, const Pace& pace, double thickening_rate,
                 double dt) {
  const Band& band = surface.band;
  const bool exposed = surface.sums.exposure[a] > 0;
  const Vec3 normal = exposed ? surface.fit.normal[a] : band.normal[a];
  double depth = exposed ? surface.markers.depth[a] - pace.smoothing * band.wrinkle[a] : band.depth[a];
  const double rise = normal.dot(displacement);
  const double sag = band.mean_curvature[a] / 2 * (displacement.squaredNorm() - rise * rise);
  depth += dt * depth * thickening_rate - rise - sag + pace.swelling;
  surface.markers.depth[a] = static_cast<float>(std::lerp(layer_depth, depth, surface.sums.resolved[a]));
  surface.markers.normal.set(a, band.nearness[a] > 0 ? normal : Vec3::Zero());
}

/// Once the marker has moved, with a particle that has travelled this far.
float marker_clearance(const Surface& surface, const WallFields& walls, int a, const Vec3& travel) {
  if (surface.sums.exposure[a] == 0) return 0;
  const double facing = -surface.markers.normal[a].dot(walls.normal[a]);
  const double height = walls.distance[a] + travel.dot(walls.normal[a]) - surface.markers.depth[a] * facing;
  return static_cast<float>(std::clamp((height - clear_height) / clear_height_fade + 1, 0.0, 1.0) *
                            std::clamp(clear_facing_gain * facing, 0.0, 1.0));
}

/// Calls `move_pin(a, point)` just before a particle is put at `point`.
template <class PaceOf, class MovePin>
void move_all(Particles& particles, Surface& surface, const Geometry& geometry, const Flow& flow,
              Shifts& shifts, double dt, const PaceOf& pace_of, const MovePin& move_pin) {
  parallel_for(particles.liquid_count(), [&](int a) {
    const Pace pace = pace_of(a);
    shifts.debt[a] = static_cast<float>(pace.debt);
    shifts.share[a] = static_cast<float>(pace.shift);
    Vec3 velocity = particles.velocity[a];
    const Vec3 carried = particles.position[a] + dt * velocity;
    if (dt > 0) velocity += pace.shift * change_by_shift(geometry, flow.strain, shifts, a);
    Vec3 point = carried + pace.shift * shifts.shift[a] + shifts.separation[a];
    if (geometry.walls.distance[a] < wall_watch_distance) keep_out_of_walls(geometry, a, dt, point, velocity);
    if (surface.pins) move_pin(a, point);
    const Vec3 travel = point - particles.position[a];
    particles.position.set(a, point);
    particles.velocity.set(a, velocity);
    particles.pressure[a] += static_cast<float>(flow.projection.pressure_gradient[a].dot(point - carried));
    move_marker(surface, a, point - carried, pace, flow.strain.thickening_rate[a], dt);
    surface.markers.clearance[a] = marker_clearance(surface, geometry.walls, a, travel);
  });
}

/// A point of [-1, 1]^3 that looks random and depends only on the id.
Vec3 jitter_of(std::int64_t id) {
  auto bits = static_cast<std::uint64_t>(id);
  Vec3 point;
  for (int axis = 0; axis < 3; ++axis) {
    for (int round = 0; round < 3; ++round) bits = ((bits ^ bits >> 31) + 1) * 0x9e3779b97f4a7c15;
    point[axis] = static_cast<double>(bits >> 11) * 0x1p-52 - 1;
  }
  return point;
}

}  // namespace

void move_particles(Particles& particles, Surface& surface, const Geometry& geometry, const Flow& flow,
                    Shifts& shifts, const Properties& properties, double tension, double dt) {
  const Pacer pacer(geometry, flow.strain);
  move_all(
      particles, surface, geometry, flow, shifts, dt,
      [&](int a) {
        return pacer.in_step(a, tension, properties.viscosity[a], properties.recession[a], shifts.debt[a],
                             dt);
      },
      [&](int a, const Vec3& point) {
        surface.pins->follow(a, point, geometry.solids, geometry.walls.nearest[a], dt);
      });
}

void pack_particles(Particles& particles, Surface& surface, const Geometry& geometry, const Flow& flow,
                    Shifts& shifts) {
  const Pacer pacer(geometry, flow.strain);
  move_all(
      particles, surface, geometry, flow, shifts, 0, [&](int a) { return pacer.in_packing(a); },
      [&](int a, const Vec3& /*point*/) { surface.pins->release(a); });
}

void jitter_particles(Particles& particles, const Domain& domain) {
  parallel_for(particles.liquid_count(), [&](int a) {
    Vec3 point = particles.position[a];
    // A square lattice would outlast the packing, and is 2.5% too viscous along its axes. Staggered columns
    // are nearly close-packed.
    if (domain.is_section()) point.z() += std::lround(std::floor(point.x() + 0.25)) % 2 == 0 ? 0.25 : -0.25;
    particles.position.set(a, point + jitter * jitter_of(particles.id[a]));
  });
  return_to_section(particles, domain);
}

}  // namespace isph::sharp
