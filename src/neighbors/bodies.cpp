#include "isph/neighbors/bodies.hpp"

#include <algorithm>
#include <atomic>
#include <bit>

namespace isph {
namespace {

/// A forest that all threads may join at once. The particle of least id always ends as its tree's root, so
/// the order of the joins does not matter.
class Forest {
 public:
  Forest(std::vector<std::int32_t>& parents, const Field<std::int64_t>& ids) : parents_(parents), ids_(ids) {}

  [[nodiscard]] int root(int a) const {
    for (int above = parent(a).load(relaxed); above != a; above = parent(a).load(relaxed)) {
      const int higher = parent(above).load(relaxed);
      if (higher != above) parent(a).store(higher, relaxed);
      a = higher;
    }
    return a;
  }

  void join(int a, int b) const {
    while ((a = root(a)) != (b = root(b))) {
      if (std::pair(ids_[a], a) < std::pair(ids_[b], b)) std::swap(a, b);
      int expected = a;
      if (parent(a).compare_exchange_strong(expected, b)) return;
    }
  }

 private:
  static constexpr auto relaxed = std::memory_order_relaxed;
  [[nodiscard]] std::atomic_ref<std::int32_t> parent(int a) const { return std::atomic_ref(parents_[a]); }

  std::vector<std::int32_t>& parents_;
  const Field<std::int64_t>& ids_;
};

void join_block(const Neighbors& neighbors, const Neighbors::Batch& batch, const Neighbors::Block& block,
                std::uint16_t least_weight, const Forest& forest) {
  // The lanes known to be joined to the first. It is soon all of them, and one join then serves a whole
  // entry.
  unsigned united = 1;
  for (int entry = block.neighbors.begin; entry < block.neighbors.solids; ++entry) {
    const int b = neighbors.halo().source(batch.neighbors[entry]);
    if (b < block.first) continue;  // that pair is seen from b's block
    const std::uint16_t* weights = &batch.weights[static_cast<std::size_t>(entry) * Neighbors::block_size];
    unsigned linked = 0;
    for (int lane = 0; lane < Neighbors::block_size; ++lane)
      linked |= unsigned{weights[lane] >= least_weight} << lane;
    linked &= (1U << block.count) - 1;
    for (unsigned rest = linked & ~united; rest != 0; rest &= rest - 1)
      forest.join(block.first + std::countr_zero(rest), b);
    if ((linked & united) == 0) continue;
    forest.join(block.first, b);
    united |= linked;
  }
}

}  // namespace

void Bodies::label(const Neighbors& neighbors) {
  const Particles& particles = neighbors.particles();
  particle_count_ = particles.liquid_count();
  parents_.resize(particle_count_);
  labels_.resize(particle_count_);
  parallel_for(particle_count_, [&](int a) { parents_[a] = a; });

  const Forest forest(parents_, particles.id);
  const auto least_weight = static_cast<std::uint16_t>(
      std::max(1.0, neighbors.kernel().slope(link_distance) / neighbors.weight_unit()));
  const auto batches = neighbors.liquid_batches();
  for_each_batch(batches.size(), [&](int i) {
    for (const Neighbors::Block& block : batches[i].blocks) {
      join_block(neighbors, batches[i], block, least_weight, forest);
    }
  });

  roots_.clear();
  parallel_for(particle_count_, [&](int a) {
    labels_[a] = forest.root(a);
    if (labels_[a] != a) return;
#pragma omp critical(isph_body_roots)
    roots_.emplace_back(particles.id[a], a);
  });
  std::sort(roots_.begin(), roots_.end());
  count_ = static_cast<int>(roots_.size());
  for (int body = 0; body < count_; ++body) parents_[roots_[body].second] = body;
  parallel_for(particle_count_, [&](int a) { labels_[a] = parents_[labels_[a]]; });
}

}  // namespace isph
