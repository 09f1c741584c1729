#include "space/list_passes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "space/list_passes.cpp"
#include <hwy/foreach_target.h>

#include "isph/space/pair_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::HWY_NAMESPACE {
namespace {

constexpr double squared_unit = Neighbors::coordinate_unit * Neighbors::coordinate_unit;

/// The squared distances from a block's particles to any other particle, in coordinate units.
class BlockDistances {
 public:
  HWY_INLINE BlockDistances(const Neighbors& neighbors, const Neighbors::Block& block)
      : coordinates_(neighbors.coordinates()),
        block_(block),
        leading_(coordinates_, block.first),
        leading_mask_{hn::FirstN(FloatTag(), block.count)} {}

  /// Calls `visit(offset, squared distance, in_block)` for each vector's worth of the block.
  template <class Visit>
  HWY_INLINE void to(int b, const Visit& visit) const {
    const Real3 r = leading_.unscaled(b);
    visit(0, dot(r, r), leading_mask_);
    if constexpr (lanes < block_size) {
      for (int offset = lanes; offset < block_.count; offset += lanes) {
        const Real3 more = Offsets(coordinates_, block_.first + offset).unscaled(b);
        visit(offset, dot(more, more), Mask{hn::FirstN(FloatTag(), block_.count - offset)});
      }
    }
  }

 private:
  const VectorField<std::int32_t>& coordinates_;
  const Neighbors::Block& block_;
  Offsets leading_;
  Mask leading_mask_;
};

/// Makes room without the doubling of std::vector, which would waste up to half of the lists' memory.
template <class T>
void grow_to(std::vector<T>& values, std::size_t size) {
  if (size <= values.size()) return;
  values.reserve(size + size / 32);
  values.resize(values.capacity());
}

/// Appends b at `next` if it is nearer than `limit` to any particle of the block. It does not branch, as the
/// outcome is close to random.
HWY_INLINE void append_if_near(const BlockDistances& distances, int b, Real limit, std::int32_t*& next) {
  bool near = false;
  distances.to(b, [&](int, Real squared, Mask in_block) { near |= any_lane(in_block & (squared < limit)); });
  *next = b;
  next += static_cast<int>(near);
}

HWY_FLATTEN void keep_within_support(const Neighbors& neighbors, Neighbors::Batch& batch) {
  // Eigen leaves it uninitialised; clearing it would cost as much as filling it.
  Eigen::VectorXi buffer(batch.candidates.size() + 1);
  const Real limit = std::pow(neighbors.kernel().support, 2) / squared_unit;
  const std::int32_t* candidates = batch.candidates.data();
  std::int32_t* const start = buffer.data();
  std::int32_t* next = start;
  for (Neighbors::Block& block : batch.blocks) {
    const BlockDistances distances(neighbors, block);
    const auto keep_near = [&](int begin, int end) {
      for (int entry = begin; entry < end; ++entry) append_if_near(distances, candidates[entry], limit, next);
      return static_cast<int>(next - start);
    };
    block.neighbors.begin = static_cast<int>(next - start);
    block.neighbors.solids = keep_near(block.candidates.begin, block.candidates.solids);
    block.neighbors.end = keep_near(block.candidates.solids, block.candidates.end);
  }
  grow_to(batch.neighbors, next - start + 1);
  grow_to(batch.weights, (next - start + 1) * block_size);
  std::copy(start, next, batch.neighbors.data());
}

template <bool softened, bool only_scaled>
HWY_FLATTEN void store_weights(PairWeighing& weighing) {
  const Real scale = Neighbors::coordinate_unit / weighing.neighbors.kernel().support;
  const Real softening = weighing.softening * weighing.softening / squared_unit;
  const std::int32_t* indices = weighing.batch.neighbors.data();
  std::uint16_t* weights = weighing.batch.weights.data();
  const float* volumes = weighing.neighbors.halo().point_volumes();
  const float unit_peak =
      static_cast<float>(Neighbors::weight_levels) / weighing.neighbors.most_point_volume();
  for (Neighbors::Block& block : weighing.batch.blocks) {
    if (only_scaled && !std::exchange(block.is_scaled, false)) continue;
    const BlockDistances distances(weighing.neighbors, block);
    const std::ptrdiff_t end = only_scaled ? block.neighbors.solids : block.neighbors.end;
    for (std::ptrdiff_t entry = block.neighbors.begin; entry < end; ++entry) {
      const Real peak = volumes != nullptr ? unit_peak * volumes[indices[entry]] : unit_peak;
      distances.to(indices[entry], [&](int offset, Real squared, Mask) {
        const Real t = 1 - scale * sqrt(squared);
        Real level = (peak * t) * (t * t);  // negative beyond the support: stored as 0
        level = softened ? level * (squared / (squared + softening)) : where(squared > 0, level);
        std::uint16_t* stored = weights + entry * block_size + offset;
        if (only_scaled) level = where(load_levels(stored) > 0, level);
        store_levels(stored, level);
      });
    }
  }
}

}  // namespace

