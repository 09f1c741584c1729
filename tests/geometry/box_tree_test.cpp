#include "isph/geometry/box_tree.hpp"

#include <algorithm>
#include <random>

#include "support/catch.hpp"

namespace isph {

TEST_CASE("a tree of boxes finds those that a search of all does") {
  std::mt19937 random(7);
  const auto point_within = [&](double size) {
    return Vec3::NullaryExpr([&] { return std::uniform_real_distribution(-size, size)(random); }).eval();
  };
  std::vector<Bounds> boxes(GENERATE(0, 1, 200));
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    const Vec3 corner = point_within(10);
    boxes[i] = Bounds(corner, corner + point_within(2).cwiseAbs());
    if (i % 7 == 3) boxes[i].min()[static_cast<int>(i % 3)] = -HUGE_VAL;
    if (i % 14 == 3) boxes[i].max()[static_cast<int>(i % 3)] = HUGE_VAL;
  }
  const BoxTree tree(boxes);
  for (int trial = 0; trial < 200; ++trial) {
    const Vec3 point = point_within(12);
    const Bounds round_point(Vec3(point.array() - 1.5), Vec3(point.array() + 1.5));
    std::vector<int> expected;
    for (int i = 0; i < std::ssize(boxes); ++i) {
      if (boxes[i].intersects(round_point)) expected.push_back(i);
    }
    std::vector<int> found;
    tree.for_each_near(point, 1.5, [&](int place) { found.push_back(place); });
    std::ranges::sort(found);
    REQUIRE(found == expected);
  }
}

}  // namespace isph
