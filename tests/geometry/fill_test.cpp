#include "isph/geometry/fill.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/random_points.hpp"
#include "isph/core/errors.hpp"
#include "isph/geometry/cap.hpp"
#include "isph/geometry/shapes.hpp"
#include "support/catch.hpp"

using namespace isph;

namespace {

FillPlan plan_of(const ShapePtr& shape, std::optional<double> volume = std::nullopt) {
  FillPlan plan;
  plan.fills = {{"drop", shape, volume}};
  return plan;
}

ShapePtr level_floor() { return make_plane({0, 0, 0}, {0, 0, 1}); }

Vec3 centroid_of(const std::vector<Site>& sites) {
  Vec3 sum = Vec3::Zero();
  for (const Site& site : sites) sum += site.position;
  return sum / sites.size();
}

/// Tests every cell of the cube from -reach to reach, in the order of the ids.
std::vector<Site> fill_by_trying_all(const FillPlan& plan, int reach) {
  std::vector<Site> sites;
  const int side = 2 * reach;
  for (int cell = 0; cell < side * side * side; ++cell) {
    const Eigen::Array3i index(cell % side, cell / side % side, cell / side / side);
    const Vec3 center = index.cast<double>() + 0.5 - reach;
    if (plan.walls.front()->distance(center) < 0) continue;
    for (int fill = 0; fill < std::ssize(plan.fills); ++fill) {
      if (plan.fills[fill].shape->distance(center) >= 0) continue;
      sites.push_back({center, cell, fill});
      break;
    }
  }
  return sites;
}

}  // namespace

TEST_CASE("the paper's drops have the paper's particle counts") {
  FillPlan plan = plan_of(make_sphere({0, 0, 0}, 1e-3));
  plan.spacing = 1e-4;
  CHECK(fill_lattice(plan).size() == 4224);
  plan.spacing = 5e-5;
  plan.walls = {level_floor()};
  CHECK(fill_lattice(plan).size() == 16776);
}

TEST_CASE("overlapping fills and a wall give what trying every cell gives") {
  const std::vector<Vec3> at = random_points(30, 4);
  for (std::size_t i = 0; i < at.size(); i += 6) {
    FillPlan plan;
    plan.fills = {{"a", make_ellipsoid(at[i], {9, 5, 3})},
                  {"b", rotated(make_box({-6, -2, -3}, {6, 2, 3}), at[i + 1], 1, at[i + 2] / 2)},
                  {"c", make_difference({make_sphere(at[i + 3], 8), make_sphere(at[i + 4], 7)})}};
    plan.walls = {make_cylinder(at[i + 5], -at[i + 5], 2)};
    const std::vector<Site> sites = fill_lattice(plan);
    const std::vector<Site> expected = fill_by_trying_all(plan, 14);
    REQUIRE(sites.size() == expected.size());
    CHECK(estimate_particle_count(plan) == sites.size());
    for (std::size_t site = 0; site < sites.size(); ++site) {
      REQUIRE(sites[site].position == expected[site].position);
      REQUIRE(sites[site].fill == expected[site].fill);
      REQUIRE(sites[site].id > (site == 0 ? -1 : sites[site - 1].id));
    }
  }
}

TEST_CASE("a box whose faces run through cell centres still holds its volume") {
  FillPlan plan = plan_of(make_box({0.05, 0.15, -0.35}, {1.05, 0.75, 0.35}));
  plan.spacing = 0.1;
  CHECK(fill_lattice(plan).size() == 10 * 6 * 7);
}

TEST_CASE("the lattice starts at the domain's corner only along periodic and mirrored axes") {
  FillPlan plan = plan_of(level_floor());
  plan.domain = {{0.2, 0.3, -3.3}, {2.2, 4.3, 9}, {true, false, false}, {false, true, false}};
  const std::vector<Site> sites = fill_lattice(plan);
  REQUIRE(sites.size() == 2 * 4 * 3);
  CHECK((sites.front().position - Vec3(0.7, 0.8, -2.5)).norm() < 1e-12);
}

TEST_CASE("a fill with a volume holds it to one particle and keeps its centre") {
  const double radius = GENERATE(0.1, 9.0, 1000.0);
  const double volume = GENERATE(1000.4, 5003.0);
  const FillPlan plan = plan_of(make_sphere({3, 0, 0}, radius), volume);
  const std::vector<Site> sites = fill_lattice(plan);
  CHECK(sites.size() == std::round(volume));
  CHECK(estimate_particle_count(plan) == sites.size());
  CHECK((centroid_of(sites) - Vec3(3, 0, 0)).norm() < 0.06);
}

TEST_CASE("a pool with a volume rises to its level") {
  FillPlan plan = plan_of(level_floor(), 1200);
  plan.domain = {{0, 0, -2}, {10, 10, 100}};
  const std::vector<Site> sites = fill_lattice(plan);
  CHECK(sites.size() == 1200);
  CHECK(sites.back().position.z() == 9.5);
  plan.fills.front().volume = 20000;
  CHECK_THROWS_WITH(fill_lattice(plan), ContainsSubstring("leave room for 10200"));
}

