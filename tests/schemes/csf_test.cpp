#include "schemes/bench.hpp"
#include "schemes/csf_reference.hpp"
#include "support/instruction_sets.hpp"

using namespace isph;

namespace {

/// The solids in reach of the liquid, and the liquid as it was when the last step's forces were found.
std::vector<CsfReference::Particle> particles_in_last_step(const Bench& bench, double dt) {
  const Particles& particles = bench.particles;
  const auto& change = bench.field<Vectors>("velocity_change");
  std::vector<CsfReference::Particle> all;
  all.reserve(particles.owned_count());
  for (int a = 0; a < particles.liquid_count(); ++a) {
    all.push_back({particles.position[a] - dt / 2 * change[a], particles.velocity[a] - change[a],
                   particles.pressure[a], false});
  }
  for (int a = particles.liquid_count(); a < particles.owned_count(); ++a) {
    const auto is_near = [&](const CsfReference::Particle& b) {
      return (b.x - particles.position[a]).norm() < 4;
    };
    if (std::none_of(all.begin(), all.begin() + particles.liquid_count(), is_near)) continue;
    all.push_back({particles.position[a], Vec3::Zero(), particles.pressure[a], true});
  }
  return all;
}

}  // namespace

TEST_CASE("a step of csf is the paper's equations, summed over all pairs") {
  const double angle = GENERATE(40, 120);
  for_each_instruction_set([&] {
    Model model = on_floor(angle);
    model.gravity = [](double) { return Vec3(0.01, 0, -0.02); };
    Bench bench("csf", model, hemisphere_points(4.6, 0.15));
    for (int a = 0; a < bench.particles.liquid_count(); ++a) {
      const Vec3 x = bench.particles.position[a];
      bench.particles.velocity.set(a, 0.02 * Vec3(x.z(), std::sin(x.x()), 0.1 * x.y()));
    }
    constexpr double dt = 0.2;
    bench.scheme->step(dt);

    const CsfReference reference(model, particles_in_last_step(bench, dt), dt);
    double normal_error = 0;
    double curvature_error = 0;
    double velocity_error = 0;
    int on_surface = 0;
    for (int a = 0; a < bench.particles.liquid_count(); ++a) {
      const CsfReference::Particle& expected = reference.particles[a];
      REQUIRE((bench.particles.surface[a] == 1) == (expected.shepard <= 0.95));
      on_surface += expected.shepard <= 0.95 ? 1 : 0;
      normal_error = std::max(normal_error, (bench.particles.normal[a] - expected.normal).norm());
      curvature_error =
          std::max(curvature_error, std::abs(bench.particles.curvature[a] - expected.curvature));
      velocity_error = std::max(
          velocity_error, (bench.particles.velocity[a] - reference.corrected_velocity(expected)).norm());
    }
    CHECK(on_surface > 0);
    CHECK(on_surface < bench.particles.liquid_count());
    // The fast path puts the softening of F into all of its gradients: a part in a few thousand.
    CHECK(normal_error < 1e-3);
    CHECK(curvature_error < 1e-3);
    CHECK(velocity_error < 1e-4);

    double residual = 0;
    double source = 0;
    for (const CsfReference::Particle& a : reference.particles) {
      const auto [left, right] = reference.pressure_row(a);
      residual += std::pow(left - right, 2);
      source += right * right;
    }
    CHECK(std::sqrt(residual / source) < 0.011);
  });
}

TEST_CASE("solids fill a tilted wall wherever the liquid has gone, and nowhere far from it") {
  const Vec3 up = Vec3(1, 2, 3).normalized();
  Model model = on_floor(60);
  model.walls[0].shape = make_plane(Vec3::Zero(), up);
  Bench bench("csf", model, {2 * up});
  const Particles& particles = bench.particles;
  for (const double travel : {0.0, 7.3, 500.0}) {
    bench.particles.position.set(0, 2 * up + travel * up.unitOrthogonal());
    bench.scheme->step(0.01);
    double shepard = 0;
    for (int b = 1; b < particles.owned_count(); ++b) {
      const double distance = (particles.position[b] - particles.position[0]).norm();
      REQUIRE(distance < 20);
      REQUIRE_THAT(std::remainder(particles.position[b].dot(up) + 0.5, 1), WithinAbs(0, 1e-9));
      shepard += Kernel{4}.value(distance);
    }
    double expected = 0;
    for (const Vec3& site : lattice_points(5, [](const Vec3& x) { return x.z() < 0; })) {
      expected += Kernel{4}.value((site - Vec3(0, 0, 2)).norm());
    }
    CHECK_THAT(shepard, WithinRel(expected, 0.01));
  }
}

TEST_CASE("the solid angle is the paper's, and linear between its entries") {
  CHECK_THAT(to_degrees(tabulated_solid_angle(to_radians(60))), WithinAbs(65, 1e-9));
  CHECK_THAT(to_degrees(tabulated_solid_angle(to_radians(90))), WithinAbs(105, 1e-9));
  CHECK_THAT(to_degrees(tabulated_solid_angle(to_radians(37.5))), WithinAbs(41, 1e-9));
}

TEST_CASE("each particle obeys the angle of its nearest wall") {
  Model model = on_floor(60);
  model.walls.push_back({"side", make_plane(Vec3::Zero(), Vec3::UnitX()), to_radians(120)});
  const Bench bench("csf", model, {Vec3(3, 0, 1), Vec3(1, 20, 3)});
  for (int a = 0; a < 2; ++a) {
    CHECK_THAT(bench.field<Scalars>("contact_cosine")[a],
               WithinAbs(bench.particles.id[a] == 0 ? 0.5 : -0.5, 1e-6));
  }
}

TEST_CASE("no particle of csf enters a wall, however thin that is and however hard it is pushed") {
  Model model = on_floor(60);
  const double thickness = GENERATE(0.1, 5);
  model.walls[0].shape = make_box(Vec3(-40, -40, -thickness), Vec3(40, 40, 0));
  model.gravity = [](double) { return Vec3(0, 0, -2); };
  Bench bench("csf", model, hemisphere_points(2.5, 0.1));
  for (int step = 0; step < 60; ++step) {
    bench.advance(1);
    for (int a = 0; a < bench.particles.liquid_count(); ++a) REQUIRE(bench.particles.position[a].z() > 0.2);
  }
}

TEST_CASE("the wetted face of a drop that does not wet is no surface") {
  const Bench bench("csf", on_floor(135), hemisphere_points(9));
  int on_face = 0;
  for (int a = 0; a < bench.particles.liquid_count(); ++a) {
    if (bench.particles.position[a].norm() > 4) continue;
    ++on_face;
    REQUIRE(bench.particles.normal[a].isZero(0));
  }
  CHECK(on_face > 0);
}

TEST_CASE("a shell that stands clear of the liquid inside it is of one body with that") {
  const auto outside_gap = [](const Vec3& x) { return x.z() < 0 || x.z() > 1; };
  const Bench bench("csf", Model(), lattice_points(3, outside_gap));
  for (int a = 0; a < bench.particles.liquid_count(); ++a) REQUIRE(bench.scheme->bodies()[a] == 0);
}
