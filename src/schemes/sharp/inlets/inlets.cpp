// What an inlet does to the flow.
#include "schemes/sharp/inlets/inlets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "isph/core/errors.hpp"

namespace isph::sharp {

Inlets::Inlets(Workspace& work, State& state) : work_(work), state_(state) {
  for (const Inlet& inlet : work.model.inlets) discs_.emplace_back(inlet, work.model);
}

void Inlets::place() {
  for (Disc& disc : discs_) {
    if (disc.carrier >= 0 && work_.model.walls[disc.carrier].motion)
      disc.move_to(state_.wall_poses[disc.carrier]);
  }
}

double Inlets::flow_rate(const Disc& disc, double time) const {
  const Inlet& inlet = disc.inlet;
  if (state_.settling_viscosity > 0) return 0;
  const double rate = inlet.flow_rate(time);
  if (!std::isfinite(rate))
    throw SolverError(fmt::format("the flow of the inlet '{}' is not finite", inlet.name));
  return inlet.keeps_speed ? rate * disc.open_area / (pi * disc.radius * disc.radius) : rate;
}

double Inlets::greatest_speed(double time) const {
  double speed = 0;
  for (const Disc& disc : discs_) speed = std::max(speed, std::abs(flow_rate(disc, time)) / disc.open_area);
  return speed;
}

std::vector<double> Inlets::flows_into_bodies(std::size_t count) const {
  std::vector<double> flows(count);
  std::vector<double> fluxes;
  double gross = 0;
  for (const Disc& disc : discs_) {
    work_.bodies.sum(fluxes, 0.0,
                     [&](int a) { return disc.flux_at(disc.place_of(work_.particles.position[a])); });
    const auto most = std::ranges::max_element(fluxes);
    if (most != fluxes.end() && *most > 0) flows[most - fluxes.begin()] += disc.share * disc.flow_rate;
    gross += std::abs(disc.flow_rate);
  }
  std::ranges::replace_if(
      flows, [&](double flow) { return std::abs(flow) < 1e-9 * gross; }, 0);
  return flows;
}

void Inlets::wet_discs() {
  for (const Disc& disc : discs_) {
    parallel_for(work_.particles.liquid_count(), [&](int a) {
      if (work_.particles.surface[a] == 0 || work_.nearest_wall[a] < 0) return;
      const Vec3 up = work_.contact_normal[a];
      const Vec3 marker = work_.particles.position[a] + work_.marker_offset[a];
      const Disc::Place line =
          disc.place_of(marker + down_surface(work_.marker_normal[a], up, work_.contact_height[a]));
      if (std::abs(line.height) > 1) return;
      const auto wet = static_cast<float>(std::clamp(disc.radius - line.aside, 0.0, 1.0) *
                                          std::max(up.dot(disc.normal), 0.0));
      work_.contact_cosine[a] = std::lerp(work_.contact_cosine[a], 1.0F, std::min(wet, 1.0F));
      if (work_.pins)
        work_.pins->receding_cosine[a] = std::lerp(work_.pins->receding_cosine[a], 1.0F, std::min(wet, 1.0F));
    });
  }
}

void Inlets::blow(double time) {
  if (!work_.inlets || !work_.moving) return;
  const Workspace::MovingWalls& moving = *work_.moving;
  Scalars& blowing = work_.inlets->blowing;
  std::fill_n(blowing.data(), work_.particles.liquid_count(), 0);
  for (Disc& disc : discs_) {
    disc.flow_rate = flow_rate(disc, time);
    if (disc.flow_rate == 0) continue;
    parallel_for(work_.particles.liquid_count(), [&](int a) {
      const Disc::Place place = disc.place_of(work_.particles.position[a]);
      const double flux = disc.flux_at(place);
      if (flux == 0) return;
      // The walls' flux is that of layers of particles, and the disc's must match it for a plug to be exact.
      const double plane = std::clamp<double>(work_.plane_distance[a], 0, support - 2 * layer_depth);
      const double layered = disc.slant_cosine() * flux * work_.integrals.beyond_plane(plane).flux /
                             work_.integrals.continuum_flux(plane);
      const double of_walls = std::max(work_.wall_flux[a].dot(disc.direction), 0.0);
      // Of the disc and the wetted part of its wall, one lies within the other.
      const auto blown =
          static_cast<float>(disc.speed() * std::min(layered, work_.wetted_share[a] * of_walls));
      moving.inflow[a] += blown;
      blowing[a] += blown;
      // In a bore the nearest wall may be its side, which does not blow.
      const double facing = std::max(work_.wall_normal[a].dot(disc.normal), 0.0);
      const double over = std::clamp(0.5 + disc.radius - place.aside, 0.0, 1.0);
      moving.velocity.set(a, moving.velocity[a] + disc.speed() * over * facing * disc.direction);
    });
  }
}

void Inlets::carry_films() {
  if (discs_.empty()) return;
  work_.bodies.sum(counts_, 0.0, [](int /*a*/) { return 1.0; });
  Particles& particles = work_.particles;
  for (const Disc& disc : discs_) {
    parallel_for(particles.liquid_count(), [&](int a) {
      // The hold eases as the film thickens, so that it takes its shape without a jolt.
      const double thickness = disc.slant_cosine() * counts_[work_.bodies[a]] / (disc.share * disc.open_area);
      const double hold = std::min((support - thickness) / (support - layer_depth), 1.0);
      if (!(hold > 0)) return;
      const Disc::Place place = disc.place_of(particles.position[a]);
      if (place.height < 0 || place.height > support || place.aside > disc.radius + layer_depth) return;
      const Vec3 plug = disc.speed() * disc.direction + carrier_velocity(work_, disc, particles.position[a]);
      particles.velocity.set(a, particles.velocity[a] + hold * (plug - particles.velocity[a]));
    });
  }
}

}  // namespace isph::sharp
