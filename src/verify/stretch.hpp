// A drop's slowest oscillation.
#pragma once

#include "verify/check.hpp"
#include "verify/fits.hpp"

namespace isph::checks {

/// Notes `stretch`: the amplitude of P2 relative to the radius, from the second moments, which are far less
/// noisy than the axes' lengths.
inline void watch_stretch(Trial& trial) {
  const Mat3 spread = trial.simulation.bodies().largest().spread;
  trial.note("stretch", (3 * spread(2, 2) - spread.trace()) / (2 * spread.trace()));
}

/// Leaves out the first quarter period, in which the boundary layer forms.
inline exact::Oscillation fitted_oscillation(const Record& record, const exact::Oscillation& rough) {
  return fit_oscillation(record.curve("time"), record.curve("stretch"), pi / 2 / rough.frequency,
                         rough.frequency);
}

}  // namespace isph::checks
