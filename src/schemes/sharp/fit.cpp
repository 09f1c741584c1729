// A quadric through the markers round each exposed particle, by weighted least squares:
//   z + c0 + c1 x + c2 y + c3 |q|^2 / 2 + c4 (x^2 - y^2) / 2 + c5 x y = 0,
// with q = (x, y, z) from the particle's own marker, z along its normal and x toward the wall. The |q|^2
// makes it exact for any sphere, and the contact angle is one more row, exact for any spherical cap.
#include "schemes/sharp/workspace.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "schemes/sharp/fit.cpp"
#include <hwy/foreach_target.h>

#include "isph/neighbors/pair_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::sharp::HWY_NAMESPACE {
using namespace isph::HWY_NAMESPACE;

namespace {

constexpr int terms = 6;

struct Row {
  Real values[terms];  // NOLINT(modernize-avoid-c-arrays): std::array's members lack the target attribute

  HWY_INLINE Row() {}  // NOLINT(modernize-use-equals-default): likewise
  HWY_INLINE Row(Real c0, Real c1, Real c2, Real c3, Real c4, Real c5) : values{c0, c1, c2, c3, c4, c5} {}
  HWY_INLINE Real& operator[](int i) { return values[i]; }
  HWY_INLINE Real operator[](int i) const { return values[i]; }
};

HWY_INLINE Real inner(const Row& a, const Row& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4] + a[5] * b[5];
}

/// The normal equations; only the lower triangle is kept.
class LeastSquares {
 public:
  HWY_INLINE explicit LeastSquares(const Row& diagonal) {
    for (int i = 0; i < terms; ++i) matrix_[i][i] = diagonal[i];
  }

  HWY_INLINE void add(Real weight, const Row& row, Real value) {
#pragma GCC unroll 6
    for (int i = 0; i < terms; ++i) {
      const Real weighted = weight * row[i];
      right_[i] += weighted * value;
#pragma GCC unroll 6
      for (int j = 0; j <= i; ++j) matrix_[i][j] += weighted * row[j];
    }
  }
  /// The sum of the weights times term i. Read it before `factorize`.
  [[nodiscard]] HWY_INLINE Real moment(int i) const { return matrix_[i][0]; }

  /// Cholesky in place, with the diagonal inverted.
  HWY_INLINE void factorize() {
    for (int j = 0; j < terms; ++j) {
      for (int i = j; i < terms; ++i) {
        Real sum = matrix_[i][j];
        for (int k = 0; k < j; ++k) sum -= matrix_[i][k] * matrix_[j][k];
        matrix_[i][j] = i == j ? 1 / sqrt(max(sum, 1e-6)) : sum * matrix_[j][j];
      }
    }
  }
  [[nodiscard]] HWY_INLINE Row solve(Row row) const {
    for (int i = 0; i < terms; ++i) {
      for (int k = 0; k < i; ++k) row[i] -= matrix_[i][k] * row[k];
      row[i] = row[i] * matrix_[i][i];
    }
    for (int i = terms - 1; i >= 0; --i) {
      for (int k = i + 1; k < terms; ++k) row[i] -= matrix_[k][i] * row[k];
      row[i] = row[i] * matrix_[i][i];
    }
    return row;
  }
  [[nodiscard]] HWY_INLINE Row solve() const { return solve(right_); }

 private:
  Row matrix_[terms];  // NOLINT(modernize-avoid-c-arrays): as in Row
  Row right_;
};

/// A unit vector along the surface: toward the wall, if there is one that is not parallel to it.
HWY_INLINE Real3 toward_wall(const Real3& normal, const Real3& wall_normal) {
  const Real3 downhill = cross(normal, cross(normal, wall_normal));
  const Real3 any = select(abs(normal.x) < 0.6, Real3(0, normal.z, -normal.y), Real3(-normal.z, 0, normal.x));
  return normalized(select(dot(downhill, downhill) > 1e-8, downhill, any));
}

