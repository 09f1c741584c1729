// The continuum surface force, -(1 + 1/S^n) sigma kappa delta n, with kappa = div(n) / 2 from
// kernel-corrected gradients. It limits the step to sqrt(h^3 / (2 pi sigma)) / 4.
/// Below this Shepard sum the solids are left out of the curvature, which keeps thin films stable.
constexpr double thin_film_shepard = 0.6;
/// The moment matrix is the identity in the bulk. With a determinant below this it is too nearly singular
/// for single precision, as in a sheet or thread one particle thick, and the particle gets no force.
constexpr double least_determinant = 1e-6;

/// The sum of f (n_b - n_a) . M^-1 r over the neighbours with a normal, and their Shepard sum.
struct Divergence {
  Real value;
  Real shepard;

  HWY_INLINE Divergence() {
  }  // NOLINT(modernize-use-equals-default): a defaulted one lacks the target attribute
};

void find_surface_force(SurfaceForce& force, const Neighbors& neighbors, const Support& sums,
                        const Normals& normals, double tension) {
  neighbors.halo().refresh(normals.normal, normals.has_normal);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Mask kept = a[normals.has_normal] > 0;
    if (!a.any(kept)) {
      a.store(force.mean_curvature, 0);
      a.store(force.acceleration, {});
      return;
    }
    const Real3 normal = a[normals.normal];
    const Real3 extended = a[normals.extended_normal];
    const Mask on_line = dot(extended, extended) > 0;
    const Mask uses_solids = a[sums.shepard] >= thin_film_shepard;

    // The solids on the liquid side of the tangent plane continue the surface into the wall.
    Symmetric3 moment;
    Real3 solid_gradient;
    Divergence sum;
    a.for_each_solid([&](const Pair& b) {
      const Mask selected = on_line & (dot(b.r, normal) <= 0);
      const Real f = where(selected & uses_solids, b.f);
      moment += outer(f, b.r);
      solid_gradient += f * b.r;
      sum.shepard += where(selected, b.w());
    });
    a.for_each_liquid([&](const Pair& b) { moment += outer(b.f, b.r); });
    const Symmetric3 correction = inverse(moment);

    sum.value = dot(extended - normal, correction * solid_gradient);
    a.for_each_liquid([&](const Pair& b) {
      if (normals.has_normal[b.index] == 0) return;
      sum.value += b.f * dot(b[normals.normal] - normal, correction * b.r);
      sum.shepard += b.w();
    });
    const Mask valid = kept & (determinant(moment) > least_determinant);
    const Real curvature = where(valid, sum.value / 2);
    const Real strength = (1 + 1 / sum.shepard) * tension * a[sums.surface_delta];
    a.store(force.mean_curvature, curvature);
    a.store(force.acceleration, where(valid, -strength * curvature) * normal);
  });
}
