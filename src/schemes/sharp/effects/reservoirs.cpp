// An inlet that holds a pressure. Its disc is an opening: the pressure there is a boundary value, as on the
// free surface, so the flow through it takes its own profile. Particles come and go to match that flow.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "isph/core/errors.hpp"
#include "schemes/sharp/effects/inlets/disc_effect.hpp"
#include "schemes/sharp/upkeep/move.hpp"
#include "schemes/sharp/walls/kernel_integrals.hpp"
#include "schemes/step_limits.hpp"

namespace isph::sharp {
namespace {

/// A wall is the side of a bore if its normal has less than this along the disc's.
constexpr double most_side_cosine = 0.7;
/// Thinner liquid would not hold a surface, so a reservoir draws none from it. It draws freely from one
/// spacing more.
constexpr double thinnest_drawn_film = 2;
/// The share of a body's excess of volume that is taken for each spacing that its liquid travels.
constexpr double excess_per_travel = 0.5;
/// The flow is measured up to this far from a disc.
constexpr double metered_length = 2 * support;
/// The least length of liquid that a jump in the pressure drives.
constexpr double shortest_column = 3;

/// A bore is taken to go on behind its disc. Through a hole in a wall, liquid gathers speed from rest, and
/// Bernoulli's law takes that off its pressure: a free jet would otherwise speed up without end.
bool is_in_bore(const Disc& disc, const Model& model) {
  const int spokes = model.domain.is_section() ? 2 : 16;
  int walled = 0;
  for (int spoke = 0; spoke < spokes; ++spoke) {
    const Vec3 rim = Eigen::AngleAxisd(2 * pi * spoke / spokes, disc.direction) * disc.along * disc.radius;
    const Vec3 point = disc.folded(disc.center + rim + (support / 2 - disc.sag_at(rim)) * disc.direction);
    const auto is_near = [&](const Wall& wall) {
      return wall.shape->distance_within(point, 1) < layer_depth;
    };
    walled += std::ranges::any_of(model.walls, is_near) ? 1 : 0;
  }
  return 2 * walled > spokes;
}

class Reservoirs final : public DiscEffect {
 public:
  explicit Reservoirs(const Setting& setting)
      : DiscEffect(setting, Kind::reservoir),
        solids_(setting.solids),
        openings_(*(setting.surface.openings = std::make_unique<Openings>(setting.state.particles))),
        increment_(setting.flow.projection.opening_increment.vary()),
        pressures_(discs_.size()),
        speeds_(discs_.size()),
        slack_(discs_.size()),
        was_bared_(discs_.size()) {
    for (std::size_t i = 0; i < discs_.size(); ++i) {
      pressures_[i] = pressure_of(discs_[i], 0);
      is_in_bore_.push_back(is_in_bore(discs_[i], model_));
      acceleration_ = std::max(acceleration_, std::abs(pressures_[i]) / shortest_column);
    }
  }

  void set_boundaries(const Geometry& geometry, Properties& /*properties*/, Surface& surface) override {
    const int count = geometry.particles.liquid_count();
    solids_.tabulate(parallel_collect<Vec3>(count, [&](int a, std::vector<Vec3>& points) {
      openings_.flux[a] = openings_.share[a] = openings_.pressure[a] = 0;
      openings_.height[a] = support;
      openings_.normal.set(a, Vec3::Zero());
      disc_of_[a] = -1;
      if (geometry.walls.nearest[a] < 0) return;
      double most = 0;
      for (int i = 0; i < std::ssize(discs_); ++i) {
        const double flux = discs_[i].flux_at(discs_[i].place_of(geometry.particles.position[a]));
        if (flux > most) std::tie(most, disc_of_[a]) = std::pair(flux, i);
      }
      if (most > 0) points.push_back(clear_of_disc(geometry, a));
    }));
    const Vec3 gravity = model_.gravity(geometry.time);
    parallel_for(count, [&](int a) {
      if (disc_of_[a] >= 0) open(geometry, surface, a, gravity);
    });
  }

