#include <Eigen/LU>

#include "schemes/sharp_stages.hpp"

using namespace isph;

namespace {

/// Where the neighbours are too few, the stages raise the least eigenvalue, and are no longer exact.
bool is_well_spread(const Mat3& moment) { return 1 / moment.inverse().trace() > 0.15; }

Vec3 obvious_gradient(const Stages& cap, int a, const Scalars& field, double on_surface) {
  const Vec3 gas = 2 * cap.surface.boundaries.gas_flux[a] * cap.surface.band.normal[a];
  Vec3 sum = (on_surface - field[a]) * gas;
  for (const Stages::Near& b : cap.around(a)) sum += b.f * (b[field] - field[a]) * b.r;
  return (cap.second_moment(a) + cap.surface.band.depth[a] * gas * cap.surface.band.normal[a].transpose())
             .inverse() *
         sum;
}

Mat3 obvious_jacobian(const Stages& cap, int a, const Vectors& field) {
  Mat3 sum = Mat3::Zero();
  for (const Stages::Near& b : cap.around(a)) sum += b.f * (b[field] - field[a]) * b.r.transpose();
  return sum * cap.second_moment(a).inverse();
}

Vec3 obvious_wall_drag(const Stages& cap, int a, const Vec3& velocity) {
  const sharp::Viscosity& viscosity = cap.flow.viscosity;
  const double along = viscosity.tangential_drag[a];
  return Vec3(along, along, viscosity.normal_drag[a]).cwiseProduct(velocity);
}

Vec3 obvious_pair_drag(const Stages& cap, int a, const Vectors& velocity) {
  // Makes the integral of v r^4 / 3 one.
  constexpr double scale = 1.0 / 3;
  const Scalars& nu = cap.flow.viscosity.pair_viscosity;
  const sharp::Boundaries& boundaries = cap.surface.boundaries;
  const Vectors& normal = cap.surface.band.normal;
  Vec3 drag = Vec3::Zero();
  for (const Stages::Near& b : cap.around(a)) {
    const double stand_in = 1 + std::max(-b.r.dot(boundaries.gas_flux[a] * normal[a]), 0.0) +
                            std::max(b.r.dot(b[boundaries.gas_flux] * b[normal]), 0.0);
    drag += 5 * (nu[a] + b[nu]) * stand_in * scale * b.f * b.r.dot(velocity[a] - b[velocity]) * b.r;
  }
  return drag;
}

}  // namespace

TEST_CASE("the pressure's gradient and the strain are those over all pairs") {
  for_each_instruction_set([&] {
    const auto cap = Stages::rough_cap();
    const Vectors& velocity = cap->particles.velocity;
    const sharp::Strain& strain = cap->flow.strain;
    cap->find_pressure_gradient();
    const Vectors& shift = cap->flow.projection.pressure_gradient;  // any field will do
    sharp::measure_strain(cap->flow.strain, cap->spoilt(), cap->surface, velocity, &shift);
    Worst worst;
    int checked = 0;
    for (int a = 0; a < cap->count(); ++a) {
      if (!is_well_spread(cap->second_moment(a))) continue;
      worst.add(cap->flow.projection.pressure_gradient[a],
                obvious_gradient(*cap, a, cap->particles.pressure, cap->surface.tension.pressure[a]));
      const Mat3 jacobian = obvious_jacobian(*cap, a, velocity);
      const Vec3 normal = cap->surface.band.normal[a];
      worst.add(strain.rate[a], (jacobian + jacobian.transpose()).norm() / 2);
      worst.add(strain.thickening_rate[a], normal.dot(jacobian * normal) - jacobian.trace());
      worst.add(strain.shift_change[a], (1 - cap->surface.band.nearness[a]) * jacobian * shift[a]);
      double all = 0, unexplained = 0;
      for (const Stages::Near& b : cap->around(a)) {
        all += b.f * (b[velocity] - velocity[a]).squaredNorm();
        unexplained += b.f * (b[velocity] - velocity[a] - jacobian * b.r).squaredNorm();
      }
      worst.add(strain.unresolved_rate[a], std::pow(unexplained, 1.5) / all);
      ++checked;
    }
    CHECK(checked > cap->count() / 2);
    CHECK(worst.error < 1e-4);
  });
}