void size_blocks(Neighbors::Batch& batch) { batch.block_size = block_size; }

HWY_FLATTEN void find_candidates(CandidateSearch& search) {
  std::vector<Columns::Range> ranges;
  Eigen::VectorXi buffer;
  const Particles& particles = search.neighbors.particles();
  const Real limit = search.reach * search.reach / squared_unit;
  const bool has_ghosts = particles.total_count() > particles.owned_count();
  const bool has_solids =
      particles.owned_count() > particles.liquid_count() || search.neighbors.halo().has_solid_ghosts();
  int found = 0;
  for (Neighbors::Block& block : search.batch.blocks) {
    Bounds box;
    for (int a = block.first; a < block.first + block.count; ++a) box.extend(particles.position[a]);
    const auto collect = [&](Group owned, Group ghosts) {
      ranges.clear();
      search.columns.find(owned, box, search.reach, ranges);
      if (has_ghosts) search.columns.find(ghosts, box, search.reach, ranges);
      Eigen::Index room = found;
      for (const Columns::Range range : ranges) room += range.end - range.begin;
      if (room > buffer.size()) buffer.conservativeResize(2 * room);
      // Made after the calls above, so that it stays in registers.
      const BlockDistances distances(search.neighbors, block);
      std::int32_t* next = buffer.data() + found;
      for (const Columns::Range range : ranges) {
        for (int b = range.begin; b < range.end; ++b) append_if_near(distances, b, limit, next);
      }
      found = static_cast<int>(next - buffer.data());
    };
    block.candidates.begin = found;
    collect(Group::liquid, Group::liquid_ghost);
    block.candidates.solids = found;
    if (has_solids && block.first < particles.liquid_count()) collect(Group::solid, Group::solid_ghost);
    block.candidates.end = found;
  }
  grow_to(search.batch.candidates, found);
  std::copy_n(buffer.data(), found, search.batch.candidates.data());
}

HWY_FLATTEN void find_close_pairs(ClosePairSearch& search) {
  const Neighbors::Block& block = search.block;
  const float* volumes = search.neighbors.halo().point_volumes();
  const auto unit_least = static_cast<float>(search.least_weight);
  search.pairs.resize(block.neighbors.solids - block.neighbors.begin);
  ClosePair* next = search.pairs.data();
  for (int entry = block.neighbors.begin; entry < block.neighbors.solids; ++entry) {
    const int listed = search.batch.neighbors[entry];
    const Real least = max(volumes != nullptr ? unit_least * volumes[listed] : unit_least, 1);
    unsigned close = 0;
    for (int offset = 0; offset < block_size; offset += lanes) {
      const Mask is_close = load_levels(search.batch.weights_of(entry) + offset) >= least;
      std::array<std::uint8_t, 8> bits{};
      hn::StoreMaskBits(FloatTag(), is_close.raw, bits.data());
      close |= (bits[0] | unsigned{bits[1]} << 8) << offset;
    }
    close &= (1U << block.count) - 1;
    *next = {listed, close};
    next += static_cast<int>(close != 0) & static_cast<int>(listed >= block.first);
  }
  search.pairs.resize(next - search.pairs.data());
}

void weigh_pairs(PairWeighing& weighing) {
  keep_within_support(weighing.neighbors, weighing.batch);
  if (weighing.softening > 0) {
    store_weights<true, false>(weighing);
  } else {
    store_weights<false, false>(weighing);
  }
}

void reweigh_scaled(PairWeighing& weighing) {
  if (weighing.softening > 0) {
    store_weights<true, true>(weighing);
  } else {
    store_weights<false, true>(weighing);
  }
}

}  // namespace isph::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isph {
ISPH_DISPATCH(size_blocks);
ISPH_DISPATCH(find_candidates);
ISPH_DISPATCH(weigh_pairs);
ISPH_DISPATCH(reweigh_scaled);
ISPH_DISPATCH(find_close_pairs);
}  // namespace isph
#endif
