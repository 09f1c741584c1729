// The one pair loop. Compiled once for each instruction set, hence the guard that toggles.
#if defined(ISPH_PAIR_LOOP_INCLUDED) == defined(HWY_TARGET_TOGGLE)
#ifdef ISPH_PAIR_LOOP_INCLUDED
#undef ISPH_PAIR_LOOP_INCLUDED
#else
#define ISPH_PAIR_LOOP_INCLUDED
#endif

#include <array>
#include <bit>
#include <cassert>
#include <functional>
#include <utility>

#include "isph/space/neighbors.hpp"
#include "isph/space/pair_terms.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::HWY_NAMESPACE {

HWY_INLINE Real load_levels(const std::uint16_t* weights) {
  return hn::ConvertTo(FloatTag(), hn::PromoteTo(IntTag(), hn::LoadU(ShortTag(), weights)));
}
/// They are rounded, and clamped to what 16 bits hold.
HWY_INLINE void store_levels(std::uint16_t* weights, Real levels) {
  hn::StoreU(hn::DemoteTo(ShortTag(), hn::NearestInt(levels.raw)), ShortTag(), weights);
}

/// Reads the offsets from consecutive particles, one to a lane, to any other particle.
class Offsets {
 public:
  HWY_INLINE Offsets(const VectorField<std::int32_t>& coordinates, int first)
      : x_(coordinates.component(0).data()),
        y_(coordinates.component(1).data()),
        z_(coordinates.component(2).data()),
        own_x_(hn::LoadU(IntTag(), x_ + first)),
        own_y_(hn::LoadU(IntTag(), y_ + first)),
        own_z_(hn::LoadU(IntTag(), z_ + first)) {}

  /// x_b - x_a in units of Neighbors::coordinate_unit.
  [[nodiscard]] HWY_INLINE Real3 unscaled(int b) const {
    return {difference(x_[b], own_x_), difference(y_[b], own_y_), difference(z_[b], own_z_)};
  }

 private:
  static HWY_INLINE Real difference(std::int32_t other, hn::Vec<IntTag> own) {
    const hn::RebindToUnsigned<IntTag> wrapping;
    const auto wrapped = hn::Sub(hn::BitCast(wrapping, hn::Set(IntTag(), other)), hn::BitCast(wrapping, own));
    return hn::ConvertTo(FloatTag(), hn::BitCast(IntTag(), wrapped));
  }

  const std::int32_t *x_, *y_, *z_;
  hn::Vec<IntTag> own_x_, own_y_, own_z_;
};

/// One neighbour b, seen from each particle a of a block. Whatever a stage does not use costs nothing.
/// Lanes for which b lies beyond the support have f = W = 0.
struct Pair {
  int index;
  Real3 r;  ///< x_b - x_a
  Real f;   ///< the stored weight: -W'/|r|, and 0 where b is a itself
  /// r and f again, for the terms of `Lanes::sum_over_liquid`, where they save four products for each pair.
  PairOffset offset;
  PairTerm<Real, 0> weight;
  /// The volume that b stands for, which is 1 but in a section. It is a factor of f and W already.
  Real volume;
  Real inverse_support;
  Real peak_value;
  const Halo& halo;

  [[nodiscard]] HWY_INLINE Real squared_distance() const { return dot(r, r); }
  /// Whether b is a itself or has a weight, which it lacks beyond the support and behind a thin wall.
  [[nodiscard]] HWY_INLINE Mask linked() const { return (weight.stored > 0) | (squared_distance() < 1e-6); }
  /// The kernel W.
  [[nodiscard]] HWY_INLINE Real w() const {
    const Real t = max(1 - norm(r) * inverse_support, 0);
    return square(square(t)) * (5 * peak_value - 4 * peak_value * t) * volume;
  }
  /// b's value of a field.
  HWY_INLINE Real operator[](const Scalars& field) const {
    assert(halo.is_current(field, index));
    return field[index];
  }
  HWY_INLINE Real3 operator[](const Vectors& field) const {
    for (int axis = 0; axis < 3; ++axis) assert(halo.is_current(field.component(axis), index, axis));
    return {field.component(0)[index], field.component(1)[index], field.component(2)[index]};
  }
};

/// Consecutive particles, one to a lane, and their shared neighbour list.
class Lanes {
 public:
  HWY_INLINE Lanes(const Neighbors& neighbors, const Neighbors::Batch& batch, const Neighbors::Block& block,
                   int offset)
      : neighbors_(neighbors),
        indices_(batch.neighbors.data()),
        weights_(batch.weights.data() + offset),
        list_(block.neighbors),
        first_(block.first + offset),
        count_(std::min(lanes, block.count - offset)) {
    assert(batch.block_size == block_size);
  }

  [[nodiscard]] HWY_INLINE int first() const { return first_; }
  [[nodiscard]] HWY_INLINE int count() const { return count_; }
  /// Whether `test` holds for any of the particles; lanes past the block's end are ignored.
  [[nodiscard]] HWY_INLINE bool any(Mask test) const {
    return any_lane(test & Mask{hn::FirstN(FloatTag(), count_)});
  }
  [[nodiscard]] HWY_INLINE bool near_solids() const { return list_.end > list_.solids; }

