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
/// No shift carries a particle into a wedge that is thinner than this, fading in over this much less. It
/// would have no room under its marker, lift the surface, and so draw a film along the wall.
constexpr double tightest_wedge = 0.75;
constexpr double tightest_wedge_fade = 0.2;

/// Wall and surface repel a particle that is nearer than the first layer, as its mirror image would. In a
/// thinner film they only centre it. A wall that sucks does not repel, or a gap would stand over it.
HWY_INLINE Real3 boundary_push(const Lanes& a, const WallFields& walls, const Surface& surface,
                               const Property<Scalars>& blowing, const Real3& velocity) {
  const Real height = a[walls.distance], depth = a[surface.band.depth];
  const Real in_film = smoothstep(2 * dot(a[walls.normal], a[surface.band.normal]));
  const Real clearance =
      lerp(layer_depth, clamp(0.5 * (height + depth), least_clearance, layer_depth), in_film);
  Real blown = a[blowing];
  if (const Openings* openings = surface.openings.get())
    blown -= a[openings->flux] * dot(a[openings->normal], velocity);
  return 2 * repulsion *
         (where(blown > -least_suction, max(clearance - height, 0)) * a[walls.normal] -
          max(clearance - depth, 0) * a[surface.sums.resolved] * a[surface.band.normal]);
}

HWY_INLINE Real3 kept_out_of_wedge(const Lanes& a, const WallFields& walls, const Band& band,
                                   const Real3& shift) {
  const Real cosine = dot(a[walls.normal], a[band.normal]);
  const Real3 outward = normalized(a[band.normal] - cosine * a[walls.normal]);
  const Real tightness =
      smoothstep((tightest_wedge - a[walls.distance] - a[band.depth]) / tightest_wedge_fade);
  return shift - tightness * smoothstep(2 * cosine) * max(dot(shift, outward), 0) * outward;
}

/// The distance in close packing of discs of unit area, over that of balls of unit volume.
constexpr double disc_girth = 1.0746 / 1.1225;

const float* find_girths(Shifts& shifts, const Neighbors& neighbors) {
  const Halo& halo = neighbors.halo();
  if (!halo.domain().is_section()) return nullptr;
  const Particles& particles = neighbors.particles();
  Scalars& girth = shifts.girth.vary();
  parallel_for(particles.total_count(), [&](int b) {
    const int a = halo.source(b);
    girth[b] =
        particles.position.component(1)[b] != 0
            ? 0
            : static_cast<float>(disc_girth * std::sqrt(particles.volume[a] /
                                                        ring_length(halo.domain(), particles.position[a])));
  });
  return girth.data();
}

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
  const float* girths = find_girths(shifts, neighbors);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Real own = a[potential];
    const Real3 own_velocity = a[velocity];
    Real3 push, separation;
    Real closest;
    const Real own_girth = a[shifts.girth];
    a.for_each_liquid([&](const Pair& b) {
      const Real3 r = b.r + dt * (b[velocity] - own_velocity);
      Real closeness = where(b.f > 0, 1 / sqrt(dot(r, r) + tiny));
      if (girths != nullptr)
        closeness = girths[b.index] > 0 ? closeness * (0.5 * (own_girth + girths[b.index])) : Real();
      closest = max(closest, closeness);
      const Real overlap = max(diameter * closeness - 1, 0);
      push -= (repulsion * overlap + density_gain * b.f * (b[potential] - own)) * r;
      separation -= max(core_diameter * closeness - 1, 0) * r;
    });
    push = a.unfolded(push) + a[surface.boundaries.density_descent] +
           boundary_push(a, walls, surface, blowing, own_velocity);
    const Real3 shift = kept_out_of_wedge(a, walls, surface.band, shift_gain * push);
    a.store(shifts.separation, 0.5 * separation);
    // Shifts must not undo a separation.
    const Real room = smoothstep((1 / closest - core_diameter + longest_shift) / (2 * longest_shift));
    a.store(shifts.shift, room / max(1, norm(shift) / longest_shift) * shift);
  });
}
