#include "isph/space/body_labels.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "isph/core/disjoint_sets.hpp"
#include "space/list_passes.hpp"

namespace isph {
namespace {

/// The particle of least id stands for its body.
struct ById {
  const Field<std::int64_t>& ids;
  bool operator()(int a, int b) const { return std::pair(ids[a], a) < std::pair(ids[b], b); }
};
using Forest = DisjointSets<ById>;

void join_block(const Neighbors& neighbors, const Neighbors::Batch& batch, const Neighbors::Block& block,
                std::uint16_t least_weight, std::vector<ClosePair>& pairs, Forest& forest) {
  ClosePairSearch search{neighbors, batch, block, least_weight, pairs};
  find_close_pairs(search);
  // The lanes known to be joined to the first. It is soon all of them, and one join then serves a whole
  // entry.
  unsigned united = 1;
  for (const auto [listed, linked] : pairs) {
    const int b = neighbors.halo().source(listed);
    if (b < block.first) continue;                           // that pair is seen from b's block
    if (b >= neighbors.particles().owned_count()) continue;  // another rank's
    // A ring is nearest within the section.
    if (neighbors.halo().domain().is_section() && neighbors.particles().position.component(1)[listed] != 0)
      continue;
    for (unsigned rest = linked & ~united; rest != 0; rest &= rest - 1)
      forest.join(block.first + std::countr_zero(rest), b);
    if ((linked & united) == 0) continue;
    forest.join(block.first, b);
    united |= linked;
  }
}

using Link = std::pair<int, int>;

/// The pairs of labels that meet between this rank's particles and those of others.
std::vector<Link> find_links(const Neighbors& neighbors, const Field<std::int32_t>& labels,
                             std::uint16_t least_weight) {
  const auto batches = neighbors.liquid_batches();
  const int owned = neighbors.particles().owned_count();
  std::vector<std::vector<Link>> by_batch(batches.size());
  for_each_batch(batches.size(), [&](int i) {
    std::vector<Link>& found = by_batch[i];
    for (const Neighbors::Block& block : batches[i].blocks) {
      // Ghosts come last in a list.
      for (int entry = block.neighbors.solids - 1; entry >= block.neighbors.begin; --entry) {
        const int b = batches[i].neighbors[entry];
        if (b < owned) break;
        const std::uint16_t* weights = batches[i].weights_of(entry);
        for (int lane = 0; lane < block.count; ++lane) {
          const Link link(labels[block.first + lane], labels[b]);
          if ((found.empty() || found.back() != link) && weights[lane] >= least_weight) found.push_back(link);
        }
      }
    }
  });
  std::vector<Link> links;
  for (const std::vector<Link>& found : by_batch) links.insert(links.end(), found.begin(), found.end());
  std::sort(links.begin(), links.end());
  links.erase(std::unique(links.begin(), links.end()), links.end());
  return links;
}

}  // namespace

void BodyLabels::label(const Neighbors& neighbors) {
  const Particles& particles = neighbors.particles();
  particles_ = &particles;
  particle_count_ = particles.liquid_count();
  labels_.resize(particle_count_);

  Forest forest(particle_count_, {particles.id});
  const auto least_weight = static_cast<std::uint16_t>(
      std::max(1.0, neighbors.kernel().slope(link_distance_) / neighbors.weight_unit()));
  const auto batches = neighbors.liquid_batches();
  for_each_batch(batches.size(), [&](int i) {
    std::vector<ClosePair> pairs;
    for (const Neighbors::Block& block : batches[i].blocks) {
      join_block(neighbors, batches[i], block, least_weight, pairs, forest);
    }
  });

  roots_.clear();
  parallel_for(particle_count_, [&](int a) {
    labels_[a] = forest.find(a);
    if (labels_[a] != a) return;
#pragma omp critical(isph_body_roots)
    roots_.emplace_back(particles.id[a], a);
  });
  std::sort(roots_.begin(), roots_.end());
  count_ = static_cast<int>(roots_.size());
  std::vector<std::int32_t> body_of_root(particle_count_);
  for (int body = 0; body < count_; ++body) body_of_root[roots_[body].second] = body;
  parallel_for(particle_count_, [&](int a) { labels_[a] = body_of_root[labels_[a]]; });
  if (ranks::several()) join_across_ranks(neighbors, least_weight);
}

void BodyLabels::join_across_ranks(const Neighbors& neighbors, std::uint16_t least_weight) {
  // The bodies found on each rank are pieces. All ranks learn which pieces touch, and join them alike.
  const int first_piece = static_cast<int>(ranks::sum_before(count_));
  labels_.resize(neighbors.particles().total_count());
  parallel_for(particle_count_, [&](int a) { labels_[a] += first_piece; });
  neighbors.halo().refresh(labels_);
  const std::vector<Link> links = ranks::gather_to_all(find_links(neighbors, labels_, least_weight));

  std::vector<std::int64_t> own_ids;
  for (const auto& [id, particle] : roots_) own_ids.push_back(id);
  const std::vector<std::int64_t> gathered_ids = ranks::gather_to_all(own_ids);
  const int pieces = static_cast<int>(gathered_ids.size());
  Field<std::int64_t> least_ids;
  least_ids.resize(pieces);
  std::ranges::copy(gathered_ids, least_ids.data());
  Forest forest(pieces, {least_ids});
  for (const auto& [piece, other] : links) forest.join(piece, other);

  roots_.clear();
  for (int piece = 0; piece < pieces; ++piece) {
    if (forest.find(piece) == piece) roots_.emplace_back(least_ids[piece], piece);
  }
  std::sort(roots_.begin(), roots_.end());
  count_ = static_cast<int>(roots_.size());
  std::vector<int> body_of_root(pieces);
  for (int body = 0; body < count_; ++body) body_of_root[roots_[body].second] = body;
  parallel_for(particle_count_, [&](int a) { labels_[a] = body_of_root[forest.find(labels_[a])]; });
}

}  // namespace isph