  /// What moves of an opening pushes no liquid.
  void set_properties(const Geometry& geometry, Properties& properties, const Step& /*step*/) override {
    if (!geometry.solids.any_moves()) return;
    Scalars& inflow = properties.inflow.vary();
    parallel_for(geometry.particles.liquid_count(), [&](int a) {
      if (disc_of_[a] < 0) return;
      const Vec3 velocity =
          discs_[disc_of_[a]].carrier_velocity(geometry.solids, geometry.particles.position[a]);
      inflow[a] += static_cast<float>(openings_.flux[a] * openings_.normal[a].dot(velocity));
    });
  }

  void add_constraints(const Geometry& geometry, const Properties& /*properties*/, Projection& /*projection*/,
                       const Step& step) override {
    const std::vector<double> before = pressures_;
    for (std::size_t i = 0; i < discs_.size(); ++i) pressures_[i] = pressure_of(discs_[i], step.time);
    parallel_for(geometry.particles.liquid_count(), [&](int a) {
      const int i = disc_of_[a];
      increment_[a] = i < 0 ? 0 : static_cast<float>(pressures_[i] - before[i]);
    });
  }

  void advance(const Geometry& geometry, const Properties& properties, const Flow& flow,
               const Step& step) override {
    const double share = excess_per_travel *
                         std::min(step.dt * largest_speed(geometry.halo(), geometry.particles), travel_step);
    const std::vector<double> excesses = find_excesses(geometry);
    acceleration_ = 0;
    for (int i = 0; i < std::ssize(discs_); ++i) {
      Disc& disc = discs_[i];
      const Eigen::Array3d sums = geometry.halo().integral(Eigen::Array3d(0, 0, 0), [&](int a) {
        const bool is_over = disc_of_[a] == i;
        return Eigen::Array3d(flow_past(geometry, disc, a), is_over, is_over ? 1 - gate(geometry, a) : 0);
      });
      const auto [passing, over_disc, shut] = std::tuple(sums[0], sums[1], sums[2]);
      // What is measured over a film that it cannot draw is the error of the sums.
      const double rate = shut < over_disc ? passing : 0;
      const double speed = rate / (disc.share * disc.open_area);
      acceleration_ = std::max(acceleration_, std::abs(speed - std::exchange(speeds_[i], speed)) / step.dt);
      was_bared_[i] |= static_cast<int>(shut > over_disc / 4 && speed < 0);
      const double volume = step.dt * rate - share * excesses[i];
      disc.flow_rate = beyond_slack(i, volume) / (step.dt * disc.share);
      disc.counterflow = find_counterflow(geometry, i);
    }
    DiscEffect::advance(geometry, properties, flow, step);
  }

  [[nodiscard]] double greatest_speed(const Geometry& /*geometry*/, double time) const override {
    double acceleration = acceleration_;
    for (std::size_t i = 0; i < discs_.size(); ++i) {
      const double jump = discs_[i].inlet.pressure(time) - pressures_[i];
      acceleration = std::max(acceleration, std::abs(jump) / shortest_column);
    }
    return std::sqrt(travel_step * acceleration);
  }

  [[nodiscard]] double longest_long_step() const override { return 0; }

  void exchange(Archive& archive) override {
    DiscEffect::exchange(archive);
    archive("reservoir_pressures", pressures_);
    archive("reservoir_speeds", speeds_);
    archive("reservoir_slack", slack_);
    archive("reservoir_was_bared", was_bared_);
    archive("reservoir_acceleration", acceleration_);
  }

  void add_shortfalls(std::vector<std::string>& sentences) const override {
    for (std::size_t i = 0; i < discs_.size(); ++i) {
      if (was_bared_[i] == 0) continue;
      sentences.push_back(
          fmt::format("the surface was drawn down to the reservoir '{}', and held about {} spacings from it, "
                      "since no gas passes a reservoir: put the inlet further back",
                      discs_[i].inlet.name, thinnest_drawn_film));
    }
  }

 private:
  static double pressure_of(const Disc& disc, double time) {
    const double pressure = disc.inlet.pressure(time);
    if (!std::isfinite(pressure))
      throw Impasse(fmt::format("the pressure of the inlet '{}' is not finite", disc.inlet.name));
    return pressure;
  }

