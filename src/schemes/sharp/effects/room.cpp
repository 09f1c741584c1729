// Ends a run in which walls or inlets ask of the liquid what it cannot do. The projection would go on all the
// same, and compress or stretch it without a sign.

#include <fmt/format.h>

#include <cmath>

#include "isph/core/errors.hpp"
#include "schemes/sharp/effect.hpp"

namespace isph::sharp {
namespace {

/// The share of its volume that a closed body may lose or gain, if that is over `least_lost_volume`.
constexpr double most_squeeze = 0.002;
constexpr double least_lost_volume = 1;
/// What walls push in and draw out cancels to this share when they only stir the liquid,
constexpr double stirring_imbalance = 0.02;
/// and their sum over the particles is within this share of the volume that they sweep.
constexpr double swept_volume_error = 0.1;
/// A wall's sweep is real if the projection could not meet this share of it.
constexpr double least_unmet_share = 0.5;
/// One atmosphere, in Pa.
constexpr double vacuum_pressure = 101325;
/// A sudden start pulls harder than any vacuum, but only for a few steps.
constexpr int lasting_overdraft = 20;
/// A gap under this holds one layer of particles, which can give way no further.
constexpr double least_gap = 1.5;
/// Walls that slide past each other do not close, whatever rounding says.
constexpr double least_closing_cosine = 1e-6;
/// Fewer particles are a speck, which may well fit into such a gap.
constexpr double least_crushed_body = 32;

/// Whether a wall faces a particle's own from within `least_gap`, and is coming nearer. It may be a mirror
/// image.
bool is_in_closing_gap(const Geometry& geometry, int a) {
  if (geometry.walls.distance[a] >= least_gap) return false;
  const Vec3 normal = geometry.walls.normal[a];
  const Vec3 point = geometry.particles.position[a];
  Vec3 across = point + (least_gap - least_wall_distance - geometry.walls.distance[a]) * normal;
  Vec3 flip = Vec3::Ones();
  for (int axis = 0; axis < 3; ++axis) {
    const double plane = geometry.domain().min[axis];
    if (!geometry.domain().mirror[axis] || across[axis] >= plane) continue;
    across[axis] = 2 * plane - across[axis];
    flip[axis] = -1;
  }
  const NearestWall other = geometry.solids.nearest(across, layer_depth);
  if (other.distance >= least_wall_distance) return false;
  const Vec3 approach = geometry.solids.velocity(geometry.walls.nearest[a], point) -
                        flip.cwiseProduct(geometry.solids.velocity(other.wall, across));
  return flip.cwiseProduct(geometry.solids.normal(other.wall, across)).dot(normal) < -opposite_faces &&
         approach.dot(normal) > least_closing_cosine * approach.norm();
}

/// The name of the last wall beside a particle that passes the test; empty if there is none.
template <class Test>
std::string wall_where(const Geometry& geometry, const Test& test) {
  const double place =
      geometry.halo().max([&](int a) { return test(a) ? geometry.walls.nearest[a] + 1 : 0; });
  return place > 0 ? geometry.solids[static_cast<int>(place) - 1].name : "";
}

class Room final : public Effect, FieldOwner {
 public:
  explicit Room(const Setting& setting)
      : FieldOwner(setting.state.particles), pressure_unit_(setting.model.scales.unit(dimension::pressure)) {}

  /// A body with no free surface must keep its volume.
  void add_constraints(const Geometry& geometry, const Properties& properties, Projection& projection,
                       const Step& step) override {
    if (!geometry.closed.any()) return;
    using Sums = Eigen::Array<double, 5, 1>;
    std::vector<Sums> bodies;
    geometry.bodies.integrate(bodies, Sums::Zero().eval(), [&](int a) {
      const double swept = 2 * (properties.inflow[a] - properties.blowing[a]);
      return Sums(1, squeeze_[a], swept, std::abs(swept),
                  properties.stiffness * step.dt * projection.source[a]);
    });
    std::vector<float> squeezes(bodies.size());
    for (int body = 0; body < std::ssize(bodies); ++body) {
      if (!geometry.closed.includes(body)) continue;
      const Sums& sums = bodies[body];
      const auto [count, so_far, swept, gross, unmet] =
          std::tuple(sums[0], sums[1], sums[2], sums[3], sums[4]);
      const double delivered = properties.body_inflows.empty() ? 0 : properties.body_inflows[body];
      const double net = swept + delivered;
      // Without inlets the projection must bear it out, since a vessel that moves as a whole sweeps a volume
      // too.
      const bool is_real =
          delivered != 0 ? std::abs(net) > swept_volume_error * gross
                         : std::abs(net) > stirring_imbalance * gross && unmet / net > least_unmet_share;
      const double lost = is_real ? so_far + step.dt * net : 0;
      squeezes[body] = static_cast<float>(lost / count);
      if (std::abs(lost) > std::max(most_squeeze * count, least_lost_volume))
        refuse_change_of_volume(lost, std::abs(delivered) > std::abs(swept));
    }
    parallel_for(particles_.liquid_count(), [&](int a) { squeeze_[a] = squeezes[geometry.bodies[a]]; });
  }

