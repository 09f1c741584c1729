#include <algorithm>
#include <cmath>

#include "geometry/axes.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

class Ellipsoid final : public Shape {
 public:
  Ellipsoid(const Vec3& center, const Vec3& radii) : center_(center), radii_(radii) {}

  double distance(const Vec3& point) const override {
    const Vec3 offset = point - center_;
    return std::copysign((offset - nearest(offset)).norm(), distance_bound(point));
  }
  double distance_bound(const Vec3& point) const override {
    return ((point - center_).cwiseQuotient(radii_).norm() - 1) * radii_.minCoeff();
  }
  Vec3 normal(const Vec3& point) const override {
    return nearest(point - center_).cwiseQuotient(radii_.cwiseAbs2()).normalized();
  }
  Bounds bounds() const override { return {Vec3(center_ - radii_), Vec3(center_ + radii_)}; }
  Eigen::Isometry3d frame() const override { return make_frame(Mat3::Identity(), center_); }

 private:
  /// The nearest surface point is q_i = r_i^2 p_i / (r_i^2 - r_min^2 + s), for the one s > 0 that puts it on
  /// the surface. That condition is convex and falls with s, so Newton's method from below cannot overshoot.
  Vec3 nearest(Vec3 offset) const {
    int thinnest = 0;
    const double least = radii_.minCoeff(&thinnest);
    // On the plane across the thinnest axis there may be two nearest points; this picks one.
    offset[thinnest] = std::copysign(std::max(std::abs(offset[thinnest]), 1e-13 * least), offset[thinnest]);
    const Eigen::Array3d excess = radii_.array().square() - least * least;
    const Eigen::Array3d weight = radii_.array() * offset.array();
    double s = (weight.abs() - excess).maxCoeff();
    for (int iteration = 0; iteration < 100; ++iteration) {
      const Eigen::Array3d terms = (weight / (excess + s)).square();
      const double step = (terms.sum() - 1) / (2 * (terms / (excess + s)).sum());
      s += step;
      if (step <= 1e-14 * s) break;
    }
    return radii_.array() * weight / (excess + s);
  }

  Vec3 center_;
  Vec3 radii_;
};

}  // namespace

ShapePtr make_ellipsoid(const Vec3& center, const Vec3& radii) {
  return std::make_shared<Ellipsoid>(center, radii);
}

}  // namespace isph
