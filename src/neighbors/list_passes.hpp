#pragma once

#include "isph/neighbors/neighbors.hpp"

namespace isph {

struct CandidateSearch {
  const Neighbors& neighbors;
  const Columns& columns;
  double reach;
  Neighbors::Batch& batch;
};
/// Fills the candidate lists of a batch whose blocks have been cut.
void find_candidates(CandidateSearch& search);

struct PairWeighing {
  const Neighbors& neighbors;
  double softening;
  Neighbors::Batch& batch;
};
/// Keeps the candidates that are within the support now, and stores their weights.
void weigh_pairs(PairWeighing& weighing);

}  // namespace isph