  /// The share of the opening under a particle that a thin film on it leaves open.
  [[nodiscard]] double gate(const Geometry& geometry, int a) const {
    const Surface& surface = geometry.surface;
    const double facing = -surface.band.normal[a].dot(openings_.normal[a]);
    if (facing <= 0 || openings_.pressure[a] > surface.tension.pressure[a]) return 1;
    const double thickness = openings_.height[a] + surface.band.depth[a] / facing;
    return std::clamp(thickness - thinnest_drawn_film, 0.0, 1.0);
  }

  /// For each disc: its share of the volume that its body will have in excess, once all that is due has come.
  /// A body that has a free surface has none, since it swells instead.
  [[nodiscard]] std::vector<double> find_excesses(const Geometry& geometry) const {
    const Boundaries& boundaries = geometry.surface.boundaries;
    std::vector<Eigen::Array2d> bodies;
    geometry.bodies.integrate(bodies, Eigen::Array2d(0, 0), [&](int a) {
      return Eigen::Array2d(boundaries.density_excess[a], boundaries.gas_flux[a]);
    });
    const auto count = std::ssize(bodies);
    Eigen::MatrixXd fluxes(count, std::ssize(discs_));
    Eigen::VectorXd totals =
        Eigen::VectorXd::NullaryExpr(count, [&](Eigen::Index body) { return bodies[body][0]; });
    for (int i = 0; i < fluxes.cols(); ++i) {
      std::vector<double> by_body;
      geometry.bodies.integrate(by_body, 0.0,
                                [&](int a) { return disc_of_[a] == i ? openings_.flux[a] : 0.0; });
      fluxes.col(i) = Eigen::VectorXd::Map(by_body.data(), count);
      if (fluxes.col(i).sum() > 0)
        totals += (delivery_.owed(i) + slack_[i]) / fluxes.col(i).sum() * fluxes.col(i);
    }
    for (int body = 0; body < count; ++body) totals[body] *= bodies[body][1] == 0 ? 1 : 0;
    const Eigen::ArrayXd openings = fluxes.rowwise().sum();
    const Eigen::VectorXd shares =
        fluxes.transpose() * (openings > 0).select(totals.array() / openings, 0).matrix();
    return {shares.begin(), shares.end()};
  }

  /// A particle's part of the flow out of a disc, for each unit of its volume. The particles on the disc are
  /// too uneven to tell that. But with a weight that falls from 1 there to 0 further out, the divergence
  /// theorem gives
  ///   flow = -sum over the liquid of u . grad weight + sum over the surface of area weight u . n.
  static double flow_past(const Geometry& geometry, const Disc& disc, int a) {
    const Vec3 point = geometry.particles.position[a];
    const auto [height, aside] = disc.place_of(point);
    const double beyond_rim = std::max(aside - disc.radius, 0.0);
    const double distance = std::hypot(height, beyond_rim);
    if (distance >= metered_length || distance == 0) return 0;
    const Vec3 offset = disc.offset_of(point);
    const Vec3 outward = (offset - offset.dot(disc.normal) * disc.normal).normalized();
    const double angle = 2 * pi * distance / metered_length;
    const Vec3 fall =
        (1 - std::cos(angle)) / (metered_length * distance) * (height * disc.normal + beyond_rim * outward);
    const double weight = 1 - (angle - std::sin(angle)) / (2 * pi);
    const Surface& surface = geometry.surface;
    return (geometry.particles.velocity[a] - disc.carrier_velocity(geometry.solids, point))
        .dot(fall + 2 * surface.boundaries.gas_flux[a] * weight * surface.band.normal[a]);
  }

  /// As a flow turns round, its core still enters while its rim leaves. The net flow would not feed that
  /// core.
  [[nodiscard]] double find_counterflow(const Geometry& geometry, int i) const {
    const Disc& disc = discs_[i];
    const Eigen::Array2d ways = geometry.halo().integral(Eigen::Array2d(0, 0), [&](int a) {
      if (disc_of_[a] != i) return Eigen::Array2d(0, 0);
      const Vec3 velocity = geometry.particles.velocity[a] -
                            disc.carrier_velocity(geometry.solids, geometry.particles.position[a]);
      // The liquid is on one side only, so its fluxes add up to half the area.
      const double inflow = 2 * openings_.flux[a] * velocity.dot(disc.normal);
      return Eigen::Array2d(std::max(inflow, 0.0), std::max(-inflow, 0.0));
    });
    return ways.minCoeff();
  }

