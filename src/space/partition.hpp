#pragma once

#include <span>
#include <vector>

#include "isph/core/particles.hpp"

namespace isph {

/// Collective. Sends each owned particle, with its persistent fields, to the rank whose region of
/// `particles.partition` it lies in. The regions are cut anew first if they do not suit the number of ranks,
/// or if `may_rebalance` and the loads have drifted apart. A rank's liquid ends in order of the rank that it
/// came from and then of its place there, and so do its solids.
void share_among_ranks(Particles& particles, bool may_rebalance);

/// Collective. Cuts space into a box for each rank, with equal weights of the points of all ranks in each.
/// Returns the lowest and then the highest corner of each box.
std::vector<double> bisect(const VectorField<double>& points, std::span<const float> weights);

}  // namespace isph
