#pragma once

#include "isph/space/neighbors.hpp"

namespace isph {

/// Sets the block size of a batch.
extern VectorStage<void(Neighbors::Batch& batch)> size_blocks;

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
/// See `Neighbors::unscale_weights`.
extern VectorStage<void(PairWeighing& weighing)> reweigh_scaled;

struct ClosePair {
  int listed;
  /// A bit for each particle of the block that it is close to.
  unsigned lanes;
};
struct ClosePairSearch {
  const Neighbors& neighbors;
  const Neighbors::Batch& batch;
  const Neighbors::Block& block;
  /// For a point of unit volume.
  std::uint16_t least_weight;
  std::vector<ClosePair>& pairs;
};
/// Finds the listed liquid that has at least that weight with any particle of the block, and is not stored
/// before it.
extern VectorStage<void(ClosePairSearch& search)> find_close_pairs;

}  // namespace isph
