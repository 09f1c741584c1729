#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>

#include "isph/core/errors.hpp"
#include "isph/schemes/scheme.hpp"
#include "isph/space/halo.hpp"

namespace isph {

inline StepLimit shortest(std::initializer_list<StepLimit> limits) {
  return std::min(limits, [](const StepLimit& a, const StepLimit& b) { return a.step < b.step; });
}

inline double largest_speed(const Halo& halo, const Particles& particles) {
  return std::sqrt(halo.max([&](int a) { return particles.velocity[a].squaredNorm(); }));
}

inline void require_finite(const Halo& halo, const Particles& particles) {
  if (!std::isfinite(largest_speed(halo, particles)))
    throw SolverError("a particle's velocity is no longer finite");
}

}  // namespace isph
