// The equation of viscosity.hpp, by conjugate gradients.

/// The solve cuts its residual by this. The rest is part of the next step's.
constexpr Tolerance viscous_tolerance{.reduction = 0.05, .absolute = 1e-12};

/// D u: the wall's drag on a particle that moves at this velocity against it.
HWY_INLINE Real3 wall_drag(const Lanes& a, const Viscosity& viscosity, const WallFields& walls,
                           const Real3& velocity) {
  const bool has_openings = viscosity.opening_drag.field() != nullptr;
  const Real3 normal = has_openings ? a[viscosity.drag_normal] : a[walls.normal];
  const Real3 drag =
      a[viscosity.tangential_drag] * velocity +
      (a[viscosity.normal_drag] - a[viscosity.tangential_drag]) * dot(velocity, normal) * normal;
  if (!has_openings) return drag;
  const Real3 across = a[viscosity.opening_drag];
  return drag + dot(across, across) * velocity - dot(velocity, across) * across;
}

/// Readies the neighbours for `pair_drag`.
ScaledWeights weigh_viscous_pairs(Viscosity& viscosity, Neighbors& neighbors) {
  const Vectors& gas_side = viscosity.gas_side;
  neighbors.halo().refresh(viscosity.pair_viscosity, gas_side);
  const auto feels_gas = [&](const Lanes& a) HWY_ATTR {
    Real squares = dot(a[gas_side], a[gas_side]);
    if (!a.any(squares > 0))
      a.for_each_liquid([&](const Pair& b) { squares += dot(b[gas_side], b[gas_side]); });
    return a.any(squares > 0);
  };
  return scale_weights(neighbors, feels_gas, [&](const Lanes& a) HWY_ATTR {
    return [&gas_side, own = a[gas_side]](const Pair& b)
               HWY_ATTR { return 1 + max(-dot(b.r, own), 0) + max(dot(b.r, b[gas_side]), 0); };
  });
}

/// The drag of the neighbours. `scale` turns f into v.
HWY_INLINE Real3 pair_drag(const Lanes& a, const Viscosity& viscosity, const Properties& properties,
                           double scale, const Vectors& velocity) {
  const Real3 own = a[velocity];
  const Real nu = a[viscosity.pair_viscosity];
  const auto sum_with = [&](const auto& twice_the_mean) HWY_ATTR {
    return (pair_force_factor * scale) * a.sum_over_liquid([&](const Pair& b) {
      return b.weight * twice_the_mean(b[viscosity.pair_viscosity]) * dot(b.offset, own - b[velocity]) *
             b.offset;
    });
  };
  if (properties.viscosity.field() == nullptr) return sum_with([&](Real other) { return nu + other; });
  // Layers that shear are in series, so a stiff particle must not stiffen the thin ones within its reach.
  return sum_with([&](Real other) { return 4 * (nu * other) / (nu + other); });
}

void diffuse_momentum(Viscosity& viscosity, Vectors& velocity, Neighbors& neighbors, const WallFields& walls,
                      const Support& sums, const Properties& properties, const Vectors& pressure_gradient,
                      const Property<Vectors>& sliding, const Vec3& gravity, double dt) {
  const double scale = KernelIntegrals::instance().viscous_scale();
  for_liquid(neighbors, [&](const Lanes& a) {
    const Real3 push = properties.stiffness * (gravity - a[pressure_gradient] + a[sliding]);
    const Real3 pushed = a[velocity] + dt * (push + a[properties.surface_pull]);
    const Real3 drag = wall_drag(a, viscosity, walls, a[properties.wall_velocity]);
    a.store(viscosity.right_hand_side, a[viscosity.inertia] * pushed + dt * drag);
    // Where inertia rules, the solve starts from the push and the last step's friction: a share of either as
    // its error would be a share of water's viscosity. Where viscosity rules, it starts from the velocity.
    const Real freedom = 1 / (1 + square((shortest_wave_decay * dt) * a[properties.viscosity]));
    a.store(velocity, a[velocity] + freedom * (pushed - a[velocity] + dt * a[viscosity.acceleration]));
    const Real pairs = 2 * pair_force_factor * scale * trace(second_moment(a, sums)) / 3;
    const Real stiffness = pairs * a[viscosity.pair_viscosity] + a[viscosity.tangential_drag];
    a.store(viscosity.inverse_diagonal, 1 / (a[viscosity.inertia] + dt * stiffness));
  });
  const ScaledWeights scaled = weigh_viscous_pairs(viscosity, neighbors);

  const auto apply = [&](Vectors& trial, Vectors& product) HWY_ATTR {
    neighbors.halo().refresh(trial);
    for_liquid(neighbors, [&](const Lanes& a) {
      const Real3 own = a[trial];
      a.store(product, a[viscosity.inertia] * own + dt * (pair_drag(a, viscosity, properties, scale, trial) +
                                                          wall_drag(a, viscosity, walls, own)));
    });
    if (viscosity.add_yielding) viscosity.add_yielding(trial, product);
  };
  const Particles& particles = neighbors.particles();
  const LinearSystem<Vectors> system{.count = particles.liquid_count(),
                                     .capacity = particles.total_count(),
                                     .apply = apply,
                                     .inverse_diagonal = viscosity.inverse_diagonal,
                                     .right_hand_side = viscosity.right_hand_side,
                                     .row_weights = particles.volume.field()};
  viscosity.solver.conjugate_gradient(system, velocity, viscous_tolerance);
  for_liquid(neighbors, [&](const Lanes& a) {
    const Real3 drag = wall_drag(a, viscosity, walls, a[properties.wall_velocity]);
    const Real3 pushed = (1 / a[viscosity.inertia]) * (a[viscosity.right_hand_side] - dt * drag);
    a.store(viscosity.acceleration, (1 / dt) * (a[velocity] - pushed));
  });
}

void measure_wall_friction(Vectors& friction, Viscosity& viscosity, const Vectors& velocity,
                           Neighbors& neighbors, const WallFields& walls, const Properties& properties) {
  const double scale = KernelIntegrals::instance().viscous_scale();
  const ScaledWeights scaled = weigh_viscous_pairs(viscosity, neighbors);
  neighbors.halo().refresh(velocity);
  for_liquid(neighbors, [&](const Lanes& a) {
    Real3 force;
    if (a.any(a[walls.distance] < support)) {
      force = wall_drag(a, viscosity, walls, a[velocity] - a[properties.wall_velocity]);
      // The lighter mass in the solve stands for a force of the wall as well.
      force +=
          (1 / a[viscosity.inertia] - 1) * (force + pair_drag(a, viscosity, properties, scale, velocity));
    }
    a.store(friction, force);
  });
}
