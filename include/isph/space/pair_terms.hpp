// Terms of a sum over pairs that are still in the units in which the lists store weights and offsets. Their
// type counts those units, and only `Lanes::sum_over_liquid` and its like take them out: once, after the
// loop. Compiled once for each instruction set, hence the guard that toggles.

#if defined(ISPH_PAIR_TERMS_INCLUDED) == defined(HWY_TARGET_TOGGLE)
#ifdef ISPH_PAIR_TERMS_INCLUDED
#undef ISPH_PAIR_TERMS_INCLUDED
#else
#define ISPH_PAIR_TERMS_INCLUDED
#endif

#include "isph/space/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::HWY_NAMESPACE {

/// x_b - x_a.
struct PairOffset {
  Real3 stored;
};

/// A number that holds one offset as a factor.
struct PairLength {
  Real stored;
};

/// A value that holds the pair's weight f and so many offsets as factors.
template <class Value, int Offsets>
struct PairTerm {
  static constexpr int offsets = Offsets;
  Value stored;
};

HWY_INLINE PairLength dot(const PairOffset& r, const Real3& vector) { return {dot(r.stored, vector)}; }

template <int Offsets>
HWY_INLINE PairTerm<Real, Offsets> operator*(PairTerm<Real, Offsets> term, Real factor) {
  return {term.stored * factor};
}
template <int Offsets>
HWY_INLINE PairTerm<Real3, Offsets> operator*(PairTerm<Real, Offsets> term, const Real3& factor) {
  return {term.stored * factor};
}
template <int Offsets>
HWY_INLINE PairTerm<Real, Offsets + 1> operator*(PairTerm<Real, Offsets> term, PairLength length) {
  return {term.stored * length.stored};
}
template <int Offsets>
HWY_INLINE PairTerm<Real3, Offsets + 1> operator*(PairTerm<Real, Offsets> term, const PairOffset& r) {
  return {term.stored * r.stored};
}

/// f r r^T.
HWY_INLINE PairTerm<Symmetric3, 2> outer(PairTerm<Real, 0> f, const PairOffset& r) {
  return {outer(f.stored, r.stored)};
}
/// vector term^T.
template <int Offsets>
HWY_INLINE PairTerm<Matrix3, Offsets> outer(const Real3& vector, const PairTerm<Real3, Offsets>& term) {
  return {{vector.x * term.stored, vector.y * term.stored, vector.z * term.stored}};
}

}  // namespace isph::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
