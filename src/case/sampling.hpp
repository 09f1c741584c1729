// Formulas of place and time: as functions for the schemes, and sampled to see what they will do in a run.
#pragma once

#include <vector>

#include "case/reader.hpp"
#include "isph/case/case.hpp"

namespace isph {

VectorOfTime vector_of_time(const std::vector<Formula>& components);
OfPlaceAndTime of_place_and_time(const Formula& formula);

/// Times from 0 to `end`, in order, at which to look for change: an uneven grid of `count`, which no
/// oscillation can keep step with, and the neighbourhoods of the formulas' own numbers and their sums, where
/// a pulse too short for the grid would begin.
std::vector<double> times_to_inspect(const std::vector<Formula>& formulas, double end, int count);

/// The time from which the formulas are constant up to the end, which `setup.constant_from` is raised to.
/// Refuses a formula of time alone that is not finite during the run.
double watch_changes(const Node& node, const std::vector<Formula>& formulas, Case& setup);

/// Points spread through the fills and at the inlets; none if the case does not say where its liquid is.
std::vector<Vec3> points_in_liquid(const Case& setup);

std::string describe_point(const Vec3& point);
std::string describe_sample(const Vec3& point, double time);

}  // namespace isph
