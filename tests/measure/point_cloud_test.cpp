#include "isph/measure/point_cloud.hpp"

#include <random>

#include "support/catch.hpp"

namespace isph {

TEST_CASE("a point cloud finds what a search over all images finds") {
  const Domain domain{
      .min = {1, 0, -2}, .max = {3, 9, 20}, .periodic = {true, true, false}, .mirror = {false, false, true}};
  std::mt19937 engine(3);
  std::uniform_real_distribution<double> share;
  std::vector<Vec3> points(150);
  for (Vec3& point : points) {
    for (int axis = 0; axis < 3; ++axis)
      point[axis] = std::lerp(domain.min[axis], domain.max[axis], share(engine));
  }
  constexpr double radius = 4.5;
  const PointCloud cloud(points, domain, radius);
  std::vector<PointCloud::Neighbor> found;
  for (const Vec3& center : points) {
    std::vector<double> expected(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      for (int image = 0; image < 9 * 3 * 2; ++image) {
        const Eigen::Array3i index(image % 9 - 4, image / 9 % 3 - 1, image / 27);
        Vec3 other = points[i] + Vec3(2 * index.x(), 9 * index.y(), 0);
        if (index.z() == 1) other.z() = -4 - other.z();
        if (const double distance = (other - center).norm(); distance < radius)
          expected[i] += 1 + distance - 2 * index.z();
      }
    }
    cloud.find(center, radius, found);
    for (const auto& neighbor : found)
      expected[neighbor.index] -= neighbor.offset.norm() + neighbor.turn.flip.z();
    REQUIRE(Eigen::Map<Eigen::ArrayXd>(expected.data(), 150).abs().maxCoeff() < 1e-9);
  }
}

}  // namespace isph
