#include <Eigen/LU>

#include "schemes/bench.hpp"
#include "schemes/sharp/workspace.hpp"
#include "support/instruction_sets.hpp"

using namespace isph;

namespace {

/// A workspace whose markers lie on a sphere, taken through the stages of geometry.
struct SphereStages {
  SphereStages(Model physics, const Vec3& center, double radius) : model(std::move(physics)) {
    const bool on_wall = !model.walls.empty();
    const auto inside = [&](const Vec3& x) {
      return (x - center).norm() < radius - 0.2 && (!on_wall || x.z() > 0);
    };
    add_liquid_at(particles, lattice_points(static_cast<int>(center.norm() + radius) + 1, inside));
    work.dt = 0.5;
    work.neighbors.update();
    work.bodies.label(work.neighbors);
    sharp::sample_walls(work);
    sharp::measure_support(work);
    for (int a = 0; a < count(); ++a) {
      const Vec3 arm = particles.position[a] - center;
      work.marker_normal.set(a, arm.normalized());
      work.marker_depth[a] = static_cast<float>(radius - arm.norm());
      work.marker_offset.set(a, radius * arm.normalized() - arm);
    }
    for (const auto stage : {sharp::find_contacts, sharp::fit_surface, sharp::extend_to_band,
                             sharp::integrate_boundaries, sharp::find_friction}) {
      stage(work);
    }
  }

  [[nodiscard]] int count() const { return particles.liquid_count(); }
  /// Calls `visit(b, r, f)` for every other particle.
  template <class Visit>
  void for_all_pairs(int a, const Visit& visit) const {
    for (int b = 0; b < count(); ++b) {
      const Vec3 r = particles.position[b] - particles.position[a];
      if (b != a) visit(b, r, Kernel{sharp::support}.slope(r.norm()));
    }
  }

  Model model;
  State state;
  Particles& particles = state.particles;
  sharp::Workspace work{model, state};
};

Model free_liquid() {
  Model model = on_floor(90);
  model.walls.clear();
  return model;
}

}  // namespace

TEST_CASE("the fit is exact for a spherical cap at its contact angle, and pulls one that is not") {
  const double degrees = GENERATE(50, 90, 140);
  CAPTURE(degrees);
  constexpr double radius = 8;
  const Vec3 center(0.2, 0.1, -radius * std::cos(to_radians(degrees)));
  const auto curvature_errors = [&](double asked) {
    const SphereStages cap(on_floor(asked), center, radius);
    Eigen::ArrayXd errors = Eigen::ArrayXd::Zero(cap.count());
    for (int a = 0; a < cap.count(); ++a) {
      if (cap.particles.surface[a] > 0.5) errors[a] = cap.work.fit_curvature[a] * radius / 2 - 1;
    }
    return errors;
  };
  for_each_instruction_set([&] { CHECK(curvature_errors(degrees).abs().maxCoeff() < 2e-3); });
  CHECK(curvature_errors(degrees - 15).minCoeff() < -0.3);
  CHECK(curvature_errors(degrees + 15).maxCoeff() > 0.3);
}

TEST_CASE("the sums of sharp are those over all pairs") {
  for_each_instruction_set([] {
    SphereStages ball(free_liquid(), Vec3(0.1, 0.2, 0.3), 4.5);
    sharp::Workspace& work = ball.work;
    Particles& particles = ball.particles;
    std::vector<Vec3> before;
    for (int a = 0; a < ball.count(); ++a) {
      const Vec3 x = particles.position[a];
      particles.pressure[a] = static_cast<float>(0.4 + 0.05 * std::sin(x.x()) * x.y());
      particles.velocity.set(a, 0.05 * Vec3(std::cos(x.y()), x.x() * x.z() / 4, x.y()));
      before.push_back(particles.velocity[a]);
    }
    sharp::find_pressure_gradient(work);
    sharp::diffuse_momentum(work);

    double moment_error = 0;
    double gradient_error = 0;
    double first_residual = 0;
    double residual = 0;
    for (int a = 0; a < ball.count(); ++a) {
      const Vec3 gas = 2 * work.gas_flux[a] * particles.normal[a];
      Vec3 first = Vec3::Zero();
      Mat3 second = particles.depth[a] * gas * particles.normal[a].transpose();
      Vec3 differences = (work.surface_pressure[a] - particles.pressure[a]) * gas;
      Vec3 force_before = Vec3::Zero();
      Vec3 force_after = Vec3::Zero();
      ball.for_all_pairs(a, [&](int b, const Vec3& r, double f) {
        first += f * r;
        second += f * r * r.transpose();
        differences += f * (particles.pressure[b] - particles.pressure[a]) * r;
        const double stiffness =
            5 * (work.pair_viscosity[a] + work.pair_viscosity[b]) * work.integrals.viscous_scale() * f;
        force_before += stiffness * r.dot(before[b] - before[a]) * r;
        force_after += stiffness * r.dot(particles.velocity[b] - particles.velocity[a]) * r;
      });
      moment_error = std::max(moment_error, (work.first_moment[a] - first).norm());
      gradient_error =
          std::max(gradient_error, (work.pressure_gradient[a] - second.inverse() * differences).norm());
      const Vec3 pushed = before[a] - work.dt * work.pressure_gradient[a];
      first_residual += (pushed + work.dt * force_before - before[a]).squaredNorm();
      residual += (pushed + work.dt * force_after - particles.velocity[a]).squaredNorm();
    }
    CHECK(moment_error < 1e-4);
    CHECK(gradient_error < 1e-4);
    CHECK(std::sqrt(residual / first_residual) < sharp::solver_reduction);
  });
}

