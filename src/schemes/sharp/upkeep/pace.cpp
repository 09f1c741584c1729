#include "schemes/sharp/upkeep/pace.hpp"

#include <cmath>

namespace isph::sharp {
namespace {

/// The share of the shifts that a step makes is this times its strain,
constexpr double shift_per_strain = 20;
/// Liquid would still come to rest with the uneven density of its last motion, which moves a drop's centroid
/// by half a degree of its angle. So each unit of strain also earns this many full shifts, up to this debt,
constexpr double debt_per_strain = 200;
constexpr double most_debt = 30;
/// of which this many are made in a capillary time of the spacing. They end, since they would stir for ever.
constexpr double repayment_rate = 0.1;
/// The share of a wrinkle removed in a capillary time of the spacing, and for each unit of strain. It damps
/// the short waves that one-sided fits would feed, and falls as the sixth power of the wavenumber.
constexpr double smoothing_rate = 0.45;
constexpr double smoothing_per_strain = 3;
constexpr double most_smoothing = 0.5;
/// Viscosity slows the smoothing by this many times what it slows the flow. It damps those waves itself, and
/// smoothing would carry liquid past the friction of a contact line.
constexpr double viscous_smoothing_delay = 10;
/// The share of a body's error in volume that a step corrects at most.
constexpr double volume_gain = 0.3;
/// Added to a body's area, so that a speck with next to none does not swell wildly.
constexpr double least_area = 10;
/// A gap at a boundary is seen only from the liquid's side, and so only in part: by the Shepard sum, or this.
constexpr float least_seen_share = 0.3F;

}  // namespace

void Pacer::BodyTotals::operator+=(const BodyTotals& other) {
  volume += other.volume;
  strain_rate += other.strain_rate;
  excess += other.excess;
  area += other.area;
}

// A body that is too dense on average needs more room inside its surface.
double Pacer::BodyTotals::swelling(double share) const {
  return volume_gain * share * excess / (area + least_area);
}

Pacer::Pacer(const Geometry& geometry, const Strain& strain) : bodies_(geometry.bodies), strain_(strain) {
  const Surface& surface = geometry.surface;
  bodies_.sum(totals_, BodyTotals{}, [&](int a) -> BodyTotals {
    const double seen = std::max(least_seen_share, surface.sums.shepard[a]);
    const double volume = geometry.particles.volume[a];
    return {volume, volume * strain.rate[a], volume * surface.boundaries.density_excess[a] / (seen * seen),
            volume * 2 * surface.boundaries.gas_flux[a]};
  });
}

Pace Pacer::in_step(int a, double tension, double viscosity, double recession, double debt, double dt) const {
  const BodyTotals& body = totals_[bodies_[a]];
  // The step over the time that surface tension takes to flatten a wrinkle one spacing wide.
  const auto relaxation_against = [&](double friction) {
    return tension > 0 ? dt * tension / (std::sqrt(tension) + friction) : 0;
  };
  const double relaxation = relaxation_against(viscosity);
  const double calming = smoothing_rate * relaxation_against(viscous_smoothing_delay * viscosity);
  const double body_strain = dt * body.strain_rate / body.volume;
  const double strain = std::max({body_strain, dt * strain_.rate[a], dt * std::abs(recession)});
  debt = std::min(debt + debt_per_strain * strain, most_debt);
  const double repaid = std::min(debt, repayment_rate * relaxation);
  return {
      .shift = std::min(1.0, shift_per_strain * strain + repaid),
      .smoothing = std::min(most_smoothing, calming + smoothing_per_strain * strain),
      .swelling = body.swelling(std::min(1.0, relaxation + shift_per_strain * body_strain)) - dt * recession,
      .debt = debt - repaid};
}

Pace Pacer::in_packing(int a) const {
  return {.shift = 1, .smoothing = most_smoothing, .swelling = totals_[bodies_[a]].swelling(1), .debt = 0};
}

}  // namespace isph::sharp
