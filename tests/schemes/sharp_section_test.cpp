#include <numeric>
#include <set>

#include "schemes/bench.hpp"
#include "support/instruction_sets.hpp"

using namespace isph;

namespace {

/// A scheme with the axisymmetric section of a ball, or of the half that stands on a floor.
struct RoundBench {
  RoundBench(Model physics, double radius, bool has_swirl) : model(std::move(physics)) {
    model.domain.section = Section::axisymmetric;
    model.domain.has_swirl = has_swirl;
    scheme = make_scheme("sharp", model, state, timers);
    std::vector<Vec3> points = model.walls.empty() ? ball_points(radius) : hemisphere_points(radius);
    std::erase_if(points, [](const Vec3& point) { return point.y() != 0.5 || point.x() < 0; });
    for (Vec3& point : points) point.y() = 0;
    add_liquid_at(particles, points);
    for (int a = 0; a < particles.liquid_count(); ++a)
      particles.volume.vary()[a] = static_cast<float>(2 * pi * points[a].x());
    state.next_id = particles.liquid_count();
    scheme->prepare();
  }

  void advance(int steps) const {
    for (int i = 0; i < steps; ++i) scheme->step(scheme->step_limit().step);
  }
  template <class Velocity>
  void set_velocity(const Velocity& velocity) {
    for (int a = 0; a < particles.liquid_count(); ++a)
      particles.velocity.set(a, velocity(particles.position[a]));
  }
  /// The volume, the momentum along the axis, the angular momentum round it, and twice the kinetic energy.
  [[nodiscard]] Eigen::Array4d totals() const {
    Eigen::Array4d sum = Eigen::Array4d::Zero();
    for (int a = 0; a < particles.liquid_count(); ++a) {
      const Vec3 u = particles.velocity[a];
      sum +=
          particles.volume[a] * Eigen::Array4d(1, u.z(), particles.position[a].x() * u.y(), u.squaredNorm());
    }
    return sum;
  }

  Model model;
  State state;
  StageTimers timers;
  std::unique_ptr<Scheme> scheme;
  Particles& particles = state.particles;
};

Model weightless(double tension, double viscosity) {
  Model model;
  model.surface_tension = tension;
  model.viscosity = viscosity;
  return model;
}

}  // namespace

TEST_CASE("a section of a ball has its curvature everywhere, also at the axis") {
  const bool has_swirl = GENERATE(false, true);
  for_each_instruction_set([&] {
    RoundBench ball(weightless(1, 1), 8, has_swirl);
    ball.advance(30);
    const double radius = std::cbrt(3 * ball.totals()[0] / (4 * pi));
    for (int a = 0; a < ball.particles.liquid_count(); ++a) {
      REQUIRE(ball.particles.position[a].y() == 0);
      REQUIRE_THAT(ball.particles.pressure[a], WithinRel(2 / radius, 0.02));
    }
  });
}

TEST_CASE("one side of a section, taken twice, is both sides") {
  const auto energy_after_steps = [](bool has_swirl) {
    RoundBench drop(on_floor(50), 9, has_swirl);
    drop.advance(8);
    return drop.totals()[3];
  };
  CHECK_THAT(energy_after_steps(false), WithinRel(energy_after_steps(true), 5e-3));
}

TEST_CASE("rings come and go as a ball is strained, and it keeps its volume and its momenta") {
  const double rate = GENERATE(-0.03, 0.03);
  RoundBench ball(weightless(0.01, 0.05), 10, true);
  ball.set_velocity(
      [&](const Vec3& x) { return Vec3(-rate * x.x() / 2, 0.003 * x.x(), 0.1 + rate * x.z()); });
  const Eigen::Array4d before = ball.totals();
  const int count = ball.particles.liquid_count();
  ball.advance(40);
  const Particles& particles = ball.particles;
  CHECK((particles.liquid_count() - count) * rate / std::abs(rate) > 0.1 * count);
  CHECK_THAT(ball.totals()[0], WithinRel(before[0], 1e-6));
  CHECK_THAT(ball.totals()[1], WithinRel(before[1], 5e-3));
  // Renewal moves liquid by a spacing, and the ball is only ten in radius.
  CHECK_THAT(ball.totals()[2], WithinRel(before[2], 0.03));
  double area = 0;
  for (int a = 0; a < particles.liquid_count(); ++a)
    area += particles.volume[a] / (2 * pi * particles.position[a].x());
  CHECK_THAT(area, WithinRel(particles.liquid_count(), 0.1));
  CHECK(std::ssize(std::set(particles.id.data(), particles.id.data() + particles.liquid_count())) ==
        particles.liquid_count());
}

TEST_CASE("a resting drop stays at rest as rings are merged in it") {
  RoundBench ball(weightless(1, 0.5), 12, false);
  ball.advance(200);
  // The same liquid, with a few of its rings in halves.
  Particles& particles = ball.particles;
  const int count = particles.liquid_count();
  std::vector<int> sources(count);
  std::iota(sources.begin(), sources.end(), 0);
  for (int a = 0; a < count; ++a) {
    if ((particles.position[a] - Vec3(6, 0, 2)).norm() < 1.2) sources.push_back(a);
  }
  particles.rearrange(sources, static_cast<int>(sources.size()));
  for (int twin = count; twin < particles.liquid_count(); ++twin) {
    particles.id[twin] = ball.state.next_id++;
    for (const int a : {twin, sources[twin]}) {
      particles.volume.vary()[a] /= 2;
      particles.position.component(2)[a] += a == twin ? 0.3 : -0.3;
    }
  }
  ball.scheme->adopt();
  ball.advance(20);
  CHECK(particles.liquid_count() < std::ssize(sources));
  // A thousandth of the capillary speed.
  CHECK(std::sqrt(ball.totals()[3] / ball.totals()[0]) < 1e-3 / std::sqrt(12));
}

TEST_CASE("a section gives the same bits on any number of threads") {
  const auto spread = [] {
    RoundBench drop(on_floor(45), 34, false);
    drop.set_velocity([](const Vec3& x) { return Vec3(0.01 * x.x(), 0, -0.02 * x.z()); });
    drop.advance(15);
    return drop.totals();
  };
  CHECK((with_threads(1, spread) == with_threads(3, spread)).all());
}
