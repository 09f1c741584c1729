#include "isph/space/neighbors.hpp"

#include "isph/core/errors.hpp"
#include "isph/space/body_labels.hpp"
#include "support/clouds.hpp"
#include "support/instruction_sets.hpp"

using namespace isph;

namespace {

/// A point and all of its images that could be within `reach` of the domain.
std::vector<Vec3> all_images(const Vec3& point, const Domain& domain, double reach) {
  std::vector<Vec3> images{point};
  for (int axis = 0; axis < 3; ++axis) {
    for (Vec3 image : std::vector(images)) {
      const double x = image[axis];
      const double period = domain.max[axis] - domain.min[axis];
      if (domain.mirror[axis]) {
        image[axis] = 2 * domain.min[axis] - x;
        images.push_back(image);
      }
      for (int turn = 1; domain.periodic[axis] && (turn - 2) * period < reach; ++turn) {
        for (const int sign : {-1, 1}) {
          image[axis] = x + sign * turn * period;
          images.push_back(image);
        }
      }
    }
  }
  return images;
}

/// Compares, for each particle, the weights and offsets in its list with those of all pairs.
void require_all_pairs(const Neighbors& neighbors) {
  const Particles& particles = neighbors.particles();
  const Kernel& kernel = neighbors.kernel();
  std::vector<std::vector<Vec3>> images;
  images.reserve(particles.owned_count());
  for (int b = 0; b < particles.owned_count(); ++b) {
    images.push_back(all_images(particles.position[b], neighbors.halo().domain(), kernel.support));
  }
  double worst = 0;
  int covered = 0;
  for (const auto batches : {neighbors.liquid_batches(), neighbors.solid_batches()}) {
    for (const Neighbors::Batch& batch : batches) {
      for (const Neighbors::Block& block : batch.blocks) {
        for (int lane = 0; lane < block.count; ++lane, ++covered) {
          const int a = block.first + lane;
          // By source particle: the sum of f r, and of f.
          std::vector<Eigen::Vector4d> missing(particles.owned_count(), Eigen::Vector4d::Zero());
          const int seen = a < particles.liquid_count() ? particles.owned_count() : particles.liquid_count();
          for (int b = 0; b < seen; ++b) {
            for (const Vec3& image : images[b]) {
              const Vec3 r = image - particles.position[a];
              if (!r.isZero() && r.norm() < kernel.support)
                missing[b] += kernel.slope(r.norm()) * r.homogeneous();
            }
          }
          for (int entry = block.neighbors.begin; entry < block.neighbors.end; ++entry) {
            const int b = batch.neighbors[entry];
            const int source = neighbors.halo().source(b);
            if ((source < particles.liquid_count()) != (entry < block.neighbors.solids)) FAIL("wrong kind");
            const double f = neighbors.weight_unit() * batch.weights_of(entry)[lane];
            missing[source] -= f * Vec3(particles.position[b] - particles.position[a]).homogeneous();
          }
          for (const Eigen::Vector4d& error : missing) worst = std::max(worst, error.cwiseAbs().maxCoeff());
        }
      }
    }
  }
  REQUIRE(covered == particles.owned_count());
  // Half a level for each of up to nine images, times the longest offset.
  REQUIRE(worst < 5 * kernel.support * neighbors.weight_unit());
}

Domain thin_periodic_box() {
  return {.min = Vec3(-6, 0, 0), .max = Vec3(6, 2, 3), .periodic = {false, true, true}};
}

std::vector<Vec3> points_in(const Domain& domain) {
  return lattice_points(
      6, [&](const Vec3& x) { return Bounds(domain.min, domain.max).contains(x); }, 0.4);
}

}  // namespace

TEST_CASE("lists hold every pair, with its weight") {
  for_each_instruction_set([] {
    const Domain mirrored{.min = Vec3(0, 0, 0),
                          .max = Vec3(6, 5, 4),
                          .periodic = {false, false, true},
                          .mirror = {true, true, false}};
    for (const Domain& domain : {thin_periodic_box(), mirrored}) {
      Particles particles;
      Neighbors neighbors(particles, domain, Kernel{3});
      add_liquid_at(particles, points_in(domain));
      neighbors.update();
      require_all_pairs(neighbors);
    }
  });
}

TEST_CASE("solids list only liquid, and come last in the liquid's lists") {
  Particles particles;
  Neighbors neighbors(particles, {}, Kernel{4});
  add_liquid_at(particles, ball_points(3, 0.3));
  const auto floor = lattice_points(5, [](const Vec3& x) { return x.z() < -3; });
  int a = particles.add_solids(static_cast<int>(floor.size()));
  for (const Vec3& point : floor) particles.position.set(a++, point);
  neighbors.update();
  require_all_pairs(neighbors);
}

