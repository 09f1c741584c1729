// Numbers, vectors and symmetric matrices with one particle to a lane. Compiled once for each instruction
// set, hence the guard that toggles.
#if defined(ISPH_LANES_INCLUDED) == defined(HWY_TARGET_TOGGLE)
#ifdef ISPH_LANES_INCLUDED
#undef ISPH_LANES_INCLUDED
#else
#define ISPH_LANES_INCLUDED
#endif

#include <hwy/highway.h>

#include <algorithm>

#include "isph/core/vector.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, 16>;
using IntTag = hn::Rebind<std::int32_t, FloatTag>;
using ShortTag = hn::Rebind<std::uint16_t, FloatTag>;
inline constexpr int lanes = static_cast<int>(hn::MaxLanes(FloatTag()));
/// The most particles that share a list. With fewer than eight, the lists would take too much memory.
inline constexpr int block_size = std::max(lanes, 8);

/// Keeps a divisor of order 1 from being zero, at about the rounding error of a sum in single precision.
inline constexpr double tiny = 1e-6;

struct Mask {
  hn::Mask<FloatTag> raw;
};

struct Real {
  hn::Vec<FloatTag> raw;

  HWY_INLINE Real() : raw(hn::Zero(FloatTag())) {}
  HWY_INLINE Real(hn::Vec<FloatTag> values) : raw(values) {}
  template <class Number>
  requires std::is_arithmetic_v<Number> HWY_INLINE Real(Number value)
      : raw(hn::Set(FloatTag(), static_cast<float>(value))) {}
};

HWY_INLINE Real operator+(Real a, Real b) { return hn::Add(a.raw, b.raw); }
HWY_INLINE Real operator-(Real a, Real b) { return hn::Sub(a.raw, b.raw); }
HWY_INLINE Real operator*(Real a, Real b) { return hn::Mul(a.raw, b.raw); }
HWY_INLINE Real operator/(Real a, Real b) { return hn::Div(a.raw, b.raw); }
HWY_INLINE Real operator-(Real a) { return hn::Neg(a.raw); }
HWY_INLINE void operator+=(Real& a, Real b) { a = a + b; }
HWY_INLINE void operator-=(Real& a, Real b) { a = a - b; }
HWY_INLINE Real min(Real a, Real b) { return hn::Min(a.raw, b.raw); }
HWY_INLINE Real max(Real a, Real b) { return hn::Max(a.raw, b.raw); }
HWY_INLINE Real abs(Real a) { return hn::Abs(a.raw); }
#if HWY_TARGET == HWY_SCALAR
HWY_INLINE Real sqrt(Real a) { return std::sqrt(hn::GetLane(a.raw)); }
#else
HWY_INLINE Real sqrt(Real a) { return hn::Sqrt(a.raw); }
#endif
HWY_INLINE Real square(Real a) { return a * a; }
HWY_INLINE Real clamp(Real a, Real low, Real high) { return min(max(a, low), high); }
HWY_INLINE Real lerp(Real a, Real b, Real t) { return a + t * (b - a); }
/// 0 up to t = 0 and 1 from t = 1, with no kink.
HWY_INLINE Real smoothstep(Real t) {
  t = clamp(t, 0, 1);
  return t * t * (3 - 2 * t);
}

HWY_INLINE Mask operator<(Real a, Real b) { return {hn::Lt(a.raw, b.raw)}; }
HWY_INLINE Mask operator>(Real a, Real b) { return {hn::Gt(a.raw, b.raw)}; }
HWY_INLINE Mask operator<=(Real a, Real b) { return {hn::Le(a.raw, b.raw)}; }
HWY_INLINE Mask operator>=(Real a, Real b) { return {hn::Ge(a.raw, b.raw)}; }
HWY_INLINE Mask operator&(Mask a, Mask b) { return {hn::And(a.raw, b.raw)}; }
HWY_INLINE Mask operator|(Mask a, Mask b) { return {hn::Or(a.raw, b.raw)}; }
HWY_INLINE Mask operator!(Mask a) { return {hn::Not(a.raw)}; }
HWY_INLINE bool any_lane(Mask a) { return !hn::AllFalse(FloatTag(), a.raw); }
HWY_INLINE Real select(Mask test, Real yes, Real no) { return hn::IfThenElse(test.raw, yes.raw, no.raw); }
/// `value` where `test` holds and 0 elsewhere, even if `value` is not finite there.
HWY_INLINE Real where(Mask test, Real value) { return hn::IfThenElseZero(test.raw, value.raw); }

struct Real3 {
  Real x, y, z;

  HWY_INLINE Real3() {}  // NOLINT(modernize-use-equals-default): a defaulted one lacks the target attribute
  HWY_INLINE Real3(Real along_x, Real along_y, Real along_z) : x(along_x), y(along_y), z(along_z) {}
  HWY_INLINE Real3(const Vec3& value) : x(value.x()), y(value.y()), z(value.z()) {}
};