TEST_CASE("the viscous solve and the wall's friction obey the equation summed over all pairs") {
  constexpr double dt = 0.5;
  const Vec3 gravity(0, 0.01, -0.02);
  for_each_instruction_set([&] {
    const auto cap = Stages::rough_cap();
    sharp::Viscosity& viscosity = cap->flow.viscosity;
    Vectors& velocity = cap->particles.velocity;
    const Vectors before = velocity;
    Vectors friction;
    friction.resize(cap->count());
    sharp::measure_wall_friction(friction, viscosity, velocity, cap->spoilt(), cap->walls, cap->properties);
    cap->find_pressure_gradient();
    const Vectors& gradient = cap->flow.projection.pressure_gradient;
    sharp::diffuse_momentum(viscosity, velocity, cap->spoilt(), cap->walls, cap->surface.sums,
                            cap->properties, gradient, cap->flow.sliding.acceleration, gravity, dt);
    Worst worst;
    double first_residual = 0, residual = 0;
    for (int a = 0; a < cap->count(); ++a) {
      const double mass = viscosity.inertia[a];
      const auto drag = [&](const Vectors& u) -> Vec3 {
        return obvious_pair_drag(*cap, a, u) + obvious_wall_drag(*cap, a, u[a]);
      };
      const Vec3 right = mass * (before[a] + dt * (gravity - gradient[a]));
      worst.add(viscosity.right_hand_side[a], right);
      worst.add(friction[a], obvious_wall_drag(*cap, a, before[a]) + (1 / mass - 1) * drag(before));
      worst.add(viscosity.acceleration[a], (velocity[a] - right / mass) / dt);
      first_residual += (mass * before[a] + dt * drag(before) - right).squaredNorm();
      residual += (mass * velocity[a] + dt * drag(velocity) - right).squaredNorm();
    }
    CHECK(worst.error < 1e-5);
    CHECK(std::sqrt(residual / first_residual) < 0.05);
  });
}

TEST_CASE("the viscous force of a parabolic profile is the viscosity times its curvature, up to the wall") {
  constexpr double nu = 0.7;
  Stages cap(on_floor(90, nu), Vec3::Zero(), 11);
  Vectors& velocity = cap.particles.velocity;
  for (int a = 0; a < cap.count(); ++a)
    velocity.set(a, Vec3(std::pow(cap.particles.position[a].z(), 2) / 2, 0, 0));
  Worst worst;
  for (int a = 0; a < cap.count(); ++a) {
    if (cap.particles.position[a].norm() > 4.5) continue;
    const Vec3 drag = obvious_pair_drag(cap, a, velocity) + obvious_wall_drag(cap, a, velocity[a]);
    worst.add(-drag.x() / cap.flow.viscosity.inertia[a] / nu, 1);
  }
  CHECK(worst.error < 0.02);
}

TEST_CASE("the projection's source, solve and correction are those over all pairs") {
  constexpr double dt = 0.5;
  for_each_instruction_set([&] {
    const auto cap = Stages::rough_cap();
    const sharp::Surface& surface = cap->surface;
    sharp::Projection& projection = cap->flow.projection;
    const Scalars pressure = cap->particles.pressure;
    const Vectors velocity = cap->particles.velocity;
    cap->find_pressure_gradient();
    sharp::find_pressure_source(projection, cap->spoilt(), cap->walls, surface, cap->properties, dt);
    projection.matrix.update(cap->geometry);
    projection.matrix.solve(cap->geometry, projection.source, projection.increment, {.relative = 1e-5});
    sharp::apply_pressure(cap->particles.velocity, cap->particles.pressure, projection, cap->spoilt(),
                          surface, cap->properties, dt);

    const double damping = 1 / (1 + 6 * cap->model.viscosity * dt);
    Vectors damped = velocity;
    for (int a = 0; a < cap->count(); ++a)
      damped.set(a, velocity[a] + damping * dt * projection.pressure_gradient[a]);
    Worst worst;
    for (int a = 0; a < cap->count(); ++a) {
      const Mat3 moment = cap->second_moment(a);
      if (!is_well_spread(moment)) continue;
      const double gas = surface.boundaries.gas_flux[a];
      const Vec3 wall = surface.boundaries.wetted_flux[a];
      const auto laplacian = [&](const Scalars& field, double on_surface) {
        double sum =
            (2 * gas / surface.band.depth[a] + 1 - surface.sums.resolved[a]) * (field[a] - on_surface);
        for (const Stages::Near& b : cap->around(a)) sum += 2 * b.f * (field[a] - b[field]);
        return sum;
      };
      const Mat3 jacobian = obvious_jacobian(*cap, a, damped);
      const Vec3 at_wall =
          damped[a] - cap->walls.distance[a] * jacobian.col(2) - dt / 2 * jacobian * damped[a];
      const Vec3 disorder =
          wall - surface.sums.first_moment[a] -
          (gas + (1 - surface.sums.resolved[a]) * surface.band.depth[a] / 2) * surface.band.normal[a];
      const double source =
          -((jacobian - dt / 2 * jacobian * jacobian).trace() * moment.trace() / 3 + 2 * wall.dot(at_wall)) /
              dt -
          damping * (laplacian(pressure, surface.tension.pressure[a]) -
                     2 * disorder.dot(projection.pressure_gradient[a]));
      worst.add(projection.source[a], source);
      worst.add(laplacian(projection.increment, 0), source);
      worst.add(cap->particles.velocity[a],
                velocity[a] - dt * obvious_gradient(*cap, a, projection.increment, 0));
      worst.add(cap->particles.pressure[a],
                pressure[a] + projection.increment[a] + 1.5 * cap->model.viscosity * dt * source);
    }
    CHECK(worst.error < 1e-4);
  });
}

