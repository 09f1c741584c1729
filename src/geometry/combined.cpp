// Unions, intersections and differences.

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "geometry/composite.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

enum class Operation { unite, intersect, subtract };

ShapePtr combine(Operation operation, std::vector<ShapePtr> parts);

class Combined final : public Composite {
 public:
  Combined(Operation operation, std::vector<ShapePtr> parts, std::vector<ShapePtr> faces, double size,
           double rounding)
      : Composite(size, rounding),
        operation_(operation),
        parts_(std::move(parts)),
        faces_(std::move(faces)) {}

  double distance(const Vec3& point) const override {
    if (const auto open = nearest_in_the_open(point)) return open->second;
    return nearest(point).distance;
  }
  Vec3 normal(const Vec3& point) const override {
    if (const auto open = nearest_in_the_open(point)) return normal_of_part(open->first, point);
    return nearest(point).normal;
  }
  double distance_bound(const Vec3& point) const override { return deciding_part(point).second; }
  Bounds bounds() const override {
    Bounds box = parts_.front()->bounds();
    for (const ShapePtr& part : parts_) {
      if (operation_ == Operation::unite) box.extend(part->bounds());
      if (operation_ == Operation::intersect) box.clamp(part->bounds());
    }
    return box;
  }
  Eigen::Isometry3d frame() const override { return parts_.front()->frame(); }
  std::vector<ShapePtr> faces() const override { return faces_; }
  ShapePtr with_parts(const std::function<ShapePtr(const ShapePtr&)>& change) const override {
    std::vector<ShapePtr> parts(parts_.size());
    std::ranges::transform(parts_, parts.begin(), change);
    return combine(operation_, std::move(parts));
  }

 private:
  double sign_of_part(int part) const { return operation_ == Operation::subtract && part > 0 ? -1 : 1; }
  Vec3 normal_of_part(int part, const Vec3& point) const {
    return sign_of_part(part) * parts_[part]->normal(point);
  }

  std::pair<int, double> deciding_part(const Vec3& point) const {
    std::pair<int, double> best{0, parts_.front()->distance_bound(point)};
    for (int part = 1; part < std::ssize(parts_); ++part) {
      const double bound = sign_of_part(part) * parts_[part]->distance_bound(point);
      if (operation_ == Operation::unite ? bound < best.second : bound > best.second) best = {part, bound};
    }
    return best;
  }

  /// Outside a union and inside an intersection, nothing hides the nearest part. Gives it and its distance.
  std::optional<std::pair<int, double>> nearest_in_the_open(const Vec3& point) const {
    const double side = operation_ == Operation::unite ? 1 : -1;
    const double gap = gap_at(point);
    std::pair<int, double> best{0, std::numeric_limits<double>::infinity()};
    for (int part = 0; part < std::ssize(parts_); ++part) {
      const double bound = side * sign_of_part(part) * parts_[part]->distance_bound(point);
      if (bound <= gap) return std::nullopt;
      if (bound >= best.second) continue;
      const double exact = std::abs(parts_[part]->distance(point));
      if (exact < best.second) best = {part, exact};
    }
    return std::pair(best.first, side * best.second);
  }

  Nearest nearest(const Vec3& point) const {
    const int part = deciding_part(point).first;
    return visible(point, {sign_of_part(part) * parts_[part]->distance(point), normal_of_part(part, point)});
  }

  void gather_faces(const Vec3& point, NearFaces& near) const override {
    for (const ShapePtr& face : faces_) face->offer_faces(point, near);
  }

  Operation operation_;
  std::vector<ShapePtr> parts_;
  std::vector<ShapePtr> faces_;
};

ShapePtr combine(Operation operation, std::vector<ShapePtr> parts) {
  if (parts.size() == 1) return parts.front();
  std::vector<ShapePtr> faces;
  double size = 0;
  double rounding = 0;
  for (const ShapePtr& part : parts) {
    rounding = std::max(rounding, part->rounding());
    for (const ShapePtr& face : faces_or_self(part)) {
      size = std::max(size, std::abs(face->distance_bound(Vec3::Zero())));
      faces.push_back(face);
    }
  }
  return std::make_shared<Combined>(operation, std::move(parts), std::move(faces), size, rounding);
}

}  // namespace

ShapePtr make_union(std::vector<ShapePtr> parts) { return combine(Operation::unite, std::move(parts)); }

ShapePtr make_intersection(std::vector<ShapePtr> parts) {
  return combine(Operation::intersect, std::move(parts));
}

ShapePtr make_difference(std::vector<ShapePtr> parts) {
  return combine(Operation::subtract, std::move(parts));
}

ShapePtr with_each_leaf(const ShapePtr& shape, const std::function<ShapePtr(const ShapePtr&)>& change) {
  const ShapePtr whole =
      shape->with_parts([&](const ShapePtr& part) { return with_each_leaf(part, change); });
  return whole ? whole : change(shape);
}

std::vector<ShapePtr> leaves_of(const ShapePtr& shape) {
  std::vector<ShapePtr> leaves;
  with_each_leaf(shape, [&](const ShapePtr& leaf) { return leaves.emplace_back(leaf); });
  return leaves;
}

}  // namespace isph
