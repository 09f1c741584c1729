// Derivatives that are exact for linear fields. Compiled once for each instruction set, hence the guard that
// toggles.
#if defined(ISPH_SHARP_OPERATORS_INCLUDED) == defined(HWY_TARGET_TOGGLE)
#ifdef ISPH_SHARP_OPERATORS_INCLUDED
#undef ISPH_SHARP_OPERATORS_INCLUDED
#else
#define ISPH_SHARP_OPERATORS_INCLUDED
#endif

#include "isph/neighbors/pair_loop.hpp"
#include "schemes/sharp/workspace.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::sharp::HWY_NAMESPACE {
using namespace isph::HWY_NAMESPACE;

/// 1 for two markers of one face of the liquid, and 0 for those of opposite faces.
HWY_INLINE Real facing(const Real3& normal, const Real3& other_normal) {
  return smoothstep((dot(normal, other_normal) + 0.3) * 2);
}

HWY_INLINE Symmetric3 second_moment(const Workspace& work, const Lanes& a) {
  return {a[work.second_moment.diagonal], a[work.second_moment.off_diagonal]};
}

/// The inverse, with the least eigenvalue raised where the neighbours lie nearly in a plane or on a line.
HWY_INLINE Symmetric3 guarded_inverse(const Symmetric3& moment, double least_moment) {
  const Symmetric3 floored = moment + identity_times(1e-6);
  const Real least_eigenvalue = max(determinant(floored), 0) / max(trace(adjugate(floored)), 1e-4);
  return inverse(floored + identity_times(max(least_moment - least_eigenvalue, 0)));
}

/// The gradient of a field that equals `on_surface` on the free surface. The gas counts as a mirror image of
/// the liquid, so a jump between the two values exerts exactly its force on each unit of area.
HWY_INLINE Real3 gradient(const Workspace& work, const Lanes& a, const Scalars& field, Real on_surface) {
  const Real own = a[field];
  const Real3 sum = a.sum_over_liquid([&](const Pair& b) { return b.weight * (b[field] - own) * b.offset; });
  const Real3 normal = a[work.particles.normal];
  const Real gas = 2 * a[work.gas_flux];
  return guarded_inverse(second_moment(work, a) + outer(gas * a[work.particles.depth], normal),
                         least_gradient_moment) *
         (sum + gas * (on_surface - own) * normal);
}

/// Its rows are the gradients of the field's components.
HWY_INLINE Matrix3 jacobian(const Workspace& work, const Lanes& a, const Vectors& field) {
  const Real3 own = a[field];
  return a.sum_over_liquid([&](const Pair& b) { return outer(b[field] - own, b.weight * b.offset); }) *
         guarded_inverse(second_moment(work, a), least_jacobian_moment);
}

}  // namespace isph::sharp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
