#include <utility>

#include "geometry/axes.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

class Tiled final : public Shape {
 public:
  Tiled(ShapePtr shape, Tiling tiling) : shape_(std::move(shape)), tiling_(std::move(tiling)) {}

  double distance(const Vec3& point) const override { return shape_->distance(tiling_.fold(point)); }
  double distance_bound(const Vec3& point) const override {
    return shape_->distance_bound(tiling_.fold(point));
  }
  double distance_within(const Vec3& point, double reach) const override {
    return shape_->distance_within(tiling_.fold(point), reach);
  }
  Vec3 normal(const Vec3& point) const override { return shape_->normal(tiling_.fold(point)); }
  Bounds bounds() const override {
    const auto repeats = tiling_.period.array() > 0;
    const Bounds own = shape_->bounds();
    return {Vec3(repeats.select(all_space().min(), own.min())),
            Vec3(repeats.select(all_space().max(), own.max()))};
  }

 private:
  ShapePtr shape_;
  Tiling tiling_;
};

}  // namespace

ShapePtr tiled(ShapePtr shape, const Tiling& tiling) {
  if (tiling.period.isZero(0) || shape->half_space()) return shape;
  return std::make_shared<Tiled>(std::move(shape), tiling);
}

}  // namespace isph
