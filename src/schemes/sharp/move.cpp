// Moves the particles with the flow and by their shifts, and the markers with the flow alone.
#include <cmath>

#include "schemes/sharp/workspace.hpp"

namespace isph::sharp {
namespace {

/// Added to a body's area, so that a speck with next to none does not swell wildly.
constexpr double least_area = 10;
/// No step carries a particle from farther than this into a wall.
constexpr double wall_watch_distance = 1.5;
constexpr int most_wall_rounds = 100;

struct BodyTotals {
  double count = 0;
  double strain_rate = 0;
  double excess = 0;
  double area = 0;
  double wrinkles = 0;

  void operator+=(const BodyTotals& other) {
    count += other.count;
    strain_rate += other.strain_rate;
    excess += other.excess;
    area += other.area;
    wrinkles += other.wrinkles;
  }
};

/// The shares of the three corrections that a step makes; all of each while packing.
struct Pace {
  double shift = 1;
  double smoothing = most_smoothing;
  double swelling = 1;
};

BodyTotals share_of_totals(const Workspace& work, int a) {
  // A gap at a boundary is seen only from the liquid's side, and so only in part.
  const double seen = std::max(0.3F, work.shepard[a]);
  return {1, work.strain_rate[a], work.excess[a] / (seen * seen), 2 * work.gas_flux[a],
          work.particles.surface[a] * std::abs(work.wrinkle[a])};
}

Pace pace_of(const Workspace& work, const BodyTotals& body, int a) {
  if (work.packing()) return {};
  // The step over the time that surface tension takes to flatten a wrinkle one spacing wide.
  const double tension = work.model.surface_tension;
  const double relaxation = tension > 0 ? work.dt * tension / (std::sqrt(tension) + work.viscosity[a]) : 0;
  const double smoothed = smoothing_rate * relaxation * body.wrinkles / (body.area + least_area);
  const double body_strain =
      work.dt * body.strain_rate / body.count + shift_per_smoothing / shift_per_strain * smoothed;
  const double strain = std::max(body_strain, work.dt * work.strain_rate[a]);
  return {std::min(1.0, shift_per_strain * strain),
          std::min(most_smoothing, smoothing_rate * relaxation + smoothing_per_strain * strain),
          std::min(1.0, relaxation + shift_per_strain * body_strain)};
}

/// Pushes a point that is too near a wall back out, and stops its approach.
void keep_out_of_walls(const Workspace& work, int a, Vec3& point, Vec3& velocity) {
  const Solids& solids = work.solids;
  // Past the middle of a thin wall the nearest way out would be on its other side.
  const Vec3 start = work.particles.position[a];
  const Vec3 travel = point - start - work.dt * solids.velocity(work.nearest_wall[a], start);
  const double height = work.wall_distance[a] + work.wall_normal[a].dot(travel);
  point += std::max(least_wall_distance / 2 - height, 0.0) * work.wall_normal[a];
  if (work.barrier != nullptr) {
    const Vec3 barrier = (*work.barrier)[a];
    const double overshoot = -0.8 - barrier.dot(point - start);
    if (overshoot > 0 && barrier.dot(work.wall_normal[a]) < opposite_faces * barrier.norm())
      point += overshoot / barrier.squaredNorm() * barrier;
  }
  // A corner has three faces, but the way out of a sharp wedge takes many turns from face to face.
  for (int round = 0; round < most_wall_rounds; ++round) {
    const NearestWall nearest = solids.nearest(point, least_wall_distance);
    if (nearest.distance >= (round < 3 ? least_wall_distance : (least_wall_distance + pinched_distance) / 2))
      return;
    const Vec3 normal = solids.normal(nearest.wall, point);
    point += (least_wall_distance - nearest.distance + 1e-9) * normal;
    velocity -= std::min((velocity - solids.velocity(nearest.wall, point)).dot(normal), 0.0) * normal;
  }
}

/// Keeps the pin on its place on the wall while its particle moves to `point`.
void move_pin(Workspace& work, int a, const Vec3& point) {
  const Workspace::Pins& pins = *work.pins;
  Vec3 offset = work.packing() ? Vec3::Zero() : pins.next_offset[a];
  if (offset.isZero(0)) {
    pins.angle[a] = 0;
  } else {
    const bool is_new = pins.angle[a] == 0;
    const double grip = layer_depth / (layer_depth + work.model.walls[work.nearest_wall[a]].slip_length);
    const double share = is_new ? 1 : std::min(1.0, pin_angle_rate * grip * work.viscosity[a] * work.dt);
    const double lag = 2 * std::asin(pins.angle_lag[a] / 2);
    const double angle = is_new ? std::acos(pins.cosine[a]) : pins.angle[a];
    pins.angle[a] = static_cast<float>(std::clamp(angle - share * lag, 1e-6, pi));
    const Vec3 pin = work.particles.position[a] + offset;
    offset = pin + work.dt * work.solids.velocity(work.nearest_wall[a], pin) - point;
  }
  pins.offset.set(a, offset);
}

/// Keeps the marker on the moving surface while its particle is displaced from the flow.
void move_marker(Workspace& work, int a, const Vec3& displacement, double smoothing, double swelling) {
  const Particles& particles = work.particles;
  const bool exposed = particles.surface[a] > 0;
  const Vec3 normal = exposed ? work.fit_normal[a] : particles.normal[a];
  double depth = exposed ? work.marker_depth[a] - smoothing * work.wrinkle[a] : particles.depth[a];
  const double rise = normal.dot(displacement);
  const double sag = particles.curvature[a] / 2 * (displacement.squaredNorm() - rise * rise);
  depth += work.dt * depth * work.thickening_rate[a] - rise - sag + swelling;
  work.marker_depth[a] = static_cast<float>(std::lerp(layer_depth, depth, work.resolved[a]));
  if (work.moving) work.moving->sealed[a] = work.band[a] == 0 && work.resolved[a] == 1 ? 1 : 0;
  work.marker_normal.set(a, work.band[a] > 0 ? normal : Vec3::Zero());
}

}  // namespace

void move_particles(Workspace& work) {
  Particles& particles = work.particles;
  static thread_local std::vector<BodyTotals> storage;  // kept, so that a step allocates nothing
  std::vector<BodyTotals>& bodies = storage;
  work.bodies.sum(bodies, BodyTotals{}, [&](int a) { return share_of_totals(work, a); });

  parallel_for(particles.liquid_count(), [&](int a) {
    const BodyTotals& body = bodies[work.bodies[a]];
    const Pace pace = pace_of(work, body, a);
    Vec3 velocity = particles.velocity[a];
    const Vec3 carried = particles.position[a] + work.dt * velocity;
    // A shifted particle keeps its velocity: interpolating that as well feeds energy into thin films.
    Vec3 point = carried + pace.shift * work.shift[a] + work.separation[a];
    if (work.wall_distance[a] < wall_watch_distance) keep_out_of_walls(work, a, point, velocity);
    if (work.pins) move_pin(work, a, point);
    particles.position.set(a, point);
    particles.velocity.set(a, velocity);
    particles.pressure[a] += static_cast<float>(work.pressure_gradient[a].dot(point - carried));
    // A body that is too dense on average needs more room inside its surface.
    const double swelling = volume_gain * pace.swelling * body.excess / (body.area + least_area);
    move_marker(work, a, point - carried, pace.smoothing, swelling);
  });
}

}  // namespace isph::sharp