  HWY_INLINE Real operator[](const Scalars& field) const {
    return hn::LoadU(FloatTag(), field.data() + first_);
  }
  HWY_INLINE Real3 operator[](const Vectors& field) const {
    return {(*this)[field.component(0)], (*this)[field.component(1)], (*this)[field.component(2)]};
  }
  template <class FieldType>
  HWY_INLINE auto operator[](const Property<FieldType>& property) const {
    using Values = decltype((*this)[*property.field()]);
    return property.field() != nullptr ? (*this)[*property.field()] : Values(property.uniform);
  }

  HWY_INLINE void store(Scalars& field, Real value) const {
    if (HWY_LIKELY(count_ == lanes)) {
      hn::StoreU(value.raw, FloatTag(), field.data() + first_);
    } else {
      hn::SafeCopyN(count_, FloatTag(), spilled(value).data(), field.data() + first_);
    }
  }
  HWY_INLINE void store(Vectors& field, const Real3& value) const {
    store(field.component(0), value.x);
    store(field.component(1), value.y);
    store(field.component(2), value.z);
  }

  /// In a folded section the lists hold one side only, so a sum over them is right but for its parts that are
  /// odd in y, which the other side would cancel. These drop them. `sum_over_liquid` and its like do that
  /// themselves.
  [[nodiscard]] HWY_INLINE bool is_folded() const { return neighbors_.halo().domain().is_folded(); }
  [[nodiscard]] static HWY_INLINE Real unfolded(Real sum) { return sum; }
  [[nodiscard]] HWY_INLINE Real3 unfolded(const Real3& sum) const {
    return is_folded() ? Real3(sum.x, 0, sum.z) : sum;
  }
  [[nodiscard]] HWY_INLINE Symmetric3 unfolded(Symmetric3 sum) const {
    if (is_folded()) sum.xy = sum.yz = 0;
    return sum;
  }
  [[nodiscard]] HWY_INLINE Matrix3 unfolded(Matrix3 sum) const {
    if (is_folded()) sum.x.y = sum.y.x = sum.y.z = sum.z.y = 0;
    return sum;
  }

  /// Each calls `visit(pair)` for the listed particles, which include the block's own.
  template <class Visit>
  HWY_INLINE void for_each_liquid(const Visit& visit) const {
    visit_entries(list_.begin, list_.solids, visit);
  }
  template <class Visit>
  HWY_INLINE void for_each_solid(const Visit& visit) const {
    visit_entries(list_.solids, list_.end, visit);
  }
  template <class Visit>
  HWY_INLINE void for_each_neighbor(const Visit& visit) const {
    visit_entries(list_.begin, list_.end, visit);
  }

  /// The sum of `term(pair)`, which is `pair.weight` times any factors.
  template <class Term>
  [[nodiscard]] HWY_INLINE auto sum_over_liquid(const Term& term) const {
    return sum_entries(list_.begin, list_.solids, term);
  }
  template <class Term>
  [[nodiscard]] HWY_INLINE auto sum_over_neighbors(const Term& term) const {
    return sum_entries(list_.begin, list_.end, term);
  }

  /// Visits only the liquid whose `weight` is not zero.
  template <class Visit>
  HWY_INLINE void for_each_liquid_with(const Scalars& weight, const Visit& visit) const {
    // The choice is close to random, so it is made for a run of entries at once, without branches.
    constexpr int run = 256;
    std::array<int, run> chosen;  // NOLINT(cppcoreguidelines-pro-type-member-init): written before it is read
    assert(is_current(weight));
    const float* weights = weight.data();
    for (int start = list_.begin; start < list_.solids; start += run) {
      int count = 0;
      for (int entry = start, end = std::min(start + run, list_.solids); entry < end; ++entry) {
        chosen[count] = entry;
        count += static_cast<int>(std::bit_cast<std::uint32_t>(weights[indices_[entry]]) != 0);
      }
      visit_entries(0, count, visit, [&](std::ptrdiff_t i) { return chosen[i]; });
    }
  }

  /// The sum of f (value_a - value_b). Four running sums hide the latency of so short a loop body.
  [[nodiscard]] HWY_INLINE Real sum_of_differences(const Scalars& field) const {
    assert(is_current(field));
    const float* values = field.data();
    const Real own = (*this)[field];
    Real sum0, sum1, sum2, sum3;
    std::ptrdiff_t entry = list_.begin;
    for (; entry + 4 <= list_.end; entry += 4) {
      sum0 += level(entry) * (own - values[indices_[entry]]);
      sum1 += level(entry + 1) * (own - values[indices_[entry + 1]]);
      sum2 += level(entry + 2) * (own - values[indices_[entry + 2]]);
      sum3 += level(entry + 3) * (own - values[indices_[entry + 3]]);
    }
    for (; entry < list_.end; ++entry) sum0 += level(entry) * (own - values[indices_[entry]]);
    return neighbors_.weight_unit() * ((sum0 + sum1) + (sum2 + sum3));
  }

