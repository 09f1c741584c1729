// The solid on one side of an open mesh. The side that a point is on shows in the normal of the nearest face,
// edge or corner, if a corner's is weighted by the angles of its faces (Baerentzen and Aanaes).
#include "geometry/mesh/one_sided.hpp"

#include <cmath>
#include <utility>

#include "geometry/axes.hpp"
#include "geometry/mesh/coarse_distances.hpp"
#include "geometry/mesh/edges.hpp"

namespace isph::mesh {
namespace {

/// A face, an edge or a corner.
struct Feature {
  Vec3 normal = Vec3::Zero();
  bool on_rim = false;
};

class Features {
 public:
  explicit Features(std::shared_ptr<const OpenFaces> open)
      : faces(std::move(open)),
        corners_(faces->tree.triangles().points.size()),
        edges_(3 * faces->tree.triangles().list.size()) {
    const Triangles& triangles = faces->tree.triangles();
    for (int t = 0; t < triangles.size(); ++t) {
      for (int i = 0; i < 3; ++i) {
        const Vec3 one = triangles.corner(t, (i + 1) % 3) - triangles.corner(t, i);
        const Vec3 other = triangles.corner(t, (i + 2) % 3) - triangles.corner(t, i);
        corners_[triangles.list[t].corners[i]].normal +=
            std::atan2(one.cross(other).norm(), one.dot(other)) * triangles.normal(t);
      }
    }
    Edges(triangles).for_each([&](std::span<const Side> sides) { add_edge(sides); });
  }

  [[nodiscard]] Feature at(const TriangleTree::Foot& foot) const {
    const Triangles& triangles = faces->tree.triangles();
    const int t = foot.triangle;
    Eigen::Array3d weights;
    for (int i = 0; i < 3; ++i)
      weights[i] = (triangles.corner(t, (i + 1) % 3) - foot.point)
                       .cross(triangles.corner(t, (i + 2) % 3) - foot.point)
                       .norm();
    int most = 0;
    int least = 0;
    const double rounding = 1e-7 * weights.maxCoeff(&most);
    weights.minCoeff(&least);
    const auto vanishing = (weights < rounding).count();
    if (vanishing == 0) return {faces->tree.normal(t)};
    return vanishing == 1 ? edges_[3 * t + least] : corners_[triangles.list[t].corners[most]];
  }

  std::shared_ptr<const OpenFaces> faces;
  std::vector<Vec3> rim;
  bool has_two_sides = true;

 private:
  void add_edge(std::span<const Side> sides) {
    const Triangles& triangles = faces->tree.triangles();
    const Side& first = sides.front();
    Feature edge{.on_rim = sides.size() == 1};
    if (sides.size() > 2 || (sides.size() == 2 && sides[1].direction == first.direction))
      has_two_sides = false;
    for (const Side& side : sides) edge.normal += triangles.normal(side.triangle);
    for (const Side& side : sides) {
      for (int i = 0; i < 3; ++i) {
        const int corner = triangles.list[side.triangle].corners[i];
        if (corner != side.low && corner != side.high) edges_[3 * side.triangle + i] = edge;
      }
    }
    if (!edge.on_rim) return;
    corners_[first.low].on_rim = corners_[first.high].on_rim = true;
    for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0})
      rim.emplace_back((1 - share) * triangles.points[first.low] + share * triangles.points[first.high]);
  }

  std::vector<Feature> corners_;
  /// At 3 x triangle + the corner opposite.
  std::vector<Feature> edges_;
};

