#include "isph/core/errors.hpp"
#include "isph/linear/multigrid.hpp"
#include "isph/linear/poisson.hpp"
#include "linear/sparse_rows.hpp"
#include "mpi/on_ranks.hpp"
#include "support/clouds.hpp"

using namespace isph;

namespace {

/// The pressure equation of a ball that is held at zero on its surface.
struct SharedBall {
  explicit SharedBall(double radius) {
    if (ranks::is_first()) add_liquid_at(particles, ball_points(radius, 0.2));
    neighbors.update();
    for (int a = 0; a < particles.liquid_count(); ++a) {
      const Vec3 x = particles.position[a];
      anchor[a] = x.norm() > radius - 1 ? 1.6F : 0;
      inverse_diagonal[a] = 1 / (4 + anchor[a]);
      source[a] = static_cast<float>(1 + x.x() / radius + 0.3 * std::sin(7 * x.y()));
    }
  }

  [[nodiscard]] Eigen::VectorXd by_id(const Scalars& field) const {
    Eigen::VectorXd all = Eigen::VectorXd::Zero(neighbors.halo().liquid_total());
    for (int a = 0; a < particles.liquid_count(); ++a) all[particles.id[a]] = field[a];
    ranks::sum_each(std::span(all.data(), all.size()));
    return all;
  }

  Particles particles;
  Declared<Scalars> anchor{particles, {"anchor"}};
  Declared<Scalars> inverse_diagonal{particles, {"inverse_diagonal"}};
  Declared<Scalars> source{particles, {"source"}};
  Neighbors neighbors{particles, {}, Kernel{3}};
  PoissonMatrix matrix{neighbors, anchor, inverse_diagonal};
  KrylovSolver<Scalars> solver{"pressure"};
};

Eigen::VectorXd ball_pressure(bool symmetric) {
  SharedBall ball(6);
  const auto solve =
      symmetric ? &KrylovSolver<Scalars>::conjugate_gradient : &KrylovSolver<Scalars>::bicgstab;
  (ball.solver.*solve)(ball.matrix.system(ball.source), ball.particles.pressure, {.relative = 1e-5});
  return ball.by_id(ball.particles.pressure);
}

/// Large enough for three levels, of which the finest is shared with neighbours and the last is not shared.
Eigen::VectorXd coarse_correction() {
  SharedBall ball(21);
  Multigrid multigrid;
  multigrid.update(ball.particles, ball.anchor);
  multigrid.add_correction(ball.source, ball.particles.pressure);
  return ball.by_id(ball.particles.pressure);
}

const Alone<Eigen::VectorXd> pressure_alone([] { return ball_pressure(true); });
const Alone<Eigen::VectorXd> correction_alone(coarse_correction);

}  // namespace

TEST_CASE_METHOD(OnRanks, "PETSc finds the solution of one rank") {
  const bool symmetric = GENERATE(true, false);
  CHECK((ball_pressure(symmetric) - pressure_alone.value).norm() < 1e-4 * pressure_alone.value.norm());
}

TEST_CASE_METHOD(OnRanks, "the multigrid cycle is that of one rank") {
  CHECK((coarse_correction() - correction_alone.value).norm() < 1e-5 * correction_alone.value.norm());
}

TEST_CASE_METHOD(OnRanks, "the assembled matrix is the matrix-free one") {
  SharedBall ball(5);
  const int count = ball.particles.liquid_count();
  const LinearSystem<Scalars> system = ball.matrix.system(ball.source);
  system.apply(ball.source, ball.particles.pressure);
  SparseRows rows;
  system.assemble(rows);
  const std::vector<float> all =
      ranks::gather_to_all(std::vector(ball.source.data(), ball.source.data() + count));
  double worst = 0;
  for (int a = 0; a < count; ++a) {
    double product = 0;
    for (auto entry = rows.starts[a]; entry < rows.starts[a + 1]; ++entry)
      product += rows.values[entry] * all[rows.columns[entry]];
    worst = std::max(worst, std::abs(product - ball.particles.pressure[a]));
  }
  CHECK(worst < 1e-5);
}

TEST_CASE_METHOD(OnRanks, "a failed solve is an error on all ranks") {
  const auto solve = GENERATE(&KrylovSolver<Scalars>::conjugate_gradient, &KrylovSolver<Scalars>::bicgstab);
  const bool closed = GENERATE(true, false);
  SharedBall ball(2.5);
  if (closed) std::fill_n(ball.anchor.data(), ball.particles.liquid_count(), 0.0F);  // with a net source
  if (!closed && ranks::rank() == 1) ball.source[0] = NAN;
  CHECK_THROWS_AS(
      (ball.solver.*solve)(ball.matrix.system(ball.source), ball.particles.pressure, {.relative = 1e-4}),
      SolverError);
}