  static HWY_INLINE std::array<float, lanes> spilled(Real value) {
    std::array<float, lanes> values{};
    hn::StoreU(value.raw, FloatTag(), values.data());
    return values;
  }

 private:
  [[nodiscard]] bool is_current(const Scalars& field) const {
    return std::all_of(indices_ + list_.begin, indices_ + list_.end,
                       [&](int b) { return neighbors_.halo().is_current(field, b); });
  }

  [[nodiscard]] HWY_INLINE Real level(std::ptrdiff_t entry) const {
    return load_levels(weights_ + entry * block_size);
  }

  template <class Term>
  [[nodiscard]] HWY_INLINE auto sum_entries(int begin, int end, const Term& term) const {
    using Stored = std::invoke_result_t<Term, Pair>;
    decltype(Stored::stored) sum;
    visit_entries(begin, end, [&](const Pair& b) HWY_ATTR { sum += term(b).stored; });
    double unit = neighbors_.weight_unit();
    for (int offset = 0; offset < Stored::offsets; ++offset) unit *= Neighbors::coordinate_unit;
    return unfolded(unit * sum);
  }

  template <class Visit, class Lookup = std::identity>
  HWY_INLINE void visit_entries(int begin, int end, const Visit& visit, const Lookup& entry_at = {}) const {
    const Offsets offsets(neighbors_.coordinates(), first_);
    const Real weight_unit = neighbors_.weight_unit();
    const Real inverse_support = 1 / neighbors_.kernel().support;
    const Real peak_value = neighbors_.kernel().peak_value();
    const float* volumes = neighbors_.halo().point_volumes();
    for (std::ptrdiff_t i = begin; i < end; ++i) {
      const std::ptrdiff_t entry = entry_at(i);
      const int b = indices_[entry];
      const Real3 r = offsets.unscaled(b);
      const Real f = level(entry);
      visit(Pair{b,
                 Neighbors::coordinate_unit * r,
                 weight_unit * f,
                 {r},
                 {f},
                 volumes != nullptr ? volumes[b] : 1.0F,
                 inverse_support,
                 peak_value,
                 neighbors_.halo()});
    }
  }

  const Neighbors& neighbors_;
  const std::int32_t* indices_;
  const std::uint16_t* weights_;
  Neighbors::List list_;
  int first_;
  int count_;
};

template <class Stage>
HWY_NOINLINE HWY_FLATTEN void run_batch(const Neighbors& neighbors, const Neighbors::Batch& batch,
                                        const Stage& stage) {
  for (const Neighbors::Block& block : batch.blocks) {
    for (int offset = 0; offset < block.count; offset += lanes) stage(Lanes(neighbors, batch, block, offset));
  }
}

/// Each calls `stage(lanes)` until it has covered the particles of one kind, on all threads. A stage writes
/// only to its own particles, and not to a field that it reads from its neighbours.
template <class Stage>
void for_liquid(const Neighbors& neighbors, const Stage& stage) {
  const auto batches = neighbors.liquid_batches();
  for_each_batch(batches.size(), [&](int i) { run_batch(neighbors, batches[i], stage); });
}
template <class Stage>
void for_solids(const Neighbors& neighbors, const Stage& stage) {
  const auto batches = neighbors.solid_batches();
  for_each_batch(batches.size(), [&](int i) { run_batch(neighbors, batches[i], stage); });
}

template <class IsNeeded, class FactorsOf>
HWY_NOINLINE HWY_FLATTEN void scale_batch(const Neighbors& neighbors, Neighbors::Batch& batch,
                                          const IsNeeded& is_needed, const FactorsOf& factors_of) {
  for (Neighbors::Block& block : batch.blocks) {
    for (int offset = 0; offset < block.count; offset += lanes) {
      const Lanes a(neighbors, batch, block, offset);
      if (!is_needed(a)) continue;
      block.is_scaled = true;
      std::uint16_t* next = batch.weights_of(block.neighbors.begin) + offset;
      const auto factor_of = factors_of(a);
      a.for_each_liquid([&](const Pair& b) HWY_ATTR {
        store_levels(next, b.weight.stored * factor_of(b));
        next += block_size;
      });
    }
  }
}

/// Scales the weights between liquid particles where `is_needed(lanes)`. `factors_of(lanes)` gives the
/// function from a pair to its factor, which is at least 1. No weight comes out greater than that of two
/// particles in one place.
template <class IsNeeded, class FactorsOf>
ScaledWeights scale_weights(Neighbors& neighbors, const IsNeeded& is_needed, const FactorsOf& factors_of) {
  neighbors.edit_weights(
      [&](Neighbors::Batch& batch) { scale_batch(neighbors, batch, is_needed, factors_of); });
  return ScaledWeights(neighbors);
}

}  // namespace isph::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