/// Past their rim the faces go on along their tangents, as far as a box.
class OneSided final : public Shape {
 public:
  /// `sign` is 1 for the solid behind the faces, and -1 for that before them.
  OneSided(std::shared_ptr<const Features> features, double sign, double margin, double spacing)
      : features_(std::move(features)),
        sign_(sign),
        box_(grown(tree().bounds(), margin)),
        spacing_(spacing),
        coarse_(tree().bounds(), spacing, [this](const Vec3& point) { return distance(point); }) {
    Vec3 facing = Vec3::Zero();
    for (int t = 0; t < tree().triangles().size(); ++t) facing += sign * tree().triangles().area(t);
    const Bounds own = tree().bounds();
    for (int axis = 0; axis < 3; ++axis) {
      const double section = own.sizes()[(axis + 1) % 3] * own.sizes()[(axis + 2) % 3];
      for (const double toward : {-1.0, 1.0}) {
        // Under a terrain, the faces turn their backs on one side. Round a pipe, they do so on all.
        const Probe far = probe(own.center() + toward * own.sizes().norm() * Vec3::Unit(axis));
        if (-toward * facing[axis] > section / 4 + 1e-9 * own.sizes().squaredNorm() ||
            (far.distance < 0 && !far.on_rim))
          (toward < 0 ? box_.min() : box_.max())[axis] = toward * HUGE_VAL;
      }
    }
  }

  double distance(const Vec3& point) const override { return nearest(point).distance; }
  double distance_bound(const Vec3& point) const override {
    return distance_within(point, reach_of_exact_bound * spacing_);
  }
  double distance_within(const Vec3& point, double reach) const override {
    const double coarse = coarse_.bound(point);
    return std::abs(coarse) >= reach ? coarse : distance(point);
  }
  Vec3 normal(const Vec3& point) const override {
    const Probe found = nearest(point);
    return found.on_rim ? found.normal : features_->faces->normals.at(tree(), found.foot, found.normal);
  }
  Bounds bounds() const override { return box_; }
  Eigen::Isometry3d frame() const override { return make_frame(Mat3::Identity(), tree().bounds().min()); }

 private:
  struct Probe {
    TriangleTree::Foot foot;
    double distance;
    Vec3 normal;
    bool on_rim;
  };

  const TriangleTree& tree() const { return features_->faces->tree; }

  /// Without regard to the box.
  Probe probe(const Vec3& point) const {
    const TriangleTree::Foot foot = tree().nearest(point);
    const Feature feature = features_->at(foot);
    const Vec3 outward = sign_ * feature.normal.normalized();
    const double height = outward.dot(point - foot.point);
    if (feature.on_rim || foot.distance <= 1e-11 * point.norm())
      return {foot, height, outward, feature.on_rim};
    const double distance = std::copysign(foot.distance, height);
    return {foot, distance, (point - foot.point) / distance, false};
  }

  Probe nearest(const Vec3& point) const {
    Probe found = probe(point);
    if (found.distance > 0 && !found.on_rim) return found;
    int axis = 0;
    const double beyond = (box_.min() - point).cwiseMax(point - box_.max()).maxCoeff(&axis);
    if (beyond > 0) {
      // To the box, or to the edge in which the faces meet it.
      const Vec3 aside = point - point.cwiseMax(box_.min()).cwiseMin(box_.max());
      const Vec3 away = aside + std::max(found.distance - aside.dot(found.normal), 0.0) * found.normal;
      return {found.foot, away.norm(), away.normalized(), true};
    }
    if (found.distance > 0 || beyond <= found.distance + 1e-9 * found.foot.distance) return found;
    const bool is_low = point[axis] - box_.min()[axis] < box_.max()[axis] - point[axis];
    return {found.foot, beyond, (is_low ? -1 : 1) * Vec3::Unit(axis), true};
  }

  std::shared_ptr<const Features> features_;
  double sign_;
  Bounds box_;
  double spacing_;
  CoarseDistances coarse_;
};

}  // namespace

OpenSurface sides_of(const std::shared_ptr<const OpenFaces>& faces, double margin, double spacing) {
  const auto features = std::make_shared<const Features>(faces);
  if (!features->has_two_sides) return {};
  return {{std::make_shared<OneSided>(features, 1, margin, spacing),
           std::make_shared<OneSided>(features, -1, margin, spacing)},
          features->rim};
}

}  // namespace isph::mesh
