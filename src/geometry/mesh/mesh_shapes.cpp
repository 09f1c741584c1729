#include "geometry/mesh/mesh_shapes.hpp"

#include <utility>

#include "geometry/composite.hpp"
#include "geometry/mesh/coarse_distances.hpp"
#include "geometry/mesh/one_sided.hpp"
#include "geometry/mesh/smooth_normals.hpp"

namespace isph::mesh {
namespace {

/// In spacings.
constexpr double sheet_half_thickness = 0.05;

/// From the foot to the point, or `otherwise` if they are too close to tell.
Vec3 direction_from(const TriangleTree::Foot& foot, const Vec3& point, const Vec3& otherwise) {
  return foot.distance > 1e-11 * point.norm() ? Vec3((point - foot.point) / foot.distance) : otherwise;
}

/// The sign comes from counting the faces that a ray passes, which unlike the nearest face's normal is right
/// for overlapping bodies, slivers and plates of any thinness.
class Solid final : public Composite, public std::enable_shared_from_this<Solid> {
 public:
  Solid(TriangleTree tree, double tolerance, double spacing)
      : Composite(tree.bounds().sizes().norm(), tolerance / 4),
        tree_(std::move(tree)),
        normals_(tree_, spacing),
        spacing_(spacing),
        coarse_(tree_.bounds(), spacing, [this](const Vec3& point) {
          return (tree_.encloses(point) ? -1 : 1) *
                 tree_.nearest(point, 2 * reach_of_exact_bound * spacing_).distance;
        }) {}

  double distance(const Vec3& point) const override {
    const TriangleTree::Foot foot = tree_.nearest(point);
    const double side = side_of(point);
    if (side > 0 && foot.distance > gap_at(point)) return foot.distance;
    return visible(point, facet_seen_from(point, foot, side)).distance;
  }
  Vec3 normal(const Vec3& point) const override {
    const TriangleTree::Foot foot = tree_.nearest(point);
    const double side = side_of(point);
    const Nearest facet = facet_seen_from(point, foot, side);
    if (side < 0 || foot.distance <= gap_at(point)) {
      const Nearest seen = visible(point, facet);
      if (seen.distance != facet.distance) return seen.normal;
    }
    return normals_.at(tree_, foot, facet.normal);
  }
  double distance_bound(const Vec3& point) const override {
    const double coarse = coarse_.bound(point);
    if (std::abs(coarse) > reach_of_exact_bound * spacing_) return coarse;
    return side_of(point) * tree_.nearest(point, reach_of_exact_bound * spacing_).distance;
  }
  double distance_within(const Vec3& point, double reach) const override {
    const double coarse = coarse_.bound(point);
    if (std::abs(coarse) >= reach) return coarse;
    return tree_.comes_within(point, reach) ? distance(point) : side_of(point) * reach;
  }
  Bounds bounds() const override { return tree_.bounds(); }
  Eigen::Isometry3d frame() const override { return make_frame(Mat3::Identity(), tree_.bounds().min()); }
  std::vector<ShapePtr> faces() const override { return {shared_from_this()}; }
  void offer_faces(const Vec3& point, NearFaces& near) const override { gather_faces(point, near); }

 private:
  double side_of(const Vec3& point) const {
    const double coarse = coarse_.bound(point);
    return (coarse != 0 ? coarse < 0 : tree_.encloses(point)) ? -1 : 1;
  }
  Nearest facet_seen_from(const Vec3& point, const TriangleTree::Foot& foot, double side) const {
    return {side * foot.distance, side * direction_from(foot, point, side * tree_.normal(foot.triangle))};
  }
  void gather_faces(const Vec3& point, NearFaces& near) const override {
    tree_.offer_planes(point, rounding() / 4, near);
  }

  TriangleTree tree_;
  SmoothNormals normals_;
  double spacing_;
  CoarseDistances coarse_;
};

class Sheet final : public Shape {
 public:
  Sheet(TriangleTree tree, double spacing)
      : faces_(std::make_shared<OpenFaces>(std::move(tree), spacing)),
        spacing_(spacing),
        coarse_(faces_->tree.bounds(), spacing, [this](const Vec3& point) {
          return faces_->tree.nearest(point, 2 * reach_of_exact_bound * spacing_).distance;
        }) {}

  double distance(const Vec3& point) const override {
    return faces_->tree.nearest(point).distance - half_thickness();
  }
  Vec3 normal(const Vec3& point) const override {
    const TriangleTree::Foot foot = faces_->tree.nearest(point);
    return faces_->normals.at(faces_->tree, foot,
                              direction_from(foot, point, faces_->tree.normal(foot.triangle)));
  }
  double distance_bound(const Vec3& point) const override {
    const double coarse = coarse_.bound(point) - half_thickness();
    if (coarse > reach_of_exact_bound * spacing_) return coarse;
    return faces_->tree.nearest(point, reach_of_exact_bound * spacing_ + half_thickness()).distance -
           half_thickness();
  }
  double distance_within(const Vec3& point, double reach) const override {
    const double coarse = coarse_.bound(point) - half_thickness();
    if (coarse >= reach) return coarse;
    return faces_->tree.comes_within(point, reach + half_thickness()) ? distance(point) : reach;
  }
  Bounds bounds() const override { return grown(faces_->tree.bounds(), half_thickness()); }
  Eigen::Isometry3d frame() const override {
    return make_frame(Mat3::Identity(), faces_->tree.bounds().min());
  }
  std::optional<OpenSurface> open_surface(double margin) const override {
    return sides_of(faces_, margin, spacing_);
  }

 private:
  double half_thickness() const { return sheet_half_thickness * spacing_; }

  std::shared_ptr<const OpenFaces> faces_;
  double spacing_;
  CoarseDistances coarse_;
};

}  // namespace

ShapePtr make_solid(TriangleTree tree, double tolerance, double spacing) {
  return std::make_shared<Solid>(std::move(tree), tolerance, spacing);
}

ShapePtr make_sheet(TriangleTree tree, double spacing) {
  return std::make_shared<Sheet>(std::move(tree), spacing);
}

}  // namespace isph::mesh
