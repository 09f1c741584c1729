#include "linear/poisson_rows.hpp"

#include <algorithm>
#include <utility>

namespace isph {
namespace {

using RowEntries = std::vector<std::pair<std::int64_t, double>>;

void append_row(RowEntries& entries, SparseRows& rows) {
  std::sort(entries.begin(), entries.end());
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (i > 0 && entries[i].first == entries[i - 1].first) {  // several images of one particle
      rows.values.back() += entries[i].second;
    } else {
      rows.columns.push_back(entries[i].first);
      rows.values.push_back(entries[i].second);
    }
  }
  rows.starts.push_back(std::ssize(rows.columns));
}

}  // namespace

void assemble_rows(const PoissonMatrix& matrix, SparseRows& rows) {
  const Neighbors& neighbors = matrix.neighbors;
  const Particles& particles = neighbors.particles();
  Field<std::int64_t> unknown;
  unknown.resize(particles.total_count());
  const std::int64_t first = ranks::sum_before(particles.owned_count());
  parallel_for(particles.owned_count(), [&](int a) { unknown[a] = first + a; });
  neighbors.halo().refresh(unknown);

  RowEntries entries;
  const auto add_row = [&](const Neighbors::Batch& batch, const Neighbors::Block& block, int lane) {
    const int a = block.first + lane;
    const bool has_row = matrix.inverse_diagonal[a] > 0;
    entries.assign(1, {unknown[a], has_row ? matrix.anchor[a] : 1});
    for (int entry = block.neighbors.begin; has_row && entry < block.neighbors.end; ++entry) {
      const int level = batch.weights_of(entry)[lane];
      if (level == 0) continue;
      const double coupling = 2 * level * neighbors.weight_unit();
      entries.front().second += coupling;
      entries.emplace_back(unknown[batch.neighbors[entry]], -coupling);
    }
    append_row(entries, rows);
  };
  for (const auto batches : {neighbors.liquid_batches(), neighbors.solid_batches()}) {
    for (const Neighbors::Batch& batch : batches) {
      for (const Neighbors::Block& block : batch.blocks) {
        for (int lane = 0; lane < block.count; ++lane) add_row(batch, block, lane);
      }
    }
  }
}

}  // namespace isph
