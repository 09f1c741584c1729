#include "isph/core/errors.hpp"
#include "schemes/bench.hpp"
#include "support/instruction_sets.hpp"

using namespace isph;

TEST_CASE("a scheme gives the same bits on any number of threads") {
  const std::string name = GENERATE("sharp", "csf");
  const auto spread = [&] {
    Bench bench(name, on_floor(45), hemisphere_points(7));
    bench.advance(6);
    return bench.by_id();
  };
  CHECK((with_threads(1, spread) == with_threads(3, spread)));
}

TEST_CASE("a scheme gives the same result far from the origin") {
  const std::string name = GENERATE("sharp", "csf");
  const Vec3 far(100000, -3000, 0);
  const auto spread_at = [&](const Vec3& center) {
    std::vector<Vec3> points = hemisphere_points(4, 0.1);
    for (Vec3& point : points) point += center;
    Bench bench(name, on_floor(45), points);
    bench.advance(3);
    return Eigen::MatrixXd(bench.by_id().rightCols(3));
  };
  const Eigen::MatrixXd near = spread_at(Vec3::Zero());
  CHECK((spread_at(far) - near).norm() < 0.01 * near.norm());
}

TEST_CASE("a lone particle falls freely, and is removed when it leaves the domain") {
  const std::string name = GENERATE("sharp", "csf");
  Model model;
  model.surface_tension = 1;
  model.gravity = [](double) { return Vec3(0, 0, -0.01); };
  model.domain.min.z() = -3;
  Bench bench(name, model, {Vec3::Zero()});
  bench.advance(5);
  CHECK((bench.particles.velocity[0] - bench.state.time * model.gravity(0)).norm() < 1e-7);
  for (int step = 0; step < 200 && bench.particles.liquid_count() > 0; ++step) bench.advance(1);
  CHECK(bench.state.removed == 1);
}

TEST_CASE("a velocity that is not finite ends the step with an error") {
  Bench bench(GENERATE("sharp", "csf"), on_floor(60), hemisphere_points(3));
  bench.particles.velocity.set(2, Vec3(NAN, 0, 0));
  REQUIRE_THROWS_AS(bench.scheme->step(0.1), SolverError);
}
