#include "schemes/sharp/upkeep/pace.hpp"
#include "schemes/sharp_stages.hpp"

using namespace isph;

TEST_CASE("the shifts are those over all pairs") {
  constexpr double dt = 3;
  for_each_instruction_set([&] {
    const auto cap = Stages::rough_cap();
    const sharp::Surface& surface = cap->surface;
    const Vectors& velocity = cap->particles.velocity;
    const Scalars& potential = cap->shifts.density_potential;
    sharp::find_shifts(cap->shifts, cap->spoilt(), cap->walls, surface, cap->properties.blowing, dt);
    Worst worst;
    double residual = 0, source = 0, most_separation = 0;
    for (int a = 0; a < cap->count(); ++a) {
      const double height = cap->walls.distance[a], depth = surface.band.depth[a];
      const Vec3 normal = surface.band.normal[a];
      const double in_film = smooth_step(2 * normal.dot(cap->walls.normal[a]));
      const double clearance = std::lerp(0.5, std::clamp((height + depth) / 2, 0.4, 0.5), in_film);
      Vec3 shift = surface.boundaries.density_descent[a] +
                   std::max(clearance - height, 0.0) / 2 * cap->walls.normal[a] -
                   std::max(clearance - depth, 0.0) / 2 * surface.sums.resolved[a] * normal;
      Vec3 separation = Vec3::Zero();
      double gap = HUGE_VAL;
      double row = 0.005 * potential[a];
      for (const Stages::Near& b : cap->around(a)) {
        if (b.f == 0) continue;
        const Vec3 r = b.r + dt * (b[velocity] - velocity[a]);
        shift -= 0.25 * std::max(1.15 - r.norm(), 0.0) * r.normalized() +
                 0.3 * b.f * (b[potential] - potential[a]) * r;
        separation -= std::max(0.75 - r.norm(), 0.0) / 2 * r.normalized();
        gap = std::min(gap, r.norm());
        row += 2 * b.f * (potential[a] - b[potential]);
      }
      const Vec3 outward = Vec3(normal.x(), normal.y(), 0).normalized();
      shift -=
          in_film * smooth_step((0.75 - height - depth) / 0.2) * std::max(shift.dot(outward), 0.0) * outward;
      worst.add(cap->shifts.shift[a],
                smooth_step((gap - 0.6) / 0.3) * std::min(0.8 * shift.norm(), 0.15) * shift.normalized());
      worst.add(cap->shifts.separation[a], separation);
      most_separation = std::max(most_separation, separation.norm());
      residual += std::pow(row - surface.boundaries.density_excess[a], 2);
      source += std::pow(surface.boundaries.density_excess[a], 2);
    }
    CHECK(worst.error < 2e-5);
    CHECK(most_separation > 0.01);
    CHECK(std::sqrt(residual / source) < 0.3);
  });
}

TEST_CASE("corrections go at the pace of the strain, and end soon after it") {
  Stages ball(free_liquid(), Vec3(0.1, 0.2, 0.3), 6);
  CHECK(sharp::Pacer(ball.geometry, ball.flow.strain).in_step(0, 1, 0.5, 0, 0, 1).shift == 0);
  const sharp::Pace last = sharp::Pacer(ball.geometry, ball.flow.strain).in_step(0, 1, 0.5, 0, 0.01, 1);
  CHECK(last.shift == 0.01);
  CHECK(last.debt == 0);

  double excess = 0, area = 0;
  for (int a = 0; a < ball.count(); ++a) {
    ball.flow.strain.rate[a] = a == 0 ? 0.02F : 0.01F;
    excess += ball.surface.boundaries.density_excess[a] / std::pow(ball.surface.sums.shepard[a], 2);
    area += 2 * ball.surface.boundaries.gas_flux[a];
  }
  const sharp::Pacer pacer(ball.geometry, ball.flow.strain);
  const double relaxation = 0.5 / (1 + 3);
  for (const auto& [a, strain] : {std::pair{0, 0.01}, {1, 0.005}}) {
    const sharp::Pace pace = pacer.in_step(a, 1, 3, 0, 0, 0.5);
    CHECK_THAT(pace.debt, WithinRel(200 * strain - 0.1 * relaxation, 0.01));
    CHECK_THAT(pace.shift, WithinRel(20 * strain + 0.1 * relaxation, 0.01));
    CHECK_THAT(pace.smoothing, WithinRel(0.45 * 0.5 / (1 + 10 * 3) + 3 * strain, 0.005));
    CHECK_THAT(pace.swelling, WithinRel(0.3 * (relaxation + 20 * 0.005) * excess / (area + 10), 0.01));
  }
}

TEST_CASE("a shift moves a particle under its marker, which goes with the flow alone") {
  const Vec3 center(0.1, 0.2, 0.3);
  const Vec3 flow(0.1, -0.05, 0.02);
  const Vec3 slope(0.01, 0.02, 0.03);
  Stages ball(free_liquid(), center, 6);
  Particles& particles = ball.particles;
  const VectorField<double> before = particles.position;
  const auto shift_of = [](int a) -> Vec3 {
    return 0.08 * Vec3(std::sin(a), std::cos(3 * a), std::sin(5 * a));
  };
  for (int a = 0; a < ball.count(); ++a) {
    particles.velocity.set(a, flow);
    ball.flow.strain.rate[a] = 1;  // so that the shifts are made in full
    ball.flow.projection.pressure_gradient.set(a, slope);
    ball.surface.boundaries.density_excess[a] = 0;
    ball.shifts.shift.set(a, 0.75 * shift_of(a));
    ball.flow.strain.shift_change.set(a, 0.01 * shift_of(a));
    ball.shifts.separation.set(a, 0.25 * shift_of(a));
  }
  sharp::move_particles(particles, ball.surface, ball.geometry, ball.flow, ball.shifts, ball.properties, 1,
                        2);
  Worst of_particles, of_markers;
  for (int a = 0; a < ball.count(); ++a) {
    of_particles.add(particles.position[a], before[a] + 2 * flow + shift_of(a));
    of_particles.add(particles.velocity[a], flow + 0.01 * shift_of(a));
    of_particles.add(particles.pressure[a], slope.dot(shift_of(a)));
    if (ball.exposure[a] == 0 || ball.surface.sums.resolved[a] < 1) continue;
    const Vec3 marker =
        particles.position[a] + ball.surface.markers.depth[a] * ball.surface.markers.normal[a];
    of_markers.add((marker - center - 2 * flow).norm(), 6);
  }
  CHECK(of_particles.error < 1e-7);
  CHECK(of_markers.error < 3e-4);
}

TEST_CASE("a particle that would enter a wall stops short of it, and keeps its speed along it") {
  Stages cap(on_floor(90), Vec3::Zero(), 4);
  Particles& particles = cap.particles;
  const VectorField<double> before = particles.position;
  for (int a = 0; a < cap.count(); ++a) particles.velocity.set(a, Vec3(0.1, 0, -0.7));
  sharp::move_particles(particles, cap.surface, cap.geometry, cap.flow, cap.shifts, cap.properties, 1, 1);
  Worst worst;
  for (int a = 0; a < cap.count(); ++a) {
    const bool is_stopped = before[a].z() < 1;
    worst.add(particles.position[a], before[a] + Vec3(0.1, 0, is_stopped ? -0.25 : -0.7));
    worst.add(particles.velocity[a], Vec3(0.1, 0, is_stopped ? 0 : -0.7));
  }
  CHECK(worst.error < 1e-6);
}