TEST_CASE("strays are not confused with neighbours where the coordinates wrap") {
  Particles particles;
  Neighbors neighbors(particles, {}, Kernel{3});
  std::vector<Vec3> points = ball_points(3, 0.3);
  for (int i = 1; i < 20; ++i) points.emplace_back(0.1 * i, 0.2, 256.0 * i * i);
  for (const Vec3& point : ball_points(2, 0.3)) points.emplace_back(point + Vec3(-256000, 512, 0));
  add_liquid_at(particles, points);
  neighbors.update();
  require_all_pairs(neighbors);

  particles.position.set(0, Vec3(2 * Columns::max_extent, 0, 0));
  REQUIRE_THROWS_WITH(neighbors.update(), ContainsSubstring("give a domain"));
  particles.position.set(0, Vec3(NAN, 0, 0));
  REQUIRE_THROWS_AS(neighbors.update(), SolverError);
}

TEST_CASE("lists stay whole while they are reused, and particles keep their fields when sorted") {
  Particles particles;
  Neighbors neighbors(particles, thin_periodic_box(), Kernel{3});
  add_liquid_at(particles, points_in(thin_periodic_box()));
  for (int a = 0; a < particles.liquid_count(); ++a) {
    particles.velocity.set(a, 0.03 * Vec3(0, std::sin(a), std::cos(3 * a)));
    particles.pressure[a] = static_cast<float>(a);
  }
  int sorts = 0;
  constexpr int steps = 16;
  for (int step = 0; step < steps; ++step) {
    sorts += neighbors.stale() ? 1 : 0;
    REQUIRE(neighbors.update() == 0);
    require_all_pairs(neighbors);
    for (int a = 0; a < particles.liquid_count(); ++a) {
      REQUIRE(particles.pressure[a] == static_cast<float>(particles.id[a]));
      particles.position.set(a, particles.position[a] + particles.velocity[a]);
    }
  }
  CHECK(sorts > 1);
  CHECK(sorts < steps / 2);
}

TEST_CASE("liquid leaves through an open face and is turned back by a mirror") {
  Particles particles;
  Neighbors neighbors(
      particles, {.min = Vec3::Zero(), .max = Vec3::Constant(9), .mirror = {true, false, false}}, Kernel{3});
  add_liquid_at(particles, {Vec3(-0.2, 4, 4), Vec3(4, -0.1, 4), Vec3(9.1, 4, 4)});
  particles.velocity.set(0, Vec3(-1, 2, 0));
  REQUIRE(neighbors.update() == 2);
  REQUIRE(particles.liquid_count() == 1);
  CHECK(particles.position[0] == Vec3(0.2, 4, 4));
  REQUIRE(particles.total_count() == 2);
  neighbors.halo().refresh(particles.velocity);
  CHECK(particles.velocity[0] == Vec3(1, 2, 0));
  CHECK(particles.velocity[1] == Vec3(-1, 2, 0));
}

TEST_CASE("the parallel sort agrees with the serial one") {
  std::mt19937_64 engine(3);
  std::vector<SortEntry> entries(5000);
  for (int i = 0; i < std::ssize(entries); ++i) entries[i] = {engine() % 300, i};
  std::vector<SortEntry> expected = entries;
  std::sort(expected.begin(), expected.end());
  for (const int threads : {1, 3}) {
    const auto sorted = with_threads(threads, [&] {
      std::vector<SortEntry> copy = entries;
      std::vector<SortEntry> scratch;
      sort_entries(copy, scratch);
      return copy;
    });
    CHECK((sorted == expected));
  }
}

TEST_CASE("bodies are those of a flood fill, numbered by least id") {
  const Domain domain{.min = Vec3::Constant(-8), .max = Vec3::Constant(8), .periodic = {true, false, false}};
  std::mt19937 engine(5);
  const auto points = lattice_points(
      8, [&](const Vec3&) { return engine() % 10 == 0; }, 0.45);
  const int count = static_cast<int>(points.size());
  std::vector<int> expected(count, -1);
  int found = 0;
  for (int seed = 0; seed < count; ++seed) {
    if (expected[seed] >= 0) continue;
    expected[seed] = found++;
    for (std::vector<int> open{seed}; !open.empty();) {
      const int a = open.back();
      open.pop_back();
      for (int b = 0; b < count; ++b) {
        Vec3 r = points[b] - points[a];
        r.x() = std::remainder(r.x(), 16);
        if (expected[b] >= 0 || r.norm() > BodyLabels::packed_link_distance) continue;
        expected[b] = expected[seed];
        open.push_back(b);
      }
    }
  }
  REQUIRE(found > 10);
  REQUIRE(found < count / 2);

  Particles particles;
  Neighbors neighbors(particles, domain, Kernel{3});
  add_liquid_at(particles, points);
  neighbors.update();
  BodyLabels bodies;
  bodies.label(neighbors);
  REQUIRE(bodies.count() == found);
  for (int a = 0; a < count; ++a) REQUIRE(bodies[a] == expected[particles.id[a]]);
  std::vector<int> sizes;
  bodies.sum(sizes, 0, [](int) { return 1; });
  for (int body = 0; body < found; ++body) CHECK(sizes[body] == std::ranges::count(expected, body));
}