  /// Hands a particle's share of its disc from the walls to the openings.
  void open(const Geometry& geometry, Surface& surface, int a, const Vec3& gravity) {
    const Disc& disc = discs_[disc_of_[a]];
    const Vec3 point = geometry.particles.position[a];
    const Disc::Place place = disc.place_of(point);
    const double height = std::max(place.height, least_wall_distance);
    openings_.height[a] = static_cast<float>(height);
    openings_.normal.set(a, -disc.normal);
    const Vec3 to_foot = disc.offset_of(point) - height * disc.normal;
    const Vec3 velocity = geometry.particles.velocity[a] - disc.carrier_velocity(geometry.solids, point);
    const double entry = is_in_bore_[disc_of_[a]] ? 0 : std::max(velocity.dot(disc.normal), 0.0);
    openings_.pressure[a] =
        static_cast<float>(pressures_[disc_of_[a]] + gravity.dot(to_foot) - entry * entry / 2);

    const double wetted = std::max(surface.boundaries.wetted_flux[a].dot(disc.normal), 0.0);
    double flux = std::min(disc.layered_flux(place, geometry.walls.plane_distance[a]), wetted);
    double share = disc.flux_at(place) / KernelIntegrals::instance().continuum_flux(place.height);
    find_side(geometry, a);
    if (openings_.side[a] >= 0 && place.aside + openings_.side_distance[a] < disc.radius + layer_depth)
      std::tie(flux, share) = std::pair(wetted, 1);
    const double open = gate(geometry, a);
    openings_.flux[a] = static_cast<float>(open * flux);
    openings_.share[a] = flux > 0 ? static_cast<float>(open * std::min(share, 1.0)) : 0;
    surface.boundaries.wetted_flux.set(a, surface.boundaries.wetted_flux[a] - open * flux * disc.normal);
  }

  /// The point above a particle that is out of reach of its disc.
  [[nodiscard]] Vec3 clear_of_disc(const Geometry& geometry, int a) const {
    const Disc& disc = discs_[disc_of_[a]];
    const Vec3 point = geometry.particles.position[a];
    return point + (support - disc.place_of(point).height) * disc.normal;
  }

  void find_side(const Geometry& geometry, int a) {
    const Vec3 above = clear_of_disc(geometry, a);
    openings_.side[a] = -1;
    const auto [wall, distance] = geometry.solids.nearest(above, support);
    if (distance >= support) return;
    const Vec3 normal = geometry.solids.normal(wall, above);
    if (std::abs(normal.dot(openings_.normal[a])) > most_side_cosine) return;
    openings_.side[a] = wall;
    openings_.side_normal.set(a, normal);
    openings_.side_distance[a] = static_cast<float>(std::max(distance, least_wall_distance));
    openings_.side_plane_distance[a] =
        static_cast<float>(geometry.solids.sample(above).value_or(SolidSample{}).plane_distance);
  }

  /// Liquid that only sways must not have one particle come and go for ever.
  double beyond_slack(int i, double volume) {
    const double most = ring_length(model_.domain, discs_[i].radius * Vec3::UnitX()) / 2;
    const double total = slack_[i] + volume;
    slack_[i] = std::clamp(total, -most, most);
    return total - slack_[i];
  }

  Solids& solids_;
  Openings& openings_;
  Scalars& increment_;
  Declared<Field<std::int32_t>> disc_of_{state_.particles, {"reservoir"}};
  std::vector<bool> is_in_bore_;
  /// For each disc: the pressure that the liquid's goes with, and the mean speed into the liquid.
  std::vector<double> pressures_;
  std::vector<double> speeds_;
  std::vector<double> slack_;
  Archive::Integers was_bared_;
  /// The greatest through any disc in the last step.
  double acceleration_ = 0;
};

}  // namespace

std::unique_ptr<Effect> make_reservoirs(const Setting& setting) {
  return std::ranges::any_of(setting.model.inlets, &Inlet::is_reservoir)
             ? std::make_unique<Reservoirs>(setting)
             : nullptr;
}

}  // namespace isph::sharp
