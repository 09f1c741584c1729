#include "schemes/sharp/room.hpp"

#include <fmt/format.h>

#include <cmath>

#include "isph/core/errors.hpp"

namespace isph::sharp {
namespace {

/// The share of its volume that a closed body may lose or gain, if that is over `least_lost_volume`.
constexpr double most_squeeze = 0.002;
constexpr double least_lost_volume = 1;
/// What walls push in and draw out cancels to this share when they only stir the liquid,
constexpr double stirring_imbalance = 0.02;
/// and their sum over the particles is within this share of the volume that they sweep.
constexpr double swept_volume_error = 0.1;
/// One atmosphere, in Pa.
constexpr double vacuum_pressure = 101325;
/// A sudden start pulls harder than any vacuum, but only for a few steps.
constexpr int lasting_overdraft = 20;
/// A gap under this holds one layer of particles, which can give way no further.
constexpr double least_gap = 1.5;
/// Fewer particles are a speck, which may well fit into such a gap.
constexpr double least_crushed_body = 32;

/// Whether a wall faces a particle's own from within `least_gap`, and is coming nearer. It may be a mirror
/// image.
bool is_in_closing_gap(const Workspace& work, int a) {
  if (work.wall_distance[a] >= least_gap) return false;
  const Vec3 normal = work.wall_normal[a];
  const Vec3 point = work.particles.position[a];
  Vec3 across = point + (least_gap - least_wall_distance - work.wall_distance[a]) * normal;
  Vec3 flip = Vec3::Ones();
  for (int axis = 0; axis < 3; ++axis) {
    const double plane = work.model.domain.min[axis];
    if (!work.model.domain.mirror[axis] || across[axis] >= plane) continue;
    across[axis] = 2 * plane - across[axis];
    flip[axis] = -1;
  }
  const NearestWall other = work.solids.nearest(across, layer_depth);
  if (other.distance >= least_wall_distance) return false;
  const Vec3 approach = work.solids.velocity(work.nearest_wall[a], point) -
                        flip.cwiseProduct(work.solids.velocity(other.wall, across));
  return flip.cwiseProduct(work.solids.normal(other.wall, across)).dot(normal) < -opposite_faces &&
         approach.dot(normal) > 1e-6 * approach.norm();
}

/// The name of the last wall beside a particle that passes the test; empty if there is none.
template <class Test>
std::string wall_where(const Workspace& work, const Test& test) {
  const double place = work.halo().max([&](int a) { return test(a) ? work.nearest_wall[a] + 1 : 0; });
  return place > 0 ? work.model.walls[static_cast<std::size_t>(place) - 1].name : "";
}

}  // namespace

void Room::require_constant_volumes(const Inlets& inlets) {
  if (!work_.moving || !work_.pressure_matrix.any_closed()) return;
  const Scalars& inflow = work_.moving->inflow;
  Scalars& squeeze = work_.moving->squeeze;
  using Sums = Eigen::Array<double, 5, 1>;
  std::vector<Sums> bodies;
  work_.bodies.sum(bodies, Sums::Zero().eval(), [&](int a) {
    const double swept = 2 * (inflow[a] - (work_.inlets ? work_.inlets->blowing[a] : 0));
    return Sums(1, squeeze[a], swept, std::abs(swept), work_.dt * work_.source[a]);
  });
  const std::vector<double> delivered = inlets.flows_into_bodies(bodies.size());
  std::vector<float> squeezes(bodies.size());
  for (int body = 0; body < std::ssize(bodies); ++body) {
    if (!work_.pressure_matrix.is_closed(body)) continue;
    const Sums& sums = bodies[body];
    const auto [count, so_far, swept, gross, unmet] = std::tuple(sums[0], sums[1], sums[2], sums[3], sums[4]);
    const double net = swept + delivered[body];
    // Without inlets the projection must bear it out, since a vessel that moves as a whole sweeps a volume
    // too.
    const bool is_real = delivered[body] != 0
                             ? std::abs(net) > swept_volume_error * gross
                             : std::abs(net) > stirring_imbalance * gross && unmet / net > 0.5;
    const double lost = is_real ? so_far + work_.dt * net : 0;
    squeezes[body] = static_cast<float>(lost / count);
    if (std::abs(lost) <= std::max(most_squeeze * count, least_lost_volume)) continue;
    const bool by_inlet = std::abs(delivered[body]) > std::abs(swept);
    if (lost > 0) {
      throw Impasse(fmt::format("the liquid has no room: it fills a closed space, and {}",
                                by_inlet ? "an inlet adds more" : "a moving wall makes that smaller"));
    }
    throw Impasse(fmt::format("the liquid would cavitate: it fills a closed space, and {}",
                              by_inlet ? "an inlet draws some out" : "a moving wall makes that larger"));
  }
  parallel_for(work_.particles.liquid_count(), [&](int a) { squeeze[a] = squeezes[work_.bodies[a]]; });
}

void Room::require_no_cavitation() {
  if (!work_.moving) return;
  const Scalars& inflow = work_.moving->inflow;
  const Scalars& sealed = work_.moving->sealed;
  const Particles& particles = work_.particles;
  // A closed body's pressure has no level.
  const auto pull = [&](int a) {
    return work_.pressure_matrix.is_closed(work_.bodies[a]) ? 0 : sealed[a] * std::max(-inflow[a], 0.0F);
  };
  const Eigen::Array4d sums = work_.halo().sum(Eigen::Array4d::Zero().eval(), [&](int a) {
    return Eigen::Array4d(pull(a) * particles.pressure[a], pull(a),
                          particles.surface[a] * work_.surface_pressure[a], particles.surface[a]);
  });
  // A tiny meniscus alone may hold the liquid below a vacuum, as it does in nature.
  const double by_meniscus = sums[3] > 0 ? std::min(sums[2] / sums[3], 0.0) : 0;
  const double least = by_meniscus - vacuum_pressure / work_.model.scales.unit(dimension::pressure);
  state_.overdrawn_steps = sums[0] < least * sums[1] ? state_.overdrawn_steps + 1 : 0;
  if (state_.overdrawn_steps < lasting_overdraft) return;
  throw Impasse(fmt::format(
      "the liquid would cavitate: to follow '{}' it needs a pressure of {:.3g} Pa, which is below a vacuum",
      wall_where(work_, [&](int a) { return pull(a) > 0 && particles.pressure[a] < least; }),
      sums[0] / sums[1] * work_.model.scales.unit(dimension::pressure)));
}

void Room::require_open_gaps() {
  if (!work_.solids.any_moves()) return;
  std::vector<Eigen::Array2d> bodies;
  work_.bodies.sum(bodies, Eigen::Array2d(0, 0),
                   [&](int a) { return Eigen::Array2d(1, is_in_closing_gap(work_, a)); });
  const std::string wall = wall_where(work_, [&](int a) {
    if (work_.nearest_wall[a] < 0) return false;
    const Eigen::Array2d& body = bodies[work_.bodies[a]];
    if (body[0] >= least_crushed_body && body[1] > body[0] / 2) return true;
    return work_.wall_distance[a] <= least_wall_distance &&
           work_.solids.nearest(work_.particles.position[a], layer_depth).distance < pinched_distance;
  });
  if (wall.empty()) return;
  throw Impasse(
      fmt::format("the liquid has no room: a gap at '{}' closes on it, and is under {} spacings wide. A "
                  "finer spacing follows it further",
                  wall, least_gap));
}

}  // namespace isph::sharp
