#pragma once

#include <vector>

#include "isph/case/case.hpp"
#include "isph/geometry/fill.hpp"
#include "isph/schemes/model.hpp"

namespace isph {

/// On one rank. Particles, their ghosts and wall particles are numbered with 32 bits.
inline constexpr double most_particles = 5e8;

/// These need two petabytes, which is as much as the largest machines have.
inline constexpr double most_runnable_particles = 1e12;

/// The physics of a case in solver units. The unit of time is sqrt(density spacing^3 / tension); without
/// tension it is the time to cross a spacing, by falling, at `speed` (m/s) or at `driving_speed`, or else to
/// diffuse over one.
Model make_model(const Case& setup, double speed = 0);
/// The same in given units.
Model make_model(const Case& setup, const Scales& scales);

/// The largest magnitude of gravity during the run, in SI.
double strongest_gravity(const Case& setup);

/// The largest speed of an inlet's liquid, or of a wall near the liquid, during the run, in SI.
double driving_speed(const Case& setup);

/// The largest initial speed at these sites and those of the other ranks, in SI. Collective.
double initial_speed(const Case& setup, const std::vector<Site>& sites);

/// The most liquid that the inlets have added to the simulated part of the domain at any time, in SI.
double inflow_volume(const Case& setup);

/// The peak memory of a run with this many particles, in bytes.
double estimate_memory(const Case& setup, double particles);

/// The memory that this process may use, in bytes: its share, if other ranks run on the same machine.
double usable_memory();

/// Collective. Throws InputError if a run with this many particles would not fit in the ranks' memory.
void require_memory(const Case& setup, double particles);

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

/// This rank's sites of the liquid that starts on the lattice, in SI. Collective. Throws InputError, before
/// allocating them if the run would not fit in memory.
std::vector<Site> lay_out(const Case& setup);

}  // namespace isph
