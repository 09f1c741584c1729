// The equations of pressure.hpp.

/// The share of viscosity times divergence that each step takes off the pressure. Unstable above about 3.
constexpr double viscous_pressure_gain = 1.5;

/// t. The compact Laplacian differs from the divergence of the gradient for pressures that vary from particle
/// to particle, and that difference is what damps them. It also leaks volume, so it is weighted by the
/// shorter of the step and the viscous time of a spacing. It is one number, since the source would feel its
/// gradient.
double pressure_damping(const Halo& halo, const Property<Scalars>& viscosity, double dt) {
  double mean = viscosity.uniform;
  if (viscosity.field() != nullptr)
    mean = halo.sum(0.0, [&](int a) { return viscosity[a]; }) / std::max<double>(halo.liquid_total(), 1);
  return 1 / (1 + shortest_wave_decay * mean * dt);
}

HWY_INLINE Real trace_of_square(const Matrix3& j) {
  return square(j.x.x) + square(j.y.y) + square(j.z.z) + 2 * (j.x.y * j.y.x + j.x.z * j.z.x + j.y.z * j.z.y);
}

void find_pressure_source(Projection& projection, const Neighbors& neighbors, const WallFields& walls,
                          const Surface& surface, const Properties& properties, double dt) {
  const Particles& particles = neighbors.particles();
  const Boundaries& boundaries = surface.boundaries;
  const double damping = pressure_damping(neighbors.halo(), properties.viscosity, dt);
  const double push = properties.stiffness * dt;
  Vectors& damped = projection.damped_velocity;
  for_liquid(neighbors, [&](const Lanes& a) {
    a.store(damped, a[particles.velocity] + (damping * push) * a[projection.pressure_gradient]);
  });
  neighbors.halo().refresh(damped, particles.pressure);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Matrix3 change = jacobian(a, surface.sums, damped);
    const Real3 swerve = a[properties.wall_turning] + change * (a[damped] - a[properties.wall_velocity]);
    const Real3 at_wall = a[damped] - change * (a[walls.distance] * a[walls.normal]) - (dt / 2) * swerve;
    const Real volume = trace(second_moment(a, surface.sums)) / 3;
    const Real inflow = a[properties.inflow];
    const Real divergence = trace(change) - (dt / 2) * trace_of_square(change);
    const Real outflow = volume * divergence + 2 * (dot(a[boundaries.wetted_flux], at_wall) - inflow);

    Real anchor = 2 * a[boundaries.gas_flux] / a[surface.band.depth] + (1 - a[surface.sums.resolved]);
    // With this term the row is exact for a linear pressure, however the particles lie.
    const Real3 disorder = a[boundaries.wetted_flux] - a[surface.sums.first_moment] -
                           0.5 * anchor * a[surface.band.depth] * a[surface.band.normal];
    Real laplacian = 2 * a.sum_of_differences(particles.pressure) +
                     anchor * (a[particles.pressure] - a[surface.tension.pressure]) -
                     2 * dot(disorder, a[projection.pressure_gradient]);
    if (const Openings* openings = surface.openings.get()) {
      const Real tie = 2 * a[openings->flux] / a[openings->height];
      const Real rise = a[openings->height] * dot(a[openings->normal], a[projection.pressure_gradient]);
      laplacian += tie * (a[particles.pressure] + rise - a[openings->pressure]);
      anchor += tie;
    }
    a.store(projection.source, -outflow / push - damping * laplacian);
    a.store(projection.matrix.anchor, anchor);
    a.store(projection.matrix.inverse_diagonal, 1 / (2 * a[surface.sums.slope_sum] + anchor + tiny));
    a.store(projection.increment, 0);
  });
}

/// A change of pressure pushes on all neighbours, and the thinnest of them gives way.
HWY_INLINE Real least_among_neighbors(const Lanes& a, const Scalars& viscosity) {
  Real least = a[viscosity];
  a.for_each_liquid([&](const Pair& b) { least = select(b.f > 0, min(least, b[viscosity]), least); });
  return least;
}

void apply_pressure(Vectors& velocity, Scalars& pressure, const Projection& projection,
                    const Neighbors& neighbors, const Surface& surface, const Properties& properties,
                    double dt) {
  const Scalars* yielding = projection.yielding_viscosity.field();
  neighbors.halo().refresh(projection.increment);
  if (yielding != nullptr) neighbors.halo().refresh(*yielding);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Real3 slope = gradient(a, surface, projection.increment, a[projection.surface_increment],
                                 a[projection.opening_increment]);
    a.store(velocity, a[velocity] - (properties.stiffness * dt) * slope);
    const Real viscosity =
        yielding != nullptr ? least_among_neighbors(a, *yielding) : a[properties.viscosity];
    const Real viscous = (viscous_pressure_gain * dt) * viscosity * a[projection.source];
    a.store(pressure, a[pressure] + a[projection.increment] + viscous);
  });
}
