// Derivatives that are exact for linear fields. With M = sum f r r^T, the gas's flux G and the depth d,
//   grad p = (M + 2 G d n n^T)^-1 (sum f (p_b - p_a) r + 2 G (p on the surface - p_a) n),
//   J(u)   = (sum f (u_b - u_a) r^T) M^-1.
// The gas counts as a mirror image of the liquid. So a jump between a particle's pressure and the surface's
// exerts exactly its force on each unit of area, which is how the normal viscous stress enters.

/// M's eigenvalues are 1 in the bulk, and at a thin rim all are raised by what the least lacks of this. It is
/// low, so that the hydrostatic gradient is exact right up to the contact line.
constexpr double least_gradient_moment = 0.04;
/// For J they are raised by several times what it lacks of this, which takes liquid under two particles
/// thick. There the divergence is far from the gradient's adjoint, and in full it would feed waves.
constexpr double least_jacobian_moment = 0.15;
constexpr double jacobian_guard_gain = 4;
/// Of the products of two eigenvalues, which all vanish on a line of particles.
constexpr double least_minors = 1e-4;

HWY_INLINE Symmetric3 second_moment(const Lanes& a, const Support& sums) {
  return {a[sums.second_moment_diagonal], a[sums.second_moment_off_diagonal]};
}

/// The inverse, with the least eigenvalue raised where the neighbours lie nearly in a plane or on a line.
HWY_INLINE Symmetric3 guarded_inverse(const Symmetric3& moment, double least_moment, double gain = 1) {
  const Symmetric3 floored = moment + identity_times(tiny);
  const Real least_eigenvalue = max(determinant(floored), 0) / max(trace(adjugate(floored)), least_minors);
  return inverse(floored + identity_times(gain * max(least_moment - least_eigenvalue, 0)));
}

HWY_INLINE Real3 gradient(const Lanes& a, const Surface& surface, const Scalars& field, Real on_surface,
                          Real on_opening) {
  const Real own = a[field];
  const Real3 sum = a.sum_over_liquid([&](const Pair& b) { return b.weight * (b[field] - own) * b.offset; });
  const Real3 normal = a[surface.band.normal];
  const Real gas = 2 * a[surface.boundaries.gas_flux];
  Symmetric3 moment = second_moment(a, surface.sums) + outer(gas * a[surface.band.depth], normal);
  Real3 rise = sum + gas * (on_surface - own) * normal;
  if (const Openings* openings = surface.openings.get()) {
    const Real flux = 2 * a[openings->flux];
    moment = moment + outer(flux * a[openings->height], a[openings->normal]);
    rise += flux * (on_opening - own) * a[openings->normal];
  }
  return guarded_inverse(moment, least_gradient_moment) * rise;
}

/// Its rows are the gradients of the field's components.
HWY_INLINE Matrix3 jacobian(const Lanes& a, const Support& sums, const Vectors& field) {
  const Real3 own = a[field];
  return a.sum_over_liquid([&](const Pair& b) { return outer(b[field] - own, b.weight * b.offset); }) *
         guarded_inverse(second_moment(a, sums), least_jacobian_moment, jacobian_guard_gain);
}

void find_gradient(Vectors& result, const Neighbors& neighbors, const Surface& surface, const Scalars& field,
                   const Scalars* on_surface) {
  neighbors.halo().refresh(field);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Real on_opening = on_surface != nullptr && surface.openings ? a[surface.openings->pressure] : 0;
    a.store(result, gradient(a, surface, field, on_surface != nullptr ? a[*on_surface] : 0, on_opening));
  });
}
