// A shape known only by a yes-or-no test. Points of its surface are found once, on the lines of a grid. A
// query takes the nearest of them as a first guess, and bisects the test to find the surface itself.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <nanoflann.hpp>
#include <utility>

#include "geometry/axes.hpp"
#include "isph/core/errors.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

/// About a second of sampling.
constexpr double most_samples = 1 << 24;
/// In cells. Farther away the nearest sample is answer enough.
constexpr double refined_reach = 8;

struct SurfaceSamples {
  std::vector<Vec3> points;
  std::vector<Vec3> normals;

  // The names that nanoflann calls.
  [[nodiscard]] std::size_t kdtree_get_point_count() const { return points.size(); }
  [[nodiscard]] double kdtree_get_pt(std::size_t i, std::size_t axis) const {
    return points[i][static_cast<int>(axis)];
  }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

double affordable_cell(const Bounds& box, double resolution) {
  double cell = resolution;
  while ((box.sizes().array() / cell + 3).prod() > most_samples) cell *= 1.1;
  return cell;
}

class Implicit final : public Shape {
 public:
  Implicit(std::function<bool(const Vec3&)> inside, const Bounds& box, double resolution)
      : inside_(std::move(inside)),
        box_(box),
        cell_(affordable_cell(box, resolution)),
        samples_(sample_surface()),
        tree_(3, samples_) {
    tree_.buildIndex();
  }

  double distance(const Vec3& point) const override {
    return side_of(point) * (point - nearest(point).point).norm();
  }
  double distance_bound(const Vec3& point) const override {
    const double sampled = (point - samples_.points[nearest_sample(point)]).norm();
    return sampled > 3 * cell_ ? side_of(point) * (sampled - 2 * cell_) : distance(point);
  }
  Vec3 normal(const Vec3& point) const override {
    const Foot foot = nearest(point);
    if (foot.refined) return normal_at(foot.point, foot.normal).value_or(foot.normal);
    return point == foot.point ? foot.normal : Vec3(side_of(point) * (point - foot.point).normalized());
  }
  Bounds bounds() const override { return box_; }
  Eigen::Isometry3d frame() const override { return make_frame(Mat3::Identity(), box_.min()); }

 private:
  using Tree = nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, SurfaceSamples>,
                                                   SurfaceSamples, 3, std::uint32_t>;
  struct Foot {
    Vec3 point;
    Vec3 normal;
    bool refined;
  };

  bool contains(const Vec3& point) const { return box_.contains(point) && inside_(point); }
  double side_of(const Vec3& point) const { return contains(point) ? -1 : 1; }

  /// The surface between `middle` - `half` (inside) and `middle` + `half` (outside), if those are so.
  std::optional<Vec3> crossing(Vec3 middle, Vec3 half, int halvings) const {
    if (!contains(middle - half) || contains(middle + half)) return std::nullopt;
    for (int i = 0; i < halvings; ++i) {
      half /= 2;
      middle -= side_of(middle) * half;
    }
    return middle;
  }

  /// From four crossings round a surface point. Fails at an edge, or if `guess` is over 63 degrees off.
  std::optional<Vec3> normal_at(const Vec3& point, const Vec3& guess) const {
    const Mat3 steps = axes_with_z(guess) * (cell_ / 32);
    std::array<Vec3, 2> tangents;
    for (int axis = 0; axis < 2; ++axis) {
      const std::optional<Vec3> ahead = crossing(point + steps.col(axis), 2 * steps.col(2), 14);
      const std::optional<Vec3> behind = crossing(point - steps.col(axis), 2 * steps.col(2), 14);
      if (!ahead || !behind) return std::nullopt;
      tangents[axis] = *ahead - *behind;
    }
    return tangents[0].cross(tangents[1]).normalized();
  }

  void add_crossing(SurfaceSamples& samples, const Vec3& middle, const Vec3& outward) const {
    const std::optional<Vec3> point = crossing(middle, 0.5 * cell_ * outward, 24);
    if (!point) return;
    // Where this line grazes the surface, the lines along another axis cut it squarely.
    if (const std::optional<Vec3> found = normal_at(*point, outward)) {
      samples.points.push_back(*point);
      samples.normals.push_back(*found);
    }
  }

  SurfaceSamples sample_surface() const {
    const Eigen::Array3i counts = (box_.sizes().array() / cell_).ceil().cast<int>() + 3;
    // Off the round coordinates at which faces tend to lie.
    const Vec3 first = box_.min() - cell_ * tie_breaker();
    const std::array<int, 3> strides{1, counts[0], counts[0] * counts[1]};
    std::vector<bool> inside(counts.prod());
    SurfaceSamples samples;
    for (int node = 0; node < counts.prod(); ++node) {
      const Eigen::Vector3i index(node % counts[0], node / strides[1] % counts[1], node / strides[2]);
      const Vec3 point = first + cell_ * index.cast<double>();
      inside[node] = contains(point);
      for (int axis = 0; axis < 3; ++axis) {
        if (index[axis] == 0 || inside[node] == inside[node - strides[axis]]) continue;
        add_crossing(samples, point - 0.5 * cell_ * Vec3::Unit(axis), side_of(point) * Vec3::Unit(axis));
      }
    }
    if (samples.points.empty()) {
      throw InputError(
          fmt::format("it holds nowhere between min and max, which was sampled every {:.3g} m", cell_));
    }
    return samples;
  }

  std::uint32_t nearest_sample(const Vec3& point) const {
    std::uint32_t index = 0;
    double squared = 0;
    tree_.knnSearch(point.data(), 1, &index, &squared);
    return index;
  }

  Foot nearest(const Vec3& point) const {
    const std::uint32_t index = nearest_sample(point);
    const Vec3& sample = samples_.points[index];
    const Vec3& outward = samples_.normals[index];
    const Vec3 on_tangent = point - (point - sample).dot(outward) * outward;
    if ((point - sample).norm() < refined_reach * cell_) {
      const std::optional<Vec3> found = crossing(on_tangent, 0.5 * cell_ * outward, 30);
      if (found) return {(point - *found).norm() < (point - sample).norm() ? *found : sample, outward, true};
    }
    return {sample, outward, false};
  }

  std::function<bool(const Vec3&)> inside_;
  Bounds box_;
  double cell_;
  SurfaceSamples samples_;
  Tree tree_;
};

}  // namespace

ShapePtr make_implicit(std::function<bool(const Vec3&)> inside, const Bounds& box, double resolution) {
  return std::make_shared<Implicit>(std::move(inside), box, resolution);
}

}  // namespace isph
