#include <numeric>

#include "isph/core/errors.hpp"
#include "isph/space/body_labels.hpp"
#include "mpi/on_ranks.hpp"
#include "support/clouds.hpp"

using namespace isph;

namespace {

/// Points that every rank knows, of which each owns a share. A particle's id is its place among them.
struct SharedCloud {
  /// They all start on the last rank. Those below `floor` are solid.
  SharedCloud(std::vector<Vec3> all, const Domain& box, double floor = -HUGE_VAL)
      : points(std::move(all)), domain(box) {
    const auto solids =
        std::stable_partition(points.begin(), points.end(), [&](const Vec3& x) { return x.z() > floor; });
    liquid_total = static_cast<int>(solids - points.begin());
    if (ranks::rank() < ranks::count() - 1) return;
    particles.add_liquid(liquid_total);
    particles.add_solids(static_cast<int>(points.end() - solids));
    for (int a = 0; a < particles.owned_count(); ++a) {
      particles.position.set(a, points[a]);
      particles.id[a] = a;
      label[a] = 7 * a;
    }
  }

  void move(const std::function<Vec3(const Vec3&)>& travel) {
    for (int i = 0; i < liquid_total; ++i) points[i] += travel(points[i]);
    for (int a = 0; a < particles.liquid_count(); ++a)
      particles.position.set(a, particles.position[a] + travel(particles.position[a]));
  }

  static Vec3 arrow_of(std::int64_t id) { return {1.0 * (id % 3), 1.0 * (id % 5), -1.0 * (id % 2)}; }

  /// The sum of f (r + arrow) over all points and their images.
  [[nodiscard]] Vec3 exact_sum(const Vec3& center, int seen) const {
    Vec3 sum = Vec3::Zero();
    const auto add = [&](const auto& self, Vec3 point, Vec3 image_arrow, int axis) -> void {
      if (axis == 3) {
        if ((point - center).norm() > 1e-9)
          sum += Kernel{3}.slope((point - center).norm()) * (point - center + image_arrow);
      } else if (domain.periodic[axis]) {
        const double period = domain.max[axis] - domain.min[axis];
        point[axis] -= period * std::floor((point[axis] - center[axis] + 3) / period);
        for (; point[axis] < center[axis] + 3; point[axis] += period)
          self(self, point, image_arrow, axis + 1);
      } else if (std::abs(point[axis] - center[axis]) < 3) {
        self(self, point, image_arrow, axis + 1);
        if (!domain.mirror[axis]) return;
        point[axis] = 2 * domain.min[axis] - point[axis];
        image_arrow[axis] *= -1;
        self(self, point, image_arrow, axis + 1);
      }
    };
    for (int b = 0; b < seen; ++b) add(add, points[b], arrow_of(b), 0);
    return sum;
  }

  void check_against_all_pairs() {
    std::vector<int> copies(points.size());
    for (int a = 0; a < particles.owned_count(); ++a) {
      ++copies[particles.id[a]];
      arrow.set(a, arrow_of(particles.id[a]));
    }
    ranks::sum_each(std::span(copies));
    CHECK(std::ranges::count(copies, 1) == std::ssize(points));
    CHECK(neighbors.halo().liquid_total() == liquid_total);
    neighbors.halo().refresh(particles.id, arrow, label);
    int wrong = 0;
    for (const auto batches : {neighbors.liquid_batches(), neighbors.solid_batches()}) {
      for (const Neighbors::Batch& batch : batches) {
        for (const Neighbors::Block& block : batch.blocks) {
          for (int a = block.first; a < block.first + block.count; ++a) {
            const int seen = a < particles.liquid_count() ? static_cast<int>(points.size()) : liquid_total;
            Vec3 missing = exact_sum(particles.position[a], seen);
            for (int entry = block.neighbors.begin; entry < block.neighbors.end; ++entry) {
              const int b = batch.neighbors[entry];
              const double f = neighbors.weight_unit() * batch.weights_of(entry)[a - block.first];
              missing -= f * (particles.position[b] - particles.position[a] + arrow[b]);
              wrong += label[b] != 7 * particles.id[b] ||
                       (particles.id[b] < liquid_total) != (entry < block.neighbors.solids);
            }
            wrong += missing.norm() > 100 * neighbors.weight_unit();  // the rounding of a hundred weights
          }
        }
      }
    }
    CHECK(wrong == 0);
  }

  std::vector<Vec3> points;
  Domain domain;
  int liquid_total = 0;
  Particles particles;
  Declared<Field<std::int32_t>> label{particles, {"label", Lifetime::persistent}};
  Declared<Vectors> arrow{particles, {"arrow"}};
  Neighbors neighbors{particles, domain, Kernel{3}};
};

std::vector<Vec3> points_within(const Vec3& min, const Vec3& max, double jitter = 0.3) {
  return lattice_points(
      12, [&](const Vec3& x) { return Bounds(min, max).contains(x); }, jitter);
}

}  // namespace

TEST_CASE_METHOD(OnRanks, "the lists hold all pairs while particles cross between ranks") {
  const Domain domain = GENERATE(
      Domain{}, Domain{.min = Vec3(-8, 0, -9), .max = Vec3(8, 2, 9), .periodic = {true, true, false}},
      Domain{.min = Vec3(-8, 0, -9),
             .max = Vec3(8, 9, 9),
             .periodic = {true, false, false},
             .mirror = {false, true, false}});
  SharedCloud cloud(points_within(Vec3(-8, 0, -5), Vec3(8, domain.periodic[1] ? 2 : 4, 5)), domain, -3);
  for (const double travel : {0.0, 0.1, 1.3, 0.05, 7.0}) {
    INFO(travel);
    cloud.move([&](const Vec3& x) { return Vec3(travel * (1 + x.z() / 20), 0, 0); });
    CHECK(cloud.neighbors.update() == 0);
    cloud.check_against_all_pairs();
  }
}