  /// A wall or an inlet must not pull with more than a vacuum.
  void advance(const Geometry& geometry, const Properties& properties, const Flow& /*flow*/,
               const Step& /*step*/) override {
    const Scalars& pressure = particles_.pressure;
    const Scalars& exposure = geometry.surface.sums.exposure;
    // A closed body's pressure has no level.
    const auto pull = [&](int a) {
      return geometry.closed.includes(geometry.bodies[a])
                 ? 0
                 : properties.sealed[a] * std::max(-properties.inflow[a], 0.0F);
    };
    const Eigen::Array4d sums = geometry.halo().integral(Eigen::Array4d::Zero().eval(), [&](int a) {
      return Eigen::Array4d(pull(a) * pressure[a], pull(a),
                            exposure[a] * geometry.surface.tension.pressure[a], exposure[a]);
    });
    // A tiny meniscus alone may hold the liquid below a vacuum, as it does in nature.
    const double by_meniscus = sums[3] > 0 ? std::min(sums[2] / sums[3], 0.0) : 0;
    const double least = by_meniscus - vacuum_pressure / (properties.stiffness * pressure_unit_);
    overdrawn_steps_ = sums[0] < least * sums[1] ? overdrawn_steps_ + 1 : 0;
    if (overdrawn_steps_ < lasting_overdraft) return;
    throw Impasse(fmt::format(
        "the liquid would cavitate: to follow '{}' it needs a pressure of {:.3g} Pa, which is below a vacuum",
        wall_where(geometry, [&](int a) { return pull(a) > 0 && pressure[a] < least; }),
        sums[0] / sums[1] * pressure_unit_));
  }

  /// Walls must not crush the liquid between them.
  void check(const Geometry& geometry) override {
    if (!geometry.solids.any_moves()) return;
    std::vector<Eigen::Array2d> bodies;
    geometry.bodies.integrate(bodies, Eigen::Array2d(0, 0),
                              [&](int a) { return Eigen::Array2d(1, is_in_closing_gap(geometry, a)); });
    const std::string wall = wall_where(geometry, [&](int a) {
      if (geometry.walls.nearest[a] < 0) return false;
      const Eigen::Array2d& body = bodies[geometry.bodies[a]];
      if (body[0] >= least_crushed_body && body[1] > body[0] / 2) return true;
      return geometry.walls.distance[a] <= least_wall_distance &&
             geometry.solids.nearest(particles_.position[a], layer_depth).distance < pinched_distance;
    });
    if (wall.empty()) return;
    throw Impasse(
        fmt::format("the liquid has no room: a gap at '{}' closes on it, and is under {} spacings wide. A "
                    "finer spacing follows it further",
                    wall, least_gap));
  }

  void exchange(Archive& archive) override { archive("overdrawn_steps", overdrawn_steps_); }

 private:
  [[noreturn]] static void refuse_change_of_volume(double lost, bool by_inlet) {
    if (lost > 0) {
      throw Impasse(fmt::format("the liquid has no room: it fills a closed space, and {}",
                                by_inlet ? "an inlet adds more" : "a moving wall makes that smaller"));
    }
    throw Impasse(fmt::format("the liquid would cavitate: it fills a closed space, and {}",
                              by_inlet ? "an inlet draws some out" : "a moving wall makes that larger"));
  }

  double pressure_unit_;
  /// The share of its volume by which a closed body would have been compressed.
  Declared<Scalars> squeeze_ = inherited("squeeze");
  /// The steps in a row for which the pull has been more than a vacuum.
  int overdrawn_steps_ = 0;
};

}  // namespace

std::unique_ptr<Effect> make_room(const Setting& setting) {
  return setting.model.has_pumps_or_pistons() ? std::make_unique<Room>(setting) : nullptr;
}

}  // namespace isph::sharp
