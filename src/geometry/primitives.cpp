#include <algorithm>
#include <cmath>
#include <limits>

#include "geometry/axes.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

/// Every direction is as good as another at a centre of symmetry.
Vec3 unit_or(const Vec3& vector, const Vec3& fallback) {
  const double length = vector.norm();
  return length > 0 ? Vec3(vector / length) : fallback;
}

class Sphere final : public Shape {
 public:
  Sphere(const Vec3& center, double radius) : center_(center), radius_(radius) {}

  double distance(const Vec3& point) const override { return (point - center_).norm() - radius_; }
  Vec3 normal(const Vec3& point) const override { return unit_or(point - center_, Vec3::UnitZ()); }
  Bounds bounds() const override { return grown(Bounds(center_, center_), radius_); }
  Eigen::Isometry3d frame() const override { return make_frame(Mat3::Identity(), center_); }

 private:
  Vec3 center_;
  double radius_;
};

class Plane final : public Shape {
 public:
  Plane(const Vec3& point, const Vec3& normal) : point_(point), normal_(normal.normalized()) {}

  double distance(const Vec3& point) const override { return (point - point_).dot(normal_); }
  Vec3 normal(const Vec3& /*point*/) const override { return normal_; }
  Bounds bounds() const override {
    Bounds box = all_space();
    for (int axis = 0; axis < 3; ++axis) {
      if (normal_[(axis + 1) % 3] != 0 || normal_[(axis + 2) % 3] != 0) continue;
      (normal_[axis] > 0 ? box.max() : box.min())[axis] = point_[axis];
    }
    return box;
  }
  // The origin is the world's, projected, so that a level plane's lattice lines up with the liquid's.
  Eigen::Isometry3d frame() const override {
    return make_frame(axes_with_z(normal_), point_.dot(normal_) * normal_);
  }
  std::optional<HalfSpace> half_space() const override { return HalfSpace{point_, normal_}; }

 private:
  Vec3 point_;
  Vec3 normal_;
};

class Box final : public Shape {
 public:
  Box(const Vec3& min, const Vec3& max) : min_(min), max_(max) {}

  double distance(const Vec3& point) const override {
    const Vec3 beyond = (min_ - point).cwiseMax(point - max_);
    const double largest = beyond.maxCoeff();
    return largest > 0 ? beyond.cwiseMax(0.0).norm() : largest;
  }
  Vec3 normal(const Vec3& point) const override {
    int axis = 0;
    if ((min_ - point).cwiseMax(point - max_).maxCoeff(&axis) > 0) {
      return (point - point.cwiseMax(min_).cwiseMin(max_)).normalized();
    }
    return Vec3::Unit(axis) * (point[axis] - min_[axis] < max_[axis] - point[axis] ? -1.0 : 1.0);
  }
  Bounds bounds() const override { return {min_, max_}; }
  Eigen::Isometry3d frame() const override { return make_frame(Mat3::Identity(), min_); }
  std::vector<ShapePtr> faces() const override {
    std::vector<ShapePtr> planes;
    for (int axis = 0; axis < 3; ++axis) {
      planes.push_back(make_plane(min_, -Vec3::Unit(axis)));
      planes.push_back(make_plane(max_, Vec3::Unit(axis)));
    }
    return planes;
  }

 private:
  Vec3 min_;
  Vec3 max_;
};

/// A cylinder without ends.
class Rod final : public Shape {
 public:
  Rod(const Vec3& point, const Vec3& axis, double radius)
      : point_(point), axes_(axes_with_z(axis)), radius_(radius) {}

  double distance(const Vec3& point) const override {
    const Vec3 offset = point - point_;
    const double x = offset.dot(axes_.col(0));
    const double y = offset.dot(axes_.col(1));
    return std::sqrt(x * x + y * y) - radius_;
  }
  // Built from the two cross axes, so that it is square to the rod even where rounding decides it.
  Vec3 normal(const Vec3& point) const override { return unit_or(from_axis(point), axes_.col(0)); }
  Bounds bounds() const override { return all_space(); }
  Eigen::Isometry3d frame() const override { return make_frame(axes_, point_); }

 private:
  Vec3 from_axis(const Vec3& point) const {
    const Vec3 offset = point - point_;
    return offset.dot(axes_.col(0)) * axes_.col(0) + offset.dot(axes_.col(1)) * axes_.col(1);
  }

  Vec3 point_;
  Mat3 axes_;
  double radius_;
};

class Cylinder final : public Shape {
 public:
  Cylinder(const Vec3& from, const Vec3& to, double radius)
      : from_(from), to_(to), axis_((to - from).normalized()), radius_(radius), side_(from, axis_, radius) {}

  double distance(const Vec3& point) const override {
    const double radial = side_.distance(point);
    const double axial = beyond_ends(point);
    return radial > 0 && axial > 0 ? std::sqrt(radial * radial + axial * axial) : std::max(radial, axial);
  }
  Vec3 normal(const Vec3& point) const override {
    const double radial = side_.distance(point);
    const double axial = beyond_ends(point);
    const Vec3 end_normal = (2 * point - from_ - to_).dot(axis_) < 0 ? Vec3(-axis_) : axis_;
    if (radial > 0 && axial > 0) return (radial * side_.normal(point) + axial * end_normal).normalized();
    return radial > axial ? side_.normal(point) : end_normal;
  }
  Bounds bounds() const override {
    const Vec3 rim = radius_ * (Vec3::Ones() - axis_.cwiseAbs2()).cwiseMax(0.0).cwiseSqrt();
    return {Vec3(from_.cwiseMin(to_) - rim), Vec3(from_.cwiseMax(to_) + rim)};
  }
  Eigen::Isometry3d frame() const override { return side_.frame(); }
  std::vector<ShapePtr> faces() const override {
    return {std::make_shared<Rod>(side_), make_plane(from_, -axis_), make_plane(to_, axis_)};
  }

 private:
  double beyond_ends(const Vec3& point) const {
    return std::max((from_ - point).dot(axis_), (point - to_).dot(axis_));
  }

  Vec3 from_;
  Vec3 to_;
  Vec3 axis_;
  double radius_;
  Rod side_;
};

}  // namespace

ShapePtr make_sphere(const Vec3& center, double radius) { return std::make_shared<Sphere>(center, radius); }

ShapePtr make_plane(const Vec3& point, const Vec3& normal) { return std::make_shared<Plane>(point, normal); }

ShapePtr make_box(const Vec3& min, const Vec3& max) { return std::make_shared<Box>(min, max); }

ShapePtr make_cylinder(const Vec3& from, const Vec3& to, double radius) {
  return std::make_shared<Cylinder>(from, to, radius);
}

}  // namespace isph