TEST_CASE_METHOD(OnRanks, "ranks may be left with nothing") {
  const int count = GENERATE(0, 1, 2, 3, 9);
  std::vector<Vec3> row;
  row.reserve(count);
  for (int i = 0; i < count; ++i) row.emplace_back(0, i / 3, i % 3);
  SharedCloud cloud(row, {.max = Vec3::Constant(50)});
  cloud.neighbors.update();
  cloud.check_against_all_pairs();
  BodyLabels bodies;
  bodies.label(cloud.neighbors);
  CHECK(bodies.count() == std::min(count, 1));

  cloud.move([](const Vec3&) { return Vec3(60, 0, 0); });
  CHECK(cloud.neighbors.update() == count);
  CHECK(cloud.neighbors.halo().liquid_total() == 0);
  bodies.label(cloud.neighbors);
  CHECK(bodies.count() == 0);
}

TEST_CASE_METHOD(OnRanks, "the load follows a drop that travels") {
  SharedCloud cloud(ball_points(10, 0.3), {});
  const double fair = 1.0 * cloud.liquid_total / ranks::count();
  for (int step = 0; step < 12; ++step) {
    cloud.neighbors.update();
    CHECK(cloud.particles.liquid_count() <= 1.05 * fair + 32);
    cloud.move([&](const Vec3&) { return Vec3(0.2 * step, 0.1 * step, -0.3); });
  }
}

TEST_CASE_METHOD(OnRanks, "a position that is lost on one rank is an error on all") {
  SharedCloud cloud(ball_points(4, 0.3), {});
  cloud.neighbors.update();
  const double place = GENERATE(NAN, 1e7);
  if (ranks::rank() == 1) cloud.particles.position.set(0, Vec3(place, 0, 0));
  CHECK_THROWS_AS(cloud.neighbors.update(), SolverError);
}

TEST_CASE_METHOD(OnRanks, "restoring returns each particle to its rank and place") {
  SharedCloud run(ball_points(6, 0.3), {}, -4);
  for (const double travel : {0.0, 0.16, 0.1}) {
    run.move([&](const Vec3&) { return Vec3(travel, 0, 0); });
    run.neighbors.update();
  }
  // The first rank reads back everything.
  SharedCloud resumed({}, {});
  resumed.particles.partition = run.particles.partition;
  const int liquid = run.particles.liquid_count();
  const int solids = run.particles.owned_count() - liquid;
  const auto on_first = [](int count) { return ranks::sum(count) * static_cast<int>(ranks::is_first()); };
  resumed.particles.add_liquid(on_first(liquid));
  resumed.particles.add_solids(on_first(solids));
  resumed.particles.for_each_field([&]<class FieldType>(const FieldInfo& info, FieldType& to) {
    for (int axis = 0; axis < FieldType::components; ++axis) {
      const auto* values = run.particles.field_named<FieldType>(info.name).component(axis).data();
      auto* next = std::ranges::copy(ranks::gather_to_first(std::vector(values, values + liquid)),
                                     to.component(axis).data())
                       .out;
      std::ranges::copy(ranks::gather_to_first(std::vector(values + liquid, values + liquid + solids)), next);
    }
  });
  resumed.neighbors.restore([] {});
  CHECK_FALSE(resumed.neighbors.stale());
  resumed.neighbors.update();

  const auto everything_in = [](const Particles& particles) {
    std::vector<Vec3> positions(particles.total_count());
    for (int a = 0; a < particles.total_count(); ++a) positions[a] = particles.position[a];
    return positions;
  };
  CHECK((everything_in(resumed.particles) == everything_in(run.particles)));
}

TEST_CASE_METHOD(OnRanks, "bodies are joined across ranks and numbered by least id") {
  // Two bars that are one only through a periodic face, two prongs with a far base, and a speck.
  std::vector<Vec3> points;
  std::vector<int> expected;
  const auto add = [&](int body, const Vec3& min, const Vec3& max) {
    for (const Vec3& point : points_within(min, max, 0.1)) {
      points.push_back(point);
      expected.push_back(body);
    }
  };
  add(0, Vec3(3, 0, 6), Vec3(12, 2, 8));
  add(1, Vec3(-10, 0, 0), Vec3(9, 2, 2));
  add(2, Vec3(0, 0, 11), Vec3(1, 1, 12));
  add(1, Vec3(-10, 0, -5), Vec3(9, 2, -3));
  add(0, Vec3(-12, 0, 6), Vec3(-3, 2, 8));
  add(1, Vec3(7, 0, -3), Vec3(9, 2, 0));
  SharedCloud cloud(
      points, {.min = Vec3::Constant(-12), .max = Vec3::Constant(12), .periodic = {true, false, false}});
  cloud.neighbors.update();
  BodyLabels bodies;
  bodies.label(cloud.neighbors);
  int wrong = 0;
  for (int a = 0; a < cloud.particles.liquid_count(); ++a)
    wrong += bodies[a] != expected[cloud.particles.id[a]];
  CHECK(wrong == 0);
  std::vector<int> sizes;
  bodies.sum(sizes, 0, [](int) { return 1; });
  CHECK(sizes == std::vector{72, 164, 1});
}
