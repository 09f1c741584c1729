#include "schemes/sharp/surface/closed_bodies.hpp"

#include <algorithm>

namespace isph::sharp {

void ClosedBodies::find(const Surface& surface) {
  bodies_.sum(openness_, 0.0, [&](int a) -> double {
    return surface.boundaries.gas_flux[a] + (1 - surface.sums.resolved[a]) +
           (surface.openings ? surface.openings->flux[a] : 0);
  });
  any_ = std::ranges::count(openness_, 0.0) > 0;
}

void ClosedBodies::remove_means(Scalars& field) const {
  if (!any_) return;
  std::vector<Eigen::Array2d> sums;
  bodies_.integrate(sums, Eigen::Array2d(0, 0), [&](int a) { return Eigen::Array2d(field[a], 1); });
  parallel_for(particles_.liquid_count(), [&](int a) {
    const int body = bodies_[a];
    if (includes(body)) field[a] -= static_cast<float>(sums[body][0] / sums[body][1]);
  });
}

void ClosedBodies::balance(Scalars& source, const Surface& surface) const {
  if (!any_) return;
  // For a body that has no walls.
  constexpr double least_share = 1e-6;
  const auto share = [&](int a) { return surface.boundaries.wetted_flux[a].norm() + least_share; };
  std::vector<Eigen::Array2d> sums;
  bodies_.integrate(sums, Eigen::Array2d(0, 0), [&](int a) { return Eigen::Array2d(source[a], share(a)); });
  parallel_for(particles_.liquid_count(), [&](int a) {
    const int body = bodies_[a];
    if (includes(body)) source[a] -= static_cast<float>(share(a) * sums[body][0] / sums[body][1]);
  });
}

}  // namespace isph::sharp