TEST_CASE("the projection leaves a rigid motion alone and removes a swelling") {
  const auto change_of = [](const Mat3& gradient) {
    Stages ball(free_liquid(0), Vec3(0.1, 0.2, 0.3), 6);
    Particles& particles = ball.particles;
    sharp::Projection& projection = ball.flow.projection;
    for (int a = 0; a < ball.count(); ++a) {
      particles.pressure[a] = ball.surface.tension.pressure[a] = 0.3F;
      particles.velocity.set(a, Vec3(0.1, 0, 0.2) + gradient * particles.position[a]);
    }
    ball.find_pressure_gradient();
    sharp::find_pressure_source(projection, ball.neighbors, ball.walls, ball.surface, ball.properties, 0.5);
    projection.matrix.update(ball.geometry);
    projection.solve(ball.geometry);
    sharp::apply_pressure(particles.velocity, particles.pressure, projection, ball.neighbors, ball.surface,
                          ball.properties, 0.5);
    double change = 0;
    double size = 0;
    for (int a = 0; a < ball.count(); ++a) {
      const Vec3 relative = gradient * particles.position[a];
      change += (particles.velocity[a] - Vec3(0.1, 0, 0.2) - relative).squaredNorm();
      size += relative.squaredNorm();
    }
    return std::sqrt(change / size);
  };
  // The velocity of a rigid turn is along the chord of the step.
  const Mat3 turn = Eigen::AngleAxisd(0.01, Vec3(0, 0.8, -0.6)).toRotationMatrix();
  CHECK(change_of((turn - Mat3::Identity()) / 0.5) < 1e-3);
  CHECK_THAT(change_of(0.01 * Mat3::Identity()), WithinAbs(1, 0.1));
}

TEST_CASE("a free body gets back its momentum and spin, and the correction is counted") {
  Stages ball(free_liquid(), Vec3(0.1, 0.2, 0.3), 5);
  Particles& particles = ball.particles;
  const Vec3 kick(0.03, 0, -0.04);
  const Vec3 twist(0, 0.002, 0);
  const Vec3 gravity(0, 0.1, 0);
  Vec3 center = Vec3::Zero();
  for (int a = 0; a < ball.count(); ++a) center += particles.position[a] / ball.count();
  ball.flow.conservation.record(ball.geometry, ball.properties.trapped);
  for (int a = 0; a < ball.count(); ++a)
    particles.velocity.set(a, 0.5 * gravity + kick + twist.cross(particles.position[a] - center));
  ball.flow.conservation.restore(particles, ball.geometry, gravity, 0.5);
  Worst worst;
  for (int a = 0; a < ball.count(); ++a) worst.add(particles.velocity[a], 0.5 * gravity);
  CHECK(worst.error < 3e-4);  // the inertia counts each particle as a cube, which leaves 2% of the twist
  CHECK_THAT(ball.flow.conservation.correction(), WithinRel(0.05 + 0.002 * 4.8 * std::sqrt(0.6), 0.01));
}

