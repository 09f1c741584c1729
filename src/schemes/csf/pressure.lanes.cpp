// The projection of Cummins and Rudman (1999), with the free-surface rows of Nair and Tomar (2014).
/// What a solve leaves of the divergence is part of the next step's source, so it does not add up. Ten times
/// tighter takes three times the sweeps and moves the Laplace pressure by less than its jitter. The absolute
/// part ends a solve whose source is rounding error, as in a steady channel flow.
constexpr double relative_tolerance = 1e-2;
constexpr double rounding_error = 1e-7;
constexpr double least_residual = 1e-15;

/// With no free surface only differences of pressure are fixed, and the equation has a solution only if its
/// sources sum to zero.
void balance_sources(Projection& projection, const Support& sums, int count) {
  const auto has_row = [&](int a) { return sums.inverse_diagonal[a] > 0; };
  const Eigen::Array2d total = ranks::sum(parallel_sum(count, Eigen::Array2d(0, 0), [&](int a) {
    return has_row(a) ? Eigen::Array2d(projection.source[a], 1 / sums.inverse_diagonal[a])
                      : Eigen::Array2d(0, 0);
  }));
  parallel_for(count, [&](int a) {
    if (has_row(a))
      projection.source[a] -= static_cast<float>(total[0] / total[1] / sums.inverse_diagonal[a]);
  });
}

void solve_pressure(Projection& projection, Scalars& pressure, const Neighbors& neighbors,
                    const Support& sums, double dt) {
  const Particles& particles = neighbors.particles();
  const Halo& halo = neighbors.halo();
  halo.refresh(projection.predicted_velocity);
  const auto find_source = [&](const Lanes& a) {
    const Real3 own = a[projection.predicted_velocity];
    const Real divergence = a.sum_over_neighbors(
        [&](const Pair& b) { return b.weight * dot(b.offset, b[projection.predicted_velocity] - own); });
    a.store(projection.source, where(a[sums.inverse_diagonal] > 0, -1 / dt * divergence));
  };
  for_liquid(neighbors, find_source);
  for_solids(neighbors, find_source);
  if (halo.max([&](int a) { return particles.surface[a]; }) == 0)
    balance_sources(projection, sums, particles.owned_count());

  const double speed =
      std::sqrt(halo.max([&](int a) { return projection.predicted_velocity[a].squaredNorm(); }));
  const PoissonMatrix matrix{neighbors, sums.anchor, sums.inverse_diagonal};
  projection.solver.bicgstab(
      matrix.system(projection.source), pressure,
      {.relative = relative_tolerance, .absolute = rounding_error * speed / dt + least_residual});
}

void correct_velocity(Projection& projection, Vectors& velocity, const Neighbors& neighbors, double dt) {
  const Particles& particles = neighbors.particles();
  neighbors.halo().refresh(particles.pressure);
  for_liquid(neighbors, [&](const Lanes& a) {
    // p_a + p_b in the bulk, which conserves momentum, and p_b alone on the free surface.
    const Real own = where(a[particles.surface] <= 0, a[particles.pressure]);
    const Real3 gradient = a.sum_over_neighbors(
        [&](const Pair& b) { return b.weight * (own + b[particles.pressure]) * b.offset; });
    const Real3 corrected = a[projection.predicted_velocity] - dt * gradient;
    const Real3 change = corrected - a[velocity];
    a.store(projection.velocity_change, change);
    a.store(projection.acceleration, norm(change) / dt);
    a.store(velocity, corrected);
  });
}
