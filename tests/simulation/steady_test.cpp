#include "isph/simulation/steady.hpp"

#include <functional>
#include <numeric>
#include <random>

#include "isph/geometry/shapes.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

/// Eight particles at the corners of a box stand for a drop of radius 20, whose period is then 199.
struct Scripted {
  Model model{.scales = {}, .viscosity = 1, .surface_tension = 1, .domain = {}, .walls = {}, .csf = {}};
  std::function<double(double)> stretch = [](double /*time*/) { return 0.0; };
  std::function<double(double)> travel = stretch;
  std::function<double(double)> speed = stretch;
  double start = 0;
  bool has_free_surface = true;

  /// Infinite if it is not steady by `end`.
  [[nodiscard]] double time_of_steady(double end) const {
    SteadyWatch watch(model, has_free_surface, start, 1e-3);
    Particles particles;
    particles.add_liquid(8);
    std::vector<int> all(8);
    std::iota(all.begin(), all.end(), 0);
    for (int step = 1; step < 2 * end; ++step) {
      const double time = step / 2.0;
      if (!watch.is_due(time)) continue;
      const Vec3 half_sides = 20 / std::sqrt(5) * Vec3(1, 1, 1 + stretch(time));
      for (const int i : all) {
        const Vec3 signs(i % 2 == 0 ? 1 : -1, i / 2 % 2 == 0 ? 1 : -1, i / 4 == 0 ? 1 : -1);
        Vec3 position = half_sides.cwiseProduct(signs) + travel(time) * Vec3::UnitX();
        if (model.domain.periodic[1]) position.y() = 1 + signs.y() / 2;
        particles.position.set(i, position);
        particles.velocity.set(i, speed(time) * Vec3::UnitY());
      }
      if (watch.observe(time, {.resolved = {Body(all, particles, model.domain)}})) return time;
    }
    return HUGE_VAL;
  }
};

}  // namespace

TEST_CASE("a relaxation is steady once little is left of it, and not long after") {
  const double decay_time = GENERATE(30.0, 300.0, 3000.0, 30000.0);
  Scripted drop;
  drop.stretch = [=](double time) { return 0.3 * std::exp(-time / decay_time); };
  const double time = drop.time_of_steady(1e6);
  CAPTURE(decay_time, time);
  CHECK(drop.stretch(time) < 1e-3);
  CHECK(time < 9 * decay_time + 400);
}

TEST_CASE("no turning point of an oscillation is steady") {
  const double period = GENERATE(50.0, 199.0, 400.0, 1500.0);
  Scripted drop;
  drop.stretch = [=](double time) { return 0.02 * std::cos(2 * pi * time / period); };
  CHECK(std::isinf(drop.time_of_steady(1e5)));
  drop.stretch = [=](double time) { return 0.1 * std::exp(-time / 2000) * std::cos(2 * pi * time / period); };
  const double time = drop.time_of_steady(1e5);
  CAPTURE(period, time);
  CHECK(0.1 * std::exp(-time / 2000) < 2e-3);
  CHECK(time < 2e4);
}

TEST_CASE("slow creep is not steady") {
  Scripted drop;
  drop.stretch = [](double time) { return 2e-6 * time; };  // under half the tolerance in a period
  CHECK(std::isinf(drop.time_of_steady(1e5)));
  drop.model.viscosity = 1e4;  // it relaxes in a time of 2e5
  drop.stretch = [](double time) { return 0.01 * std::exp(-time / 2e5); };
  CHECK(std::isinf(drop.time_of_steady(5e5)));
}

TEST_CASE("jitter does not keep a drop from being steady, but travel does") {
  std::mt19937 engine(5);
  std::uniform_real_distribution<double> noise(-1, 1);
  Scripted drop;
  drop.stretch = [&](double /*time*/) { return 1e-3 * noise(engine); };
  drop.speed = [&](double /*time*/) { return 0.01 + 1e-3 * noise(engine); };
  CHECK(drop.time_of_steady(1e5) < 1500);
  drop.travel = [](double time) { return 1e-3 * time; };
  CHECK(std::isinf(drop.time_of_steady(1e5)));
}

TEST_CASE("a drop that slides or flies at a constant speed is not steady, however slow") {
  const double speed = GENERATE(1e-7, 1e-5, 1e-3);
  Scripted drop;
  drop.stretch = [](double time) { return 0.3 * std::exp(-time / 30); };
  drop.travel = [=](double time) { return speed * time; };
  CHECK(std::isinf(drop.time_of_steady(1e5)));
}

TEST_CASE("gravity along a plane that holds no contact line leaves no drop steady") {
  Scripted drop;
  drop.model.walls.push_back({.name = "floor", .shape = make_plane({0, 0, -9}, {0, 0, 1})});
  drop.model.gravity = [](double /*time*/) { return Vec3(0, 0, -1e-3); };
  CHECK(drop.time_of_steady(1e4) < 1e3);
  drop.model.gravity = [](double /*time*/) { return Vec3(1e-9, 0, -1e-3); };
  CHECK(std::isinf(drop.time_of_steady(1e4)));
}

TEST_CASE("nothing is steady while an input varies") {
  Scripted drop;
  CHECK(drop.time_of_steady(1e4) < 500);
  drop.start = 5000;
  CHECK_THAT(drop.time_of_steady(1e4), WithinAbs(5400, 50));
}

TEST_CASE("a channel flow is steady when its speed is, however slow") {
  const double final_speed = GENERATE(1e-9, 1.0);
  Scripted channel;
  channel.has_free_surface = false;
  channel.model.domain = {.min = {-99, 0, -99}, .max = {99, 2, 99}, .periodic = {false, true, false}};
  channel.model.gravity = [=](double /*time*/) { return Vec3(0, final_speed / 1000, 0); };
  channel.speed = [=](double time) { return final_speed * (1 - std::exp(-time / 1000)); };
  const double time = channel.time_of_steady(1e5);
  CHECK(time > 7000);
  CHECK(time < 12000);
}

}  // namespace isph
