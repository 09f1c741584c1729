#include <utility>

#include "geometry/axes.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

class Tiled final : public Shape {
 public:
  Tiled(ShapePtr shape, Tiling tiling)
      : shape_(std::move(shape)), tiling_(std::move(tiling)), box_(shape_->bounds()) {}

  double distance(const Vec3& point) const override { return shape_->distance(tiling_.fold(point)); }
  double distance_bound(const Vec3& point) const override {
    const double gap = gap_to_box(point, far_);
    return gap >= far_ ? gap : shape_->distance_bound(tiling_.fold(point));
  }
  double distance_within(const Vec3& point, double reach) const override {
    const double gap = gap_to_box(point, reach);
    return gap >= reach ? gap : shape_->distance_within(tiling_.fold(point), reach);
  }
  Vec3 normal(const Vec3& point) const override { return shape_->normal(tiling_.fold(point)); }
  Bounds bounds() const override {
    const auto repeats = tiling_.period.array() > 0;
    return {Vec3(repeats.select(all_space().min(), box_.min())),
            Vec3(repeats.select(all_space().max(), box_.max()))};
  }
  std::vector<ShapePtr> faces() const override {
    return tiling_.period.isZero(0) ? shape_->faces() : std::vector<ShapePtr>();
  }

 private:
  /// The first gap along an axis that is `enough`, so that a point can pass over many such shapes quickly.
  [[nodiscard]] double gap_to_box(const Vec3& point, double enough) const {
    for (int axis = 0; axis < 3; ++axis) {
      double place = point[axis];
      const double period = tiling_.period[axis];
      if (period > 0 && std::abs(place - tiling_.middle[axis]) > period / 2)
        place = tiling_.fold(point)[axis];
      const double gap = std::max(box_.min()[axis] - place, place - box_.max()[axis]);
      if (gap >= enough) return gap;
    }
    return -HUGE_VAL;
  }

  ShapePtr shape_;
  Tiling tiling_;
  Bounds box_;
  double far_ = box_.sizes().minCoeff() / 4;
};

}  // namespace

ShapePtr tiled(ShapePtr shape, const Tiling& tiling) {
  if (shape->half_space()) return shape;
  return std::make_shared<Tiled>(std::move(shape), tiling);
}

}  // namespace isph
