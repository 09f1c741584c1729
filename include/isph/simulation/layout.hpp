#pragma once

#include <vector>

#include "isph/case/case.hpp"
#include "isph/geometry/fill.hpp"
#include "isph/schemes/model.hpp"

namespace isph {

/// The physics of a case in solver units. The unit of time is sqrt(density spacing^3 / tension); without
/// tension it is the time to cross a spacing, by falling or at `speed` (m/s), or else to diffuse over one.
Model make_model(const Case& setup, double speed = 0);

/// The largest magnitude of gravity during the run, in SI.
double strongest_gravity(const Case& setup);

/// The largest initial speed at these sites, in SI.
double initial_speed(const Case& setup, const std::vector<Site>& sites);

/// The peak memory of a run with this many particles, in bytes.
double estimate_memory(const Case& setup, double particles);

/// The sites of the liquid, in SI. Throws InputError, before allocating them, if the run would not fit in the
/// memory that this process may use.
std::vector<Site> lay_out(const Case& setup);

}  // namespace isph