TEST_CASE("a bridge with a volume keeps its ends on the plates") {
  const double radius = GENERATE(4.0, 30.0);
  FillPlan plan = plan_of(make_cylinder({0, 0, 0}, {0, 0, 10}, radius), 3160);
  plan.walls = {level_floor(), make_plane({0, 0, 10}, {0, 0, -1})};
  // A disc of radius 10 has 316 cells.
  for (const Site& site : fill_lattice(plan)) REQUIRE(site.position.head<2>().norm() < 10);
}

TEST_CASE("a layer with a volume keeps its periodic width") {
  FillPlan plan = plan_of(make_box({0, 0, 0}, {4, 6, 20}), 240);
  plan.walls = {level_floor()};
  plan.domain = {{0, 0, -5}, {4, 6, 50}, {true, true, false}};
  CHECK(centroid_of(fill_lattice(plan)) == Vec3(2, 3, 5));
}

TEST_CASE("a cap has the centroid height of its angle") {
  const double angle = to_radians(GENERATE(30, 90, 150));
  const double volume = 20000;
  FillPlan plan = plan_of(make_cap({make_plane({0, 0, 0}, {0, 0, 1}), {0, 0, 0}, volume, angle}, {}), volume);
  plan.walls = {level_floor()};
  const double radius =
      std::cbrt(3 * volume / (pi * std::pow(1 - std::cos(angle), 2) * (2 + std::cos(angle))));
  const double height = radius * (1 - std::cos(angle));
  CHECK_THAT(pi * height * height * (radius - height / 3), WithinRel(volume, 1e-12));
  CHECK_THAT(centroid_of(fill_lattice(plan)).z(),
             WithinRel(height * (4 * radius - height) / (4 * (3 * radius - height)), 0.005));
}

TEST_CASE("two drops a million spacings apart cost no more than two drops") {
  FillPlan plan = plan_of(make_union({make_sphere({0, 0, 0}, 10), make_sphere({1e6, -1e6, 1e6}, 10)}));
  CHECK(fill_lattice(plan).size() == 2 * 4224);
  CHECK_THAT(estimate_particle_count(plan), WithinRel(2 * 4224.0, 0.03));
}

TEST_CASE("counts far beyond any memory are estimated") {
  CHECK_THAT(estimate_particle_count(plan_of(make_sphere({0, 0, 0}, 1e7))),
             WithinRel(4 * pi / 3 * 1e21, 0.01));
  const ShapePtr film = make_box({0, 0, 0}, {1e5, 1e5, 3});
  CHECK_THAT(estimate_particle_count(plan_of(film)), WithinRel(3e10, 0.03));
  CHECK_THAT(estimate_particle_count(plan_of(rotated(film, {1, 2, 0}, 1, {0, 0, 0}))), WithinRel(3e10, 0.03));
}

TEST_CASE("fills that cannot be laid are refused by name") {
  CHECK_THROWS_WITH(estimate_particle_count(plan_of(level_floor())), ContainsSubstring("'drop' has no end"));
  CHECK_THROWS_WITH(fill_lattice(plan_of(make_sphere({0, 0, 0}, 0.5))), ContainsSubstring("'drop' holds no"));
  CHECK_THROWS_AS(fill_lattice(plan_of(make_sphere({0, 0, 0}, 5), 0.1)), InputError);
  const ShapePtr nothing = make_intersection({make_sphere({0, 0, 0}, 5), make_sphere({20, 0, 0}, 5)});
  CHECK_THROWS_AS(fill_lattice(plan_of(nothing, 100)), InputError);
  CHECK_THROWS_AS(estimate_particle_count(plan_of(make_sphere({1e20, 0, 0}, 5))), InputError);
}

TEST_CASE("the shares of a plan are equal, and add up to its sites") {
  FillPlan plan;
  plan.fills = {{"drop", make_sphere({0, 0, 2}, 7), 900},
                {"overlapping", make_box({-2, -3, 0}, {12, 3, 4})},
                {"far", repeated(make_sphere({0, 5000, 3}, 2), {3, 1, 1}, {100, 0, 0})}};
  plan.walls = {level_floor()};
  const std::vector<Site> whole = fill_lattice(plan);
  CHECK(std::ranges::count(whole, 0, &Site::fill) == 900);
  for (const int parts : {2, 7}) {
    std::vector<Site> joined;
    for (int part = 0; part < parts; ++part) {
      const std::vector<Site> share = fill_lattice(plan, part, parts);
      CHECK_THAT(static_cast<double>(share.size()), WithinAbs(static_cast<double>(whole.size()) / parts, 1));
      CHECK(std::ranges::is_sorted(share, {}, &Site::id));
      joined.insert(joined.end(), share.begin(), share.end());
    }
    std::ranges::sort(joined, {}, &Site::id);
    CHECK(std::ranges::equal(joined, whole, [](const Site& a, const Site& b) {
      return a.id == b.id && a.fill == b.fill && a.position == b.position;
    }));
  }
}

TEST_CASE("a thousandth of four million sites can be laid alone", "[slow]") {
  const FillPlan plan = plan_of(make_sphere({0, 0, 0}, 100));
  CHECK_THAT(static_cast<double>(fill_lattice(plan, 517, 1000).size()), WithinRel(4 * pi / 3 * 1000, 1e-3));
}

TEST_CASE("a plan may have no fills") {
  CHECK(fill_lattice(FillPlan{}).empty());
  CHECK(estimate_particle_count(FillPlan{}) == 0);
}
