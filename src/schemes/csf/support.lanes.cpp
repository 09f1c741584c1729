// Shepard sums, which sort the particles into bulk, free surface and wall, and all else that takes the same
// sums.
/// Liquid whose Shepard sum is at most this belongs to the free surface.
constexpr double surface_shepard = 0.95;
/// Solids whose Shepard sum over the liquid exceeds this take part in the pressure equation.
constexpr double wall_shepard = 1e-3;

struct Sums {
  Real shepard;
  Real slope;
  Real3 gradient;

  HWY_INLINE Sums() {}  // NOLINT(modernize-use-equals-default): a defaulted one lacks the target attribute
  HWY_INLINE void add(const Pair& b) {
    shepard += b.w();
    slope += b.f;
    gradient += b.f * b.r;
  }
};

void measure_support(Support& sums, Particles& particles, const Neighbors& neighbors, const NearWalls& walls,
                     const Smoothing& smoothing) {
  for_liquid(neighbors, [&](const Lanes& a) {
    Sums liquid;
    a.for_each_liquid([&](const Pair& b) { liquid.add(b); });
    Sums all = liquid;
    a.for_each_solid([&](const Pair& b) { all.add(b); });

    const Mask on_surface = all.shepard <= surface_shepard;
    const Mask non_wetting = a[walls.contact_cosine] < 0;
    a.store(sums.shepard, all.shepard);
    a.store(particles.surface, where(on_surface, 1));
    a.store(sums.raw_normal, -all.gradient);
    a.store(sums.surface_delta, norm(select(non_wetting, liquid.gradient, all.gradient)));
    a.store(sums.normal_shepard, select(non_wetting, liquid.shepard, all.shepard));
    // A free-surface row has the full diagonal, as if gas at zero pressure filled the rest of its support.
    const Real diagonal = select(on_surface, smoothing.full_diagonal, 2 * all.slope);
    a.store(sums.anchor, diagonal - 2 * all.slope);
    a.store(sums.inverse_diagonal, 1 / diagonal);
  });

  neighbors.halo().refresh(particles.velocity);
  for_solids(neighbors, [&](const Lanes& a) {
    Sums liquid;
    Real3 velocity;
    a.for_each_liquid([&](const Pair& b) {
      liquid.add(b);
      velocity += b.w() * b[particles.velocity];
    });
    const Mask is_wall = (liquid.shepard > wall_shepard) & (liquid.slope > 0);
    // No slip after Adami et al. (2012): the viscous force sees the mirrored velocity of the liquid.
    a.store(particles.velocity, where(is_wall, -velocity / liquid.shepard));
    a.store(particles.pressure, where(is_wall, a[particles.pressure]));
    a.store(sums.anchor, 0);
    a.store(sums.inverse_diagonal, where(is_wall, 1 / (2 * liquid.slope)));
  });
}