/// Asks a circular meridian to meet the wall at the contact angle. The row counts for as much as the markers
/// are one-sided, so it acts at the contact line and leaves a film alone. Its pull is bounded, as Young's is.
HWY_INLINE void add_contact_angle(const Workspace& work, const Lanes& a, const LeastSquares& system,
                                  Real total, Real one_sided, Row& c) {
  const Real cosine = clamp(dot(a[work.marker_normal], a[work.contact_normal]), -1, 1);
  const Real wanted = a[work.contact_cosine];
  const Real height = a[work.contact_height];
  const Real sin_half = sqrt((1 - cosine) / 2), cos_half = sqrt((1 + cosine) / 2);
  const Real sin_half_wanted = sqrt((1 - wanted) / 2), cos_half_wanted = sqrt((1 + wanted) / 2);
  // The chord to the contact line runs at the mean of the two angles, and the meridian turns by their
  // difference.
  const Real chord =
      height / max(sin_half_wanted * cos_half + cos_half_wanted * sin_half, max(0.05, abs(height) / 8));
  const Real turn = 2 * (sin_half_wanted * cos_half - cos_half_wanted * sin_half);
  const Row row(0, 1, 0, chord, chord, 0);
  const Real weight =
      total * square(max(one_sided - least_one_sidedness, 0)) * smoothstep(support - a[work.wall_distance]);
  const Real residual = clamp(turn - inner(row, c), -most_contact_turn, most_contact_turn);
  const Row response = system.solve(row);
  const Real strength = weight * residual / (1 + weight * inner(row, response));
  for (int i = 0; i < terms; ++i) c[i] += strength * response[i];
}

}  // namespace

void fit_surface(Workspace& work) {
  const Scalars& exposure = work.particles.surface;
  work.halo().refresh(work.particles.surface, work.marker_normal, work.marker_offset);
  for_liquid(work.neighbors, [&](const Lanes& a) {
    const Mask exposed = a[exposure] > 0;
    if (!a.any(exposed)) {
      a.store(work.protrusion, 0);
      return;
    }
    const Real3 normal = a[work.marker_normal];
    const Real3 offset = a[work.marker_offset];
    const Real3 along = toward_wall(normal, a[work.contact_normal]);
    const Real3 across = cross(normal, along);

    // With too few markers the diagonal leans the fit toward a sphere with the present normal.
    LeastSquares system({1e-4, 1e-2, 1e-2, 1e-4, 0.05, 0.05});
    a.for_each_liquid_with(exposure, [&](const Pair& b) {
      const Real facing = smoothstep((dot(b[work.marker_normal], normal) + 0.3) * 2);
      const Real weight =
          b[exposure] * facing * square(max(1 - b.squared_distance() * (1 / (support * support)), 0));
      const Real3 q = b.r + b[work.marker_offset] - offset;
      const Real x = dot(q, along), y = dot(q, across);
      system.add(weight, {1, x, y, 0.5 * dot(q, q), 0.5 * (x * x - y * y), x * y}, -dot(q, normal));
    });
    const Real total = system.moment(0);
    const Real one_sided = -system.moment(1) / total;
    system.factorize();
    Row c = system.solve();
    if (a.any(exposed & (a[work.wall_distance] < support))) {
      add_contact_angle(work, a, system, total, one_sided, c);
    }

    const Real steepness = sqrt(max(1 + c[1] * c[1] + c[2] * c[2] - 2 * c[0] * c[3], 0.25));
    a.store(work.fit_normal, normalized(normal + c[1] * along + c[2] * across));
    a.store(work.fit_curvature, clamp(2 * c[3] / steepness, -most_curvature, most_curvature));
    a.store(work.protrusion, where(exposed, clamp(c[0] / steepness, -0.5, 0.5)));
  });
}

}  // namespace isph::sharp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isph::sharp {
ISPH_DISPATCH(fit_surface, Workspace)
}  // namespace isph::sharp
#endif