HWY_INLINE Real3 operator+(const Real3& a, const Real3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
HWY_INLINE Real3 operator-(const Real3& a, const Real3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
HWY_INLINE Real3 operator-(const Real3& a) { return {-a.x, -a.y, -a.z}; }
HWY_INLINE Real3 operator*(Real s, const Real3& a) { return {s * a.x, s * a.y, s * a.z}; }
HWY_INLINE Real3 operator/(const Real3& a, Real s) { return (1 / s) * a; }
HWY_INLINE void operator+=(Real3& a, const Real3& b) { a = a + b; }
HWY_INLINE void operator-=(Real3& a, const Real3& b) { a = a - b; }
HWY_INLINE Real dot(const Real3& a, const Real3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
HWY_INLINE Real3 cross(const Real3& a, const Real3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
HWY_INLINE Real norm(const Real3& a) { return sqrt(dot(a, a)); }
/// The zero vector stays zero.
HWY_INLINE Real3 normalized(const Real3& a) { return a / max(norm(a), 1e-18); }
HWY_INLINE Real3 select(Mask test, const Real3& yes, const Real3& no) {
  return {select(test, yes.x, no.x), select(test, yes.y, no.y), select(test, yes.z, no.z)};
}
HWY_INLINE Real3 where(Mask test, const Real3& a) {
  return {where(test, a.x), where(test, a.y), where(test, a.z)};
}

struct Symmetric3 {
  Real xx, yy, zz, xy, xz, yz;

  HWY_INLINE Symmetric3() {}  // NOLINT(modernize-use-equals-default): as for Real3
  HWY_INLINE Symmetric3(const Real3& diagonal, const Real3& off_diagonal)
      : xx(diagonal.x),
        yy(diagonal.y),
        zz(diagonal.z),
        xy(off_diagonal.x),
        xz(off_diagonal.y),
        yz(off_diagonal.z) {}
  [[nodiscard]] HWY_INLINE Real3 diagonal() const { return {xx, yy, zz}; }
  [[nodiscard]] HWY_INLINE Real3 off_diagonal() const { return {xy, xz, yz}; }
};

HWY_INLINE Symmetric3 identity_times(Real s) { return {{s, s, s}, {}}; }
/// s v v^T.
HWY_INLINE Symmetric3 outer(Real s, const Real3& v) {
  const Real3 w = s * v;
  return {{w.x * v.x, w.y * v.y, w.z * v.z}, {w.x * v.y, w.x * v.z, w.y * v.z}};
}
HWY_INLINE Symmetric3 operator+(const Symmetric3& a, const Symmetric3& b) {
  return {a.diagonal() + b.diagonal(), a.off_diagonal() + b.off_diagonal()};
}
HWY_INLINE Symmetric3 operator*(Real s, const Symmetric3& a) {
  return {s * a.diagonal(), s * a.off_diagonal()};
}
HWY_INLINE void operator+=(Symmetric3& a, const Symmetric3& b) { a = a + b; }
HWY_INLINE Real3 operator*(const Symmetric3& m, const Real3& v) {
  return {m.xx * v.x + m.xy * v.y + m.xz * v.z, m.xy * v.x + m.yy * v.y + m.yz * v.z,
          m.xz * v.x + m.yz * v.y + m.zz * v.z};
}
HWY_INLINE Real trace(const Symmetric3& m) { return m.xx + m.yy + m.zz; }
HWY_INLINE Symmetric3 adjugate(const Symmetric3& m) {
  return {{m.yy * m.zz - m.yz * m.yz, m.xx * m.zz - m.xz * m.xz, m.xx * m.yy - m.xy * m.xy},
          {m.xz * m.yz - m.xy * m.zz, m.xy * m.yz - m.xz * m.yy, m.xy * m.xz - m.xx * m.yz}};
}
HWY_INLINE Real determinant(const Symmetric3& m) {
  const Symmetric3 cofactors = adjugate(m);
  return m.xx * cofactors.xx + m.xy * cofactors.xy + m.xz * cofactors.xz;
}
HWY_INLINE Symmetric3 inverse(const Symmetric3& m) { return (1 / determinant(m)) * adjugate(m); }

/// By rows.
struct Matrix3 {
  Real3 x, y, z;

  HWY_INLINE Matrix3() {}  // NOLINT(modernize-use-equals-default): as for Real3
  HWY_INLINE Matrix3(const Real3& first, const Real3& second, const Real3& third)
      : x(first), y(second), z(third) {}
};

HWY_INLINE Matrix3 operator*(Real s, const Matrix3& m) { return {s * m.x, s * m.y, s * m.z}; }
HWY_INLINE void operator+=(Matrix3& a, const Matrix3& b) { a = {a.x + b.x, a.y + b.y, a.z + b.z}; }
HWY_INLINE Real3 operator*(const Matrix3& m, const Real3& v) {
  return {dot(m.x, v), dot(m.y, v), dot(m.z, v)};
}
HWY_INLINE Matrix3 operator*(const Matrix3& m, const Symmetric3& s) { return {s * m.x, s * m.y, s * m.z}; }
HWY_INLINE Real trace(const Matrix3& m) { return m.x.x + m.y.y + m.z.z; }

}  // namespace isph::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
