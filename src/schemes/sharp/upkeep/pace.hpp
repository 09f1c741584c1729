// How much of three corrections a step makes: the shifts, the smoothing of the markers, and the swelling that
// ties the volume inside the surface to that of the particles. They are paced by the strain and by
// the capillary time, and each ends by itself once the liquid is at rest.

#pragma once

#include <vector>

#include "schemes/sharp/flow/strain.hpp"
#include "schemes/sharp/geometry.hpp"

namespace isph::sharp {

struct Pace {
  /// The share of the particle's shift.
  double shift;
  /// The share of its marker's wrinkle.
  double smoothing;
  /// How far its marker moves outward.
  double swelling;
  /// See `Shifts::debt`: what is left after the step.
  double debt;
};

/// Making one is collective. What it is given must outlive it.
class Pacer {
 public:
  Pacer(const Geometry& geometry, const Strain& strain);

  /// `tension` is the case's own number, and `recession` the speed of evaporation.
  [[nodiscard]] Pace in_step(int a, double tension, double viscosity, double recession, double debt,
                             double dt) const;
  /// All of each.
  [[nodiscard]] Pace in_packing(int a) const;

 private:
  struct BodyTotals {
    double volume = 0;
    double strain_rate = 0;
    double excess = 0;
    double area = 0;

    void operator+=(const BodyTotals& other);
    [[nodiscard]] double swelling(double share) const;
  };

  const BodyLabels& bodies_;
  const Strain& strain_;
  std::vector<BodyTotals> totals_;
};

}  // namespace isph::sharp
