#include <cmath>
#include <utility>

#include "geometry/axes.hpp"
#include "geometry/near_faces.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

ShapePtr moved(ShapePtr shape, const Similarity& map);

class Moved final : public Shape {
 public:
  Moved(ShapePtr shape, const Similarity& map) : shape_(std::move(shape)), map_(map) {}

  double distance(const Vec3& point) const override {
    return map_.scale * shape_->distance(map_.to_local(point));
  }
  double distance_bound(const Vec3& point) const override {
    return map_.scale * shape_->distance_bound(map_.to_local(point));
  }
  double distance_within(const Vec3& point, double reach) const override {
    // The margin keeps rounding from taking a bound under the reach.
    return map_.scale * shape_->distance_within(map_.to_local(point), (1 + 1e-12) * reach / map_.scale);
  }
  Vec3 normal(const Vec3& point) const override {
    return map_.rotation * shape_->normal(map_.to_local(point));
  }
  Bounds bounds() const override {
    const Bounds local = shape_->bounds();
    if (local.isEmpty()) return local;
    Bounds world(map_.shift, map_.shift);
    for (int row = 0; row < 3; ++row) {
      for (int column = 0; column < 3; ++column) {
        const double weight = map_.scale * map_.rotation(row, column);
        if (weight == 0) continue;  // zero times an infinite extent is no extent
        world.min()[row] += weight * (weight > 0 ? local.min() : local.max())[column];
        world.max()[row] += weight * (weight > 0 ? local.max() : local.min())[column];
      }
    }
    return world;
  }
  Eigen::Isometry3d frame() const override {
    const Eigen::Isometry3d local = shape_->frame();
    return make_frame(map_.rotation * local.linear(), map_.to_world(local.translation()));
  }
  std::vector<ShapePtr> faces() const override {
    std::vector<ShapePtr> all = shape_->faces();
    for (ShapePtr& face : all) face = moved(face, map_);
    return all;
  }
  void offer_faces(const Vec3& point, NearFaces& near) const override {
    const NearFaces::Within within(near, map_, 0);
    shape_->offer_faces(map_.to_local(point), near);
  }
  double rounding() const override { return map_.scale * shape_->rounding(); }
  ShapePtr with_parts(const std::function<ShapePtr(const ShapePtr&)>& change) const override {
    return shape_->with_parts([&](const ShapePtr& part) { return change(moved(part, map_)); });
  }
  std::optional<OpenSurface> open_surface(double margin) const override {
    std::optional<OpenSurface> surface = shape_->open_surface(margin / map_.scale);
    if (!surface) return surface;
    for (ShapePtr& solid : surface->solids) solid = solid ? moved(solid, map_) : nullptr;
    for (Vec3& point : surface->rim) point = map_.to_world(point);
    return surface;
  }

 private:
  ShapePtr shape_;
  Similarity map_;
};

ShapePtr moved(ShapePtr shape, const Similarity& map) {
  if (const std::optional<HalfSpace> plane = shape->half_space()) {
    return make_plane(map.to_world(plane->point), map.rotation * plane->normal);
  }
  return std::make_shared<Moved>(std::move(shape), map);
}

}  // namespace

ShapePtr rotated(ShapePtr shape, const Vec3& axis, double angle, const Vec3& about) {
  Mat3 rotation = Eigen::AngleAxisd(angle, axis.normalized()).toRotationMatrix();
  // A quarter turn must leave a level face exactly level.
  for (double& entry : rotation.reshaped()) {
    if (std::abs(entry) < 1e-15) entry = 0;
  }
  return moved(std::move(shape), {.rotation = rotation, .shift = about - rotation * about});
}

ShapePtr translated(ShapePtr shape, const Vec3& shift) { return moved(std::move(shape), {.shift = shift}); }

ShapePtr reflected(ShapePtr shape, int axis, double plane) {
  const Vec3 flip = Vec3::Ones() - 2 * Vec3::Unit(axis);
  return moved(std::move(shape), {.rotation = flip.asDiagonal(), .shift = 2 * plane * Vec3::Unit(axis)});
}

ShapePtr scaled(ShapePtr shape, double factor) { return moved(std::move(shape), {.scale = factor}); }

}  // namespace isph
