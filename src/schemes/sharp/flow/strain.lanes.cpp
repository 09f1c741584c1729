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

/// More is no packing, but a gap or a cluster.
constexpr double most_pair_excess = 0.1;

void measure_pair_excess(Scalars& excess, const Neighbors& neighbors, const WallFields& walls,
                         const Surface& surface, const Vectors& velocity) {
  neighbors.halo().refresh(velocity);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Matrix3 j = jacobian(a, surface.sums, velocity);
    const Real third = trace(j) / 3;
    const Real3 stretch(j.x.x - third, j.y.y - third, j.z.z - third);
    const Real3 shear = 0.5 * Real3(j.x.y + j.y.x, j.x.z + j.z.x, j.y.z + j.z.y);
    const Real size = sqrt(dot(stretch, stretch) + 2 * dot(shear, shear) + least_squared_change);
    const Symmetric3 direction(stretch / size, shear / size);
    Real along, all;
    a.for_each_liquid([&](const Pair& b) {
      along += b.f * square(dot(b.r, direction * b.r));
      all += b.f * square(b.squared_distance());
    });
    // Over all directions, the mean of the first is 2 / 15 of the second.
    const Real share = clamp(7.5 * along / (all + tiny) - 1, -most_pair_excess, most_pair_excess);
    const Real clearance = min(a[walls.distance], a[surface.band.depth]);
    a.store(excess, where(size > 1e-12, smoothstep(clearance - 1.5) * share));
  });
}
