#include "schemes/sharp/flow/pressure.hpp"

namespace isph::sharp {
namespace {

/// The solve cuts its residual by this. The rest is part of the next step's source, and that lag damps waves:
/// at 0.05, by a twentieth of what water's viscosity does.
constexpr Tolerance pressure_tolerance{.reduction = 0.02, .absolute = 1e-12};
/// What a boundary drives is smooth, and so shows little in the residual.
constexpr Tolerance driven_tolerance{.reduction = 0.004, .absolute = 1e-12};

}  // namespace

void Projection::solve(const Geometry& geometry) {
  const Openings* openings = geometry.surface.openings.get();
  if (openings == nullptr && unknowns.empty())
    return matrix.solve(geometry, source, increment, pressure_tolerance);

  geometry.closed.balance(source, geometry.surface);
  Scalars& full = full_source_.vary();
  parallel_for(particles_.liquid_count(), [&](int a) {
    full[a] = source[a];
    if (openings != nullptr) full[a] += 2 * openings->flux[a] / openings->height[a] * opening_increment[a];
  });
  unknowns.prepare(particles_, full);
  matrix.solve(geometry, full, increment, driven_tolerance, unknowns.empty() ? nullptr : &unknowns);
  unknowns.finish(increment);
}

}  // namespace isph::sharp
