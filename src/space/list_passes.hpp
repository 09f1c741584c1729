#pragma once

#include "isph/space/neighbors.hpp"

namespace isph {

struct CandidateSearch {
  const Neighbors& neighbors;
  const Columns& columns;
  double reach;
  Neighbors::Batch& batch;
};
/// Fills the candidate lists of a batch whose blocks have been cut.
extern VectorStage<void(CandidateSearch& search)> find_candidates;

struct PairWeighing {
  const Neighbors& neighbors;
  double softening;
  Neighbors::Batch& batch;
};
/// Keeps the candidates that are within the support now, and stores their weights.
extern VectorStage<void(PairWeighing& weighing)> weigh_pairs;

}  // namespace isph
