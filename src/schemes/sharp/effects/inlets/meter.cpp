#include "schemes/sharp/effects/inlets/meter.hpp"

#include <algorithm>
#include <cmath>

namespace isph::sharp {
namespace {

/// The potential need only be smooth, and starts from the last step's.
constexpr Tolerance potential_tolerance{.relative = 0.03, .absolute = 1e-6};
/// The potential on a disc is about the length of the way to the surface. Under this the sums are less
/// accurate than the flow that they would correct. They count fully from twice it.
constexpr double least_metered_length = support;

const Disc& fastest_of(std::span<const Disc> discs) {
  return *std::ranges::max_element(discs, {}, [](const Disc& disc) { return std::abs(disc.speed()); });
}

}  // namespace

double Meter::weighted_delivery(const Halo& halo, const Disc& disc) const {
  const Eigen::Array2d sums = halo.integral(Eigen::Array2d(0, 0), [&](int a) -> Eigen::Array2d {
    const Disc::Place place = disc.place_of(particles_.position[a]);
    const double on_disc = potential_[a] - place.height * gradient_[a].dot(disc.normal);
    return disc.flux_at(place) * Eigen::Array2d(on_disc, 1);
  });
  return sums[1] > 0 ? disc.share * disc.flow_rate * sums[0] / sums[1] : 0;
}

double Meter::shortfall(const Geometry& geometry, const Properties& properties,
                        std::span<const Disc> discs) const {
  const Disc& fastest = fastest_of(discs);
  double delivered = 0;
  for (const Disc& disc : discs) delivered += weighted_delivery(geometry.halo(), disc);
  return delivered + geometry.halo().integral(0.0, [&](int a) {
    // In the frame of a moving needle, its own speed adds nothing to the error of the sums.
    const Vec3 frame = fastest.carrier_velocity(geometry.solids, particles_.position[a]);
    const double through_walls = 2 * (properties.inflow[a] - properties.blowing[a] -
                                      geometry.surface.boundaries.wetted_flux[a].dot(frame));
    return potential_[a] * through_walls + (particles_.velocity[a] - frame).dot(gradient_[a]);
  });
}

void Meter::correct_source(const Geometry& geometry, const Properties& properties,
                           std::span<const Disc> discs, Projection& projection, double dt) {
  trust_ = 0;
  const double speed = std::abs(fastest_of(discs).speed());
  if (speed == 0) return;
  const Property<Scalars>& blowing = properties.blowing;
  parallel_for(particles_.liquid_count(),
               [&](int a) { source_[a] = static_cast<float>(2 * blowing[a] / speed); });
  projection.matrix.solve(geometry, source_, potential_, potential_tolerance);
  find_gradient(gradient_, geometry.neighbors, geometry.surface, potential_, nullptr);

  // The correction goes where the liquid is most confined, which spares a free jet beside a pipe.
  const auto weight = [&](int a) -> double { return blowing[a] * std::abs(potential_[a]); };
  const Eigen::Array4d sums = geometry.halo().integral(Eigen::Array4d::Zero().eval(), [&](int a) {
    return Eigen::Array4d(potential_[a] * projection.source[a], potential_[a] * weight(a),
                          potential_[a] * blowing[a], std::abs(blowing[a]));
  });
  const auto [by_source, by_weight, by_blowing, all_blowing] = std::tuple(sums[0], sums[1], sums[2], sums[3]);
  if (!(by_weight > 0)) return;
  trust_ = std::clamp(by_blowing / all_blowing / least_metered_length - 1, 0.0, 1.0);
  if (trust_ == 0) return;
  const double more = trust_ * (shortfall(geometry, properties, discs) / dt - by_source) / by_weight;
  parallel_for(particles_.liquid_count(),
               [&](int a) { projection.source[a] += static_cast<float>(more * weight(a)); });
}

void Meter::correct_flow(const Geometry& geometry, const Properties& properties, std::span<const Disc> discs,
                         double dt) {
  if (trust_ == 0) return;
  const double lacking = shortfall(geometry, properties, discs);
  const double more =
      trust_ * lacking / geometry.halo().integral(0.0, [&](int a) { return gradient_[a].squaredNorm(); });
  parallel_for(particles_.liquid_count(), [&](int a) {
    particles_.velocity.set(a, particles_.velocity[a] - more * gradient_[a]);
    particles_.pressure[a] += static_cast<float>(more / dt * potential_[a]);
  });
}

}  // namespace isph::sharp
