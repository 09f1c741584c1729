// Whether a case that has been read can run, and what to do if it cannot.

#pragma once

#include <vector>

#include "isph/simulation/layout.hpp"

namespace isph {

/// On one rank. Particles, their ghosts and wall particles are numbered with 32 bits.
inline constexpr double most_particles = 5e8;

/// These need two petabytes, which is as much as the largest machines have.
inline constexpr double most_runnable_particles = 1e12;

/// The peak memory of a run with this many particles, in bytes.
double estimate_memory(const Case& setup, double particles);

/// Collective. Throws InputError if a run with this many particles would not fit in the ranks' memory.
void require_memory(const Case& setup, double particles);

/// Collective. Throws InputError if `time.stop_when` names a measurement that the case does not have.
void require_known_stop_names(const Case& setup);

/// The liquid that a case starts with, as far as any machine can tell quickly.
struct Preview {
  /// Those of earlier runs included.
  double particles = 0;
  /// If not, there are no sites and the count is an estimate.
  bool is_laid = false;
  std::vector<Site> sites;
};
/// Collective. Throws InputError as `lay_out` does, but for size only if no machine could run the case.
Preview preview_layout(const Case& setup);

/// `lay_sites`, for a case that can run. Collective. Throws InputError, before allocating them if the run
/// would not fit in memory.
std::vector<Site> lay_out(const Case& setup);

}  // namespace isph
