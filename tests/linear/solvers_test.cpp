#include <Eigen/Cholesky>

#include "isph/core/errors.hpp"
#include "isph/linear/multigrid.hpp"
#include "isph/linear/poisson.hpp"
#include "support/clouds.hpp"
#include "support/instruction_sets.hpp"

using namespace isph;

namespace {

/// The pressure equation of a ball that is held at zero on its surface.
struct BallProblem {
  explicit BallProblem(double radius) {
    add_liquid_at(particles, ball_points(radius, 0.2));
    neighbors.update();
    for (int a = 0; a < count(); ++a) {
      const Vec3 x = particles.position[a];
      anchor[a] = x.norm() > radius - 1 ? 1.6F : 0;
      inverse_diagonal[a] = 1 / (4 + anchor[a]);
      source[a] = static_cast<float>(1 + x.x() / radius + 0.3 * std::sin(7 * x.y()));
    }
  }

  [[nodiscard]] int count() const { return particles.liquid_count(); }
  [[nodiscard]] Eigen::VectorXd values(const Scalars& field) const {
    return Eigen::Map<const Eigen::VectorXf>(field.data(), count()).cast<double>();
  }
  [[nodiscard]] Eigen::MatrixXd dense() const {
    Eigen::MatrixXd all = values(anchor).asDiagonal();
    for (int a = 0; a < count(); ++a) {
      for (int b = 0; b < count(); ++b) {
        const double coupling = 2 * Kernel{3}.slope((particles.position[a] - particles.position[b]).norm());
        all(a, a) += coupling;
        all(a, b) -= coupling;
      }
    }
    return all;
  }
  std::int64_t solve_with_multigrid(const Tolerance& tolerance) {
    Multigrid multigrid;
    multigrid.update(particles, anchor);
    LinearSystem<Scalars> system = matrix.system(source);
    system.add_correction = [&](const Scalars& residual, Scalars& z) {
      return multigrid.add_correction(residual, z);
    };
    solver.conjugate_gradient(system, particles.pressure, tolerance);
    return solver.iterations();
  }

  Particles particles;
  Declared<Scalars> anchor{particles, {"anchor"}};
  Declared<Scalars> inverse_diagonal{particles, {"inverse_diagonal"}};
  Declared<Scalars> source{particles, {"source"}};
  Neighbors neighbors{particles, {}, Kernel{3}};
  PoissonMatrix matrix{neighbors, anchor, inverse_diagonal};
  KrylovSolver<Scalars> solver{"pressure"};
};

}  // namespace

TEST_CASE("each solver finds the solution of the dense matrix") {
  const BallProblem reference(4);
  const Eigen::VectorXd exact = reference.dense().llt().solve(reference.values(reference.source));
  for_each_instruction_set([&] {
    for (const std::string_view method : {"conjugate gradient", "multigrid", "bicgstab"}) {
      INFO(method);
      BallProblem ball(4);
      const Tolerance tight{.relative = 1e-5};
      if (method == "multigrid") {
        ball.solve_with_multigrid(tight);
      } else if (method == "bicgstab") {
        ball.solver.bicgstab(ball.matrix.system(ball.source), ball.particles.pressure, tight);
      } else {
        ball.solver.conjugate_gradient(ball.matrix.system(ball.source), ball.particles.pressure, tight);
      }
      CHECK((ball.values(ball.particles.pressure) - exact).norm() < 1e-4 * exact.norm());
    }
  });
}

TEST_CASE("a solve never fails silently") {
  const auto solve = GENERATE(&KrylovSolver<Scalars>::conjugate_gradient, &KrylovSolver<Scalars>::bicgstab);
  BallProblem ball(2);
  const auto run = [&] {
    (ball.solver.*solve)(ball.matrix.system(ball.source), ball.particles.pressure, {.relative = 1e-4});
  };
  SECTION("no source needs no iteration") {
    std::fill_n(ball.source.data(), ball.count(), 0.0F);
    run();
    CHECK(ball.solver.iterations() == 0);
  }
  SECTION("a source that is not a number") {
    ball.source[3] = NAN;
    REQUIRE_THROWS_WITH(run(), ContainsSubstring("pressure equation is no longer finite"));
  }
  SECTION("a closed body with a net source") {
    std::fill_n(ball.anchor.data(), ball.count(), 0.0F);
    REQUIRE_THROWS_AS(run(), SolverError);
  }
}

TEST_CASE("multigrid keeps the iterations from growing with the body, whatever the threads", "[slow]") {
  const Tolerance tolerance{.reduction = 1e-2};
  const std::int64_t small = BallProblem(10).solve_with_multigrid(tolerance);
  const auto solve_large = [&] {
    BallProblem ball(32);
    const std::int64_t iterations = ball.solve_with_multigrid(tolerance);
    return std::pair(iterations, ball.values(ball.particles.pressure));
  };
  const auto [large, solution] = with_threads(1, solve_large);
  BallProblem plain(32);
  plain.solver.conjugate_gradient(plain.matrix.system(plain.source), plain.particles.pressure, tolerance);
  CHECK(2 * large < 3 * small);
  CHECK(large < plain.solver.iterations());
  CHECK((with_threads(3, solve_large).second == solution));
}

TEST_CASE("multigrid is the same whenever between two sorts it is made, as it is on resuming") {
  BallProblem ball(8);
  const auto correction = [&] {
    Multigrid multigrid;
    multigrid.update(ball.particles, ball.anchor);
    std::fill_n(ball.particles.pressure.data(), ball.count(), 0.0F);
    multigrid.add_correction(ball.source, ball.particles.pressure);
    return ball.values(ball.particles.pressure);
  };
  const Eigen::VectorXd at_sort = correction();
  for (int a = 0; a < ball.count(); ++a) ball.particles.position.set(a, 1.015 * ball.particles.position[a]);
  REQUIRE_FALSE(ball.neighbors.stale());
  CHECK((correction() == at_sort));
}
