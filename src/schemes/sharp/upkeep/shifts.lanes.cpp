// With r' = r + dt (u_b - u_a), and psi from sum 2 f (psi_a - psi_b) + screening psi_a = the density's
// excess,
//   shift      = gain (the density's descent - sum (repulsion overlap + density_gain f (psi_b - psi_a)) r' +
//   images), separation = -sum (the overlap of the cores) r' / 2.
// Without psi, the density of a large body would even out only as slowly as by diffusion.

constexpr double repulsion = 0.25;
/// Particles that would end a step nearer than this are parted at once.
constexpr double core_diameter = 0.75;
/// At 1 the shortest waves of density overshoot.
constexpr double shift_gain = 0.8;
constexpr double longest_shift = 0.15;
/// The share of long waves of density that a full shift removes,
constexpr double density_gain = 0.3;
/// up to a wavelength of 2 pi over the root of this. The limit keeps the solve short and never singular.
constexpr double density_screening = 0.005;
constexpr Tolerance density_tolerance{.relative = 0.3, .absolute = 1e-6};
/// Less is rounding error.
constexpr double least_suction = 1e-30;

void find_shifts(Shifts& shifts, const Neighbors& neighbors, const WallFields& walls, const Surface& surface,
                 const Property<Scalars>& blowing, double dt) {
  for_liquid(neighbors, [&](const Lanes& a) {
    a.store(shifts.screening, density_screening);
    a.store(shifts.inverse_diagonal, 1 / (2 * a[surface.sums.slope_sum] + density_screening));
  });
  const PoissonMatrix matrix{neighbors, shifts.screening, shifts.inverse_diagonal};
  Scalars& potential = shifts.density_potential;
  shifts.solver.conjugate_gradient(matrix.system(surface.boundaries.density_excess), potential,
                                   density_tolerance);

  const Vectors& velocity = neighbors.particles().velocity;
  neighbors.halo().refresh(potential, velocity);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Real own = a[potential];
    const Real3 own_velocity = a[velocity];
    Real3 push, separation;
    Real closest;
    a.for_each_liquid([&](const Pair& b) {
      const Real3 r = b.r + dt * (b[velocity] - own_velocity);
      const Real closeness = where(b.f > 0, 1 / sqrt(dot(r, r) + tiny));
      closest = max(closest, closeness);
      const Real overlap = max(diameter * closeness - 1, 0);
      push -= (repulsion * overlap + density_gain * b.f * (b[potential] - own)) * r;
      separation -= max(core_diameter * closeness - 1, 0) * r;
    });
    // The wall and the surface repel as the particle's mirror image would. A wall that sucks does not, or a
    // gap would stand over it.
    const Real wall_overlap = where(a[blowing] > -least_suction, max(diameter / 2 - a[walls.distance], 0));
    push += 2 * repulsion * wall_overlap * a[walls.normal];
    push -= 2 * repulsion * max(diameter / 2 - a[surface.band.depth], 0) * a[surface.sums.resolved] *
            a[surface.band.normal];
    const Real3 shift = shift_gain * (a[surface.boundaries.density_descent] + push);
    a.store(shifts.separation, 0.5 * separation);
    // Shifts must not undo a separation.
    const Real room = smoothstep((1 / closest - core_diameter + longest_shift) / (2 * longest_shift));
    a.store(shifts.shift, room / max(1, norm(shift) / longest_shift) * shift);
  });
}