TEST_CASE("the projection leaves a rigid motion alone and removes a swelling") {
  const auto change_of = [](const Mat3& gradient) {
    SphereStages ball(free_liquid(), Vec3(0.1, 0.2, 0.3), 6);
    Particles& particles = ball.particles;
    ball.model.viscosity = 0;
    sharp::find_friction(ball.work);
    for (int a = 0; a < ball.count(); ++a) {
      particles.pressure[a] = ball.work.surface_pressure[a] = 0.3F;
      particles.velocity.set(a, Vec3(0.1, 0, 0.2) + gradient * particles.position[a]);
    }
    sharp::find_pressure_gradient(ball.work);
    sharp::find_pressure_source(ball.work);
    sharp::project(ball.work);
    double change = 0;
    double size = 0;
    for (int a = 0; a < ball.count(); ++a) {
      const Vec3 relative = gradient * particles.position[a];
      change += (particles.velocity[a] - Vec3(0.1, 0, 0.2) - relative).squaredNorm();
      size += relative.squaredNorm();
    }
    return std::sqrt(change / size);
  };
  CHECK(change_of((Mat3() << 0, 0.01, 0.02, -0.01, 0, 0, -0.02, 0, 0).finished()) < 1e-3);
  CHECK_THAT(change_of(0.01 * Mat3::Identity()), WithinAbs(1, 0.1));
}

TEST_CASE("the markers' areas add up to the surface's, and a gradient of tension pulls on two thirds of it") {
  constexpr double radius = 7;
  const Vec3 gradient(0.01, -0.02, 0.005);
  Model model = free_liquid();
  model.varying_tension = [&](const Vec3& point, double /*time*/) { return 1 + gradient.dot(point); };
  SphereStages ball(model, Vec3(0.1, 0.2, 0.3), radius);
  for_each_instruction_set([&] {
    sharp::measure_areas(ball.work);
    double area = 0;
    Vec3 pull = Vec3::Zero();
    for (int a = 0; a < ball.count(); ++a) {
      area += ball.work.area[a];
      pull += sharp::marangoni_force(ball.work, a);
    }
    CHECK_THAT(area, WithinRel(4 * pi * radius * radius, 0.02));
    CHECK((pull - 2 * area / 3 * gradient).norm() < 0.02 * pull.norm());
  });
}

TEST_CASE("a simple shear thins a Carreau liquid by its law") {
  constexpr double rate = 0.03;
  Model model = free_liquid();
  model.carreau = {.zero_shear = 2, .infinite_shear = 0.1, .time = 100, .index = 0.4};
  SphereStages ball(model, Vec3(0.1, 0.2, 0.3), 5);
  for (int a = 0; a < ball.count(); ++a)
    ball.particles.velocity.set(a, Vec3(rate * ball.particles.position[a].z(), 0, 0));
  sharp::measure_strain(ball.work);
  sharp::find_friction(ball.work);
  const double exact = 0.1 + 1.9 * std::pow(1 + 3 * 3, -0.3);
  double error = 0;
  for (int a = 0; a < ball.count(); ++a) {
    // Where a particle juts out, the gradient is regularised and so not exact.
    if (ball.particles.position[a].norm() > 4) continue;
    error = std::max(error, std::abs(ball.work.viscosity[a] / exact - 1));
  }
  CHECK(error < 1e-3);
}
