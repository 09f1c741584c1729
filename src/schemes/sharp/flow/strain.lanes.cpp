// With A = sum f |u_b - u_a|^2, and R the part of A that the velocity's gradient does not explain, the
// unresolved rate is R^1.5 / A.

/// For liquid at rest.
constexpr double least_squared_change = 1e-30;

void measure_strain(Strain& strain, const Neighbors& neighbors, const Surface& surface,
                    const Vectors& velocity, const Vectors* shift) {
  neighbors.halo().refresh(velocity);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Matrix3 j = jacobian(a, surface.sums, velocity);
    const Real3 shear(j.x.y + j.y.x, j.x.z + j.z.x, j.y.z + j.z.y);
    const Real3 stretch(j.x.x, j.y.y, j.z.z);
    a.store(strain.rate, sqrt(dot(stretch, stretch) + 0.5 * dot(shear, shear)));
    const Real3 normal = a[surface.band.normal];
    a.store(strain.thickening_rate, dot(normal, j * normal) - trace(j));
    if (shift != nullptr)
      a.store(strain.shift_change,
              (1 - a[surface.band.nearness]) * a[surface.sums.resolved] * (j * a[*shift]));

    const Real3 own = a[velocity];
    const Real all = a.sum_over_liquid([&](const Pair& b) {
      const Real3 change = b[velocity] - own;
      return b.weight * dot(change, change);
    });
    const Symmetric3 moment = second_moment(a, surface.sums);
    const Real rest = max(all - dot(j.x, moment * j.x) - dot(j.y, moment * j.y) - dot(j.z, moment * j.z), 0);
    a.store(strain.unresolved_rate, sqrt(rest) * rest / (all + least_squared_change));
  });
}
