// The predictor: explicit viscosity after Morris et al. (1997), surface tension and gravity.
// Viscosity limits the step to h^2 / (8 nu).
void predict_velocity(Vectors& predicted, const Neighbors& neighbors, const SurfaceForce& force,
                      double viscosity, const Vec3& gravity, double dt) {
  const Vectors& velocity = neighbors.particles().velocity;
  neighbors.halo().refresh(velocity);
  const double diffusion = 2 * viscosity;
  for_liquid(neighbors, [&](const Lanes& a) {
    const Real3 own = a[velocity];
    const Real3 sum = a.sum_over_neighbors([&](const Pair& b) { return b.weight * (b[velocity] - own); });
    a.store(predicted, own + dt * (diffusion * sum + a[force.acceleration] + gravity));
  });
  for_solids(neighbors, [&](const Lanes& a) { a.store(predicted, {}); });
}
