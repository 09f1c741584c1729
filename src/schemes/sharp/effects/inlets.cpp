// An inlet is a disc of wall that blows at its flow rate over its open area. That is a boundary value of the
// flow, so the projection drives the liquid, and particles only come and go to match. In inlets/ are the
// disc's geometry, the meter that keeps the flow true to the rate, and the delivery of particles.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "isph/core/errors.hpp"
#include "schemes/sharp/effects/inlets/disc_effect.hpp"
#include "schemes/sharp/effects/inlets/meter.hpp"

namespace isph::sharp {
namespace {

/// Flows into a body that cancel to this share of all flow are balanced.
constexpr double balanced_share = 1e-9;

class Inlets final : public DiscEffect {
 public:
  explicit Inlets(const Setting& setting)
      : DiscEffect(setting, Kind::rate),
        wall_velocity_(setting.properties.wall_velocity.vary()),
        inflow_(setting.properties.inflow.vary()),
        blowing_(setting.properties.blowing.vary()),
        meter_(setting.state.particles) {}

  void set_properties(const Geometry& geometry, Properties& properties, const Step& step) override {
    for (Disc& disc : discs_) {
      disc.flow_rate = step.is_held ? 0 : flow_rate(disc, step.time);
      if (disc.flow_rate != 0) blow(geometry, disc);
      properties.delivery += disc.share * disc.flow_rate;
    }
    if (geometry.closed.any()) properties.body_inflows = flows_into_bodies(geometry);
  }

  void add_constraints(const Geometry& geometry, const Properties& properties, Projection& projection,
                       const Step& step) override {
    meter_.correct_source(geometry, properties, discs_, projection, properties.stiffness * step.dt);
  }

  void correct_flow(const Geometry& geometry, const Properties& properties, const Step& step) override {
    meter_.correct_flow(geometry, properties, discs_, properties.stiffness * step.dt);
    carry_films(geometry);
  }

  [[nodiscard]] double greatest_speed(const Geometry& /*geometry*/, double time) const override {
    double speed = 0;
    for (const Disc& disc : discs_) speed = std::max(speed, std::abs(flow_rate(disc, time)) / disc.open_area);
    return speed;
  }

  void add_shortfalls(std::vector<std::string>& sentences) const override {
    const double unit = model_.scales.reported_unit(dimension::volume);
    for (std::size_t i = 0; i < discs_.size(); ++i) {
      if (!delivery_.has_drawn_gas(i)) continue;
      sentences.push_back(
          fmt::format("the inlet '{}' drew gas where it was to draw liquid: it delivered {:.4g} m^3, and was "
                      "asked for {:.4g} m^3",
                      discs_[i].inlet.name, delivery_.delivered(i) * unit, delivery_.asked(i) * unit));
    }
  }

 private:
  static double flow_rate(const Disc& disc, double time) {
    const double rate = disc.inlet.flow_rate(time);
    if (!std::isfinite(rate))
      throw Impasse(fmt::format("the flow of the inlet '{}' is not finite", disc.inlet.name));
    return disc.inlet.keeps_speed ? rate * disc.open_area / (pi * disc.radius * disc.radius) : rate;
  }

  void blow(const Geometry& geometry, const Disc& disc) {
    const WallFields& walls = geometry.walls;
    parallel_for(geometry.particles.liquid_count(), [&](int a) {
      const Disc::Place place = disc.place_of(geometry.particles.position[a]);
      const double layered = disc.layered_flux(place, walls.plane_distance[a]);
      if (layered == 0) return;
      const double of_walls = std::max(walls.flux[a].dot(disc.direction), 0.0);
      // Of the disc and the wetted part of its wall, one lies within the other.
      const auto blown = static_cast<float>(
          disc.speed() * std::min(layered, geometry.surface.boundaries.wetted_share[a] * of_walls));
      inflow_[a] += blown;
      blowing_[a] += blown;
      // In a bore the nearest wall may be its side, which does not blow.
      const double facing = std::max(walls.normal[a].dot(disc.normal), 0.0);
      const double over = std::clamp(layer_depth + disc.radius - place.aside, 0.0, 1.0);
      wall_velocity_.set(a, wall_velocity_[a] + disc.speed() * over * facing * disc.direction);
    });
  }

  [[nodiscard]] std::vector<double> flows_into_bodies(const Geometry& geometry) const {
    std::vector<double> flows(geometry.bodies.count());
    std::vector<double> fluxes;
    double gross = 0;
    for (const Disc& disc : discs_) {
      geometry.bodies.sum(fluxes, 0.0,
                          [&](int a) { return disc.flux_at(disc.place_of(geometry.particles.position[a])); });
      const auto most = std::ranges::max_element(fluxes);
      if (most != fluxes.end() && *most > 0) flows[most - fluxes.begin()] += disc.share * disc.flow_rate;
      gross += std::abs(disc.flow_rate);
    }
    std::ranges::replace_if(
        flows, [&](double flow) { return std::abs(flow) < balanced_share * gross; }, 0);
    return flows;
  }

  /// Liquid that is only a film on a disc has no surface that could be fitted, so it moves with the disc's
  /// flow.
  void carry_films(const Geometry& geometry) {
    std::vector<double> volumes;
    geometry.bodies.integrate(volumes, 0.0, [](int /*a*/) { return 1.0; });
    Particles& particles = state_.particles;
    for (const Disc& disc : discs_) {
      parallel_for(particles.liquid_count(), [&](int a) {
        // The hold eases as the film thickens, so that it takes its shape without a jolt.
        const double thickness =
            disc.slant_cosine() * volumes[geometry.bodies[a]] / (disc.share * disc.open_area);
        const double hold = std::min((support - thickness) / (support - layer_depth), 1.0);
        if (!(hold > 0)) return;
        const Disc::Place place = disc.place_of(particles.position[a]);
        if (place.height < 0 || place.height > support || place.aside > disc.radius + layer_depth) return;
        const Vec3 plug =
            disc.speed() * disc.direction + disc.carrier_velocity(geometry.solids, particles.position[a]);
        particles.velocity.set(a, particles.velocity[a] + hold * (plug - particles.velocity[a]));
      });
    }
  }

  Vectors& wall_velocity_;
  Scalars& inflow_;
  Scalars& blowing_;
  Meter meter_;
};

}  // namespace

std::unique_ptr<Effect> make_inlets(const Setting& setting) {
  return !std::ranges::all_of(setting.model.inlets, &Inlet::is_reservoir) ? std::make_unique<Inlets>(setting)
                                                                          : nullptr;
}

}  // namespace isph::sharp
