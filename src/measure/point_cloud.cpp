#include "isph/measure/point_cloud.hpp"

#include <nanoflann.hpp>

#include "measure/images.hpp"

namespace isph {

/// The points in the form that nanoflann reads.
struct ImagedPoints {
  std::vector<PointCloud::Neighbor> entries;  // offsets are from the origin

  [[nodiscard]] std::size_t kdtree_get_point_count() const { return entries.size(); }
  [[nodiscard]] double kdtree_get_pt(std::size_t i, std::size_t axis) const {
    return entries[i].offset[static_cast<int>(axis)];
  }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

namespace {

ImagedPoints with_images(const std::vector<Vec3>& points, const Domain& domain, double reach) {
  ImagedPoints imaged;
  imaged.entries.reserve(points.size());
  for (int i = 0; i < std::ssize(points); ++i) {
    for_each_image(domain, points[i], reach, [&](const Vec3& image, const Vec3& flip) {
      imaged.entries.push_back({i, image, {flip}});
      if (!domain.is_axisymmetric()) return;
      for_each_turn(image.head<2>().norm(), reach, [&](double cosine, double sine) {
        imaged.entries.push_back({i, Turn{Vec3::Ones(), cosine, sine} * image, {flip, cosine, sine}});
      });
    });
  }
  return imaged;
}

/// A result set of our own, because the type of nanoflann's differs between its versions.
struct NeighborCollector {
  using DistanceType = double;

  const ImagedPoints& points;
  const Vec3& center;
  double squared_radius;
  std::vector<PointCloud::Neighbor>& found;

  // NOLINTBEGIN(readability-identifier-naming): names that nanoflann calls
  [[nodiscard]] double worstDist() const { return squared_radius; }
  bool addPoint(double /*squared_distance*/, std::size_t i) {
    found.emplace_back(points.entries[i]).offset -= center;
    return true;
  }
  // NOLINTEND(readability-identifier-naming)
  [[nodiscard]] static bool full() { return true; }
  static void sort() {}
};

}  // namespace

struct PointCloud::Tree {
  explicit Tree(ImagedPoints imaged) : points(std::move(imaged)), index(3, points, {24}) {}

  ImagedPoints points;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, ImagedPoints>, ImagedPoints, 3>
      index;
};

PointCloud::PointCloud(const std::vector<Vec3>& points, const Domain& domain, double reach)
    : tree_(std::make_unique<Tree>(with_images(points, domain, reach))) {}

PointCloud::~PointCloud() = default;

void PointCloud::find(const Vec3& center, double radius, std::vector<Neighbor>& found) const {
  found.clear();
  NeighborCollector collector{tree_->points, center, radius * radius, found};
  tree_->index.findNeighbors(collector, center.data(), {});
}

}  // namespace isph
