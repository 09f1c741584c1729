#include "schemes/sharp/inlets/meter.hpp"

#include <algorithm>
#include <cmath>

namespace isph::sharp {
namespace {

/// The potential need only be smooth, and starts from the last step's.
constexpr double potential_tolerance = 0.03;
/// The potential on a disc is about the length of the way to the surface. Under this the sums are less
/// accurate than the flow that they would correct. They count fully from twice it.
constexpr double least_metered_length = support;

/// The flow through a disc times the mean potential on it.
double weighted_delivery(const Workspace& work, const Disc& disc) {
  const Workspace::InletFields& fields = work.inlets.value();
  const Eigen::Array2d sums = work.halo().sum(Eigen::Array2d(0, 0), [&](int a) -> Eigen::Array2d {
    const Disc::Place place = disc.place_of(work.particles.position[a]);
    const double on_disc = fields.potential[a] - place.height * fields.gradient[a].dot(disc.normal);
    return disc.flux_at(place) * Eigen::Array2d(on_disc, 1);
  });
  return sums[1] > 0 ? disc.share * disc.flow_rate * sums[0] / sums[1] : 0;
}

}  // namespace

void Meter::find_potential() {
  const Workspace::InletFields& fields = work_.inlets.value();
  parallel_for(work_.particles.liquid_count(), [&](int a) {
    fields.source[a] = static_cast<float>(2 * fields.blowing[a] / std::abs(fastest_->speed()));
  });
  work_.pressure_matrix.solve(work_, fields.source, fields.potential,
                              {.relative = potential_tolerance, .absolute = 1e-6});
  find_inlet_gradient(work_);
}

double Meter::shortfall() const {
  const Workspace::InletFields& fields = work_.inlets.value();
  const Scalars& inflow = work_.moving.value().inflow;
  double delivered = 0;
  for (const Disc& disc : discs_) delivered += weighted_delivery(work_, disc);
  return delivered + work_.halo().sum(0.0, [&](int a) {
    // In the frame of a moving needle, its own speed adds nothing to the error of the sums.
    const Vec3 frame = carrier_velocity(work_, *fastest_, work_.particles.position[a]);
    const double through_walls = 2 * (inflow[a] - fields.blowing[a] - work_.wetted_flux[a].dot(frame));
    return fields.potential[a] * through_walls +
           (work_.particles.velocity[a] - frame).dot(fields.gradient[a]);
  });
}

void Meter::correct_source() {
  trust_ = 0;
  if (discs_.empty()) return;
  fastest_ = &*std::ranges::max_element(discs_, {}, [](const Disc& disc) { return std::abs(disc.speed()); });
  if (fastest_->speed() == 0) return;
  find_potential();
  const Scalars& potential = work_.inlets.value().potential;
  const Scalars& blowing = work_.inlets.value().blowing;
  // The correction goes where the liquid is most confined, which spares a free jet beside a pipe.
  const auto weight = [&](int a) -> double { return blowing[a] * std::abs(potential[a]); };
  const Eigen::Array4d sums = work_.halo().sum(Eigen::Array4d::Zero().eval(), [&](int a) {
    return Eigen::Array4d(potential[a] * work_.source[a], potential[a] * weight(a), potential[a] * blowing[a],
                          std::abs(blowing[a]));
  });
  const auto [by_source, by_weight, by_blowing, all_blowing] = std::tuple(sums[0], sums[1], sums[2], sums[3]);
  if (!(by_weight > 0)) return;
  trust_ = std::clamp(by_blowing / all_blowing / least_metered_length - 1, 0.0, 1.0);
  if (trust_ == 0) return;
  const double more = trust_ * (shortfall() / work_.dt - by_source) / by_weight;
  parallel_for(work_.particles.liquid_count(),
               [&](int a) { work_.source[a] += static_cast<float>(more * weight(a)); });
}

void Meter::correct_flow() {
  if (trust_ == 0) return;
  const Workspace::InletFields& fields = work_.inlets.value();
  Particles& particles = work_.particles;
  const double more =
      trust_ * shortfall() / work_.halo().sum(0.0, [&](int a) { return fields.gradient[a].squaredNorm(); });
  parallel_for(particles.liquid_count(), [&](int a) {
    particles.velocity.set(a, particles.velocity[a] - more * fields.gradient[a]);
    particles.pressure[a] += static_cast<float>(more / work_.dt * fields.potential[a]);
  });
}

}  // namespace isph::sharp