TEST_CASE("pressure cannot push a drop along a uniform wall, but may along a patterned one") {
  const bool is_patterned = GENERATE(false, true);
  Model model = on_floor(90);
  if (is_patterned)
    model.walls[0].wetting = {[](const Vec3& x, double /*time*/) { return 1.5 + x.x() / 50; }, {}};
  Stages cap(model, Vec3(3, -2, 0), 5);
  Vectors& gradient = cap.flow.projection.pressure_gradient;
  const Vec3 push(0.01, -0.02, 0.03);
  const auto twist = [&](int a) -> Vec3 { return 0.001 * Vec3::UnitZ().cross(cap.particles.position[a]); };
  for (int a = 0; a < cap.count(); ++a) gradient.set(a, -push - twist(a));
  cap.flow.sliding.balance(cap.geometry, cap.properties, gradient);
  Worst worst;
  for (int a = 0; a < cap.count(); ++a) {
    worst.add(cap.flow.sliding.acceleration[a] - gradient[a],
              is_patterned ? Vec3(push + twist(a)) : Vec3(0, 0, push.z()));
  }
  CHECK(worst.error < 2e-4);  // the inertia counts each particle as a cube, which leaves 2% of the twist
}

TEST_CASE("a simple shear thins a Carreau liquid by its law") {
  constexpr double rate = 0.03;
  Model model = free_liquid();
  model.carreau = {.zero_shear = 2, .infinite_shear = 0.1, .time = 100, .index = 0.4};
  Stages ball(model, Vec3(0.1, 0.2, 0.3), 5);
  for (int a = 0; a < ball.count(); ++a)
    ball.particles.velocity.set(a, Vec3(rate * ball.particles.position[a].z(), 0, 0));
  sharp::measure_strain(ball.flow.strain, ball.neighbors, ball.surface, ball.particles.velocity, nullptr);
  ball.effects.at(0)->set_properties(ball.geometry, ball.properties, {});
  Worst worst;
  for (int a = 0; a < ball.count(); ++a) {
    if (ball.particles.position[a].norm() <= 4)
      worst.add(ball.properties.viscosity[a] / (0.1 + 1.9 * std::pow(1 + 3 * 3, -0.3)), 1);
  }
  CHECK(worst.error < 1e-3);
}

TEST_CASE("a line that moves bends its angle by the law of Cox and Voinov") {
  constexpr double speed = 0.004;
  Model model = on_floor(90);
  model.walls[0].line_law = {.kind = LineLaw::Kind::cox_voinov, .microscopic_length = 1e-5};
  Stages cap(model, Vec3::Zero(), 7);
  for (int a = 0; a < cap.count(); ++a) cap.particles.velocity.set(a, Vec3(speed, 0, 0));
  for (int step = 0; step < 200; ++step)
    cap.effects.at(0)->advance(cap.geometry, cap.properties, cap.flow,
                               {.dt = 1, .time = 0, .is_held = false});
  cap.effects.at(0)->set_angles(cap.geometry, cap.surface.contacts);
  Worst worst;
  for (int a = 0; a < cap.count(); ++a) {
    if (cap.surface.contacts.wall[a] < 0) continue;
    const double outward = speed * cap.particles.position[a].head<2>().normalized().x();
    worst.add(std::pow(std::acos(cap.surface.contacts.advancing_cosine[a]), 3),
              std::pow(pi / 2, 3) + 9 * model.viscosity * outward * std::log(0.051637 / 1e-5));
  }
  CHECK(worst.error < 1e-3);
}

TEST_CASE("the viscous stages leave each weight as they found it, also one that a thin wall has zeroed") {
  for_each_instruction_set([&] {
    const auto cap = Stages::rough_cap();
    cap->neighbors.edit_weights([](Neighbors::Batch& batch) {
      for (std::size_t i = 0; i < batch.weights.size(); i += 7) batch.weights[i] = 0;
    });
    const auto all_weights = [&] {
      std::vector<std::uint16_t> weights;
      for (const Neighbors::Batch& batch : cap->neighbors.liquid_batches())
        weights.insert(weights.end(), batch.weights.begin(), batch.weights.end());
      return weights;
    };
    const std::vector<std::uint16_t> before = all_weights();
    Vectors friction;
    friction.resize(cap->count());
    sharp::measure_wall_friction(friction, cap->flow.viscosity, cap->particles.velocity, cap->spoilt(),
                                 cap->walls, cap->properties);
    CHECK((all_weights() == before));
  });
}
