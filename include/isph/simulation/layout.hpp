#pragma once

#include <vector>

#include "isph/case/case.hpp"
#include "isph/geometry/fill.hpp"
#include "isph/physics/model.hpp"

namespace isph {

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

/// This rank's sites of the liquid that starts on the lattice, in SI. Collective.
std::vector<Site> lay_sites(const Case& setup);

}  // namespace isph
