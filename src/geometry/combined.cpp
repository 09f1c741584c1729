// Unions, intersections and differences. The least or greatest of the parts' distances has the right sign,
// but it measures to hidden faces too: it is zero across the mouth of a cup cut flush from a block, where a
// wall would then be felt. So the nearest point is sought among the faces, and the edges and corners where
// two or three meet, and counts only if the other side of the surface is really there.

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

#include "geometry/axes.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

enum class Operation { unite, intersect, subtract };

/// Gaps and slivers thinner than this fraction of a shape's size are rounding errors.
constexpr double relative_gap = 1e-8;
/// The search is cubic in this. Beyond the reach of that many faces the distance is understated.
constexpr int searched_faces = 16;

/// One, two or three faces, taken as flat near a point.
class Junction {
 public:
  explicit Junction(std::span<const Shape* const> faces) : faces_(faces) {}

  /// The common point of the faces that is nearest to `target`, if they meet.
  std::optional<Vec3> nearest_to(const Vec3& target, double tolerance) {
    constexpr int sliding_steps = 8;
    Vec3 point = target;
    // On an axis of symmetry curved faces look parallel, though they meet in a ring round it.
    if (!flatten_at(point)) point += heights_.cwiseAbs().maxCoeff() * tie_breaker();
    for (int step = 0; step < 2 * sliding_steps; ++step) {
      if (!flatten_at(point)) return std::nullopt;
      // The first steps also slide along the junction; the rest only settle on it, which always converges.
      const Vec3 slide = step < sliding_steps && faces_.size() == 2 ? Vec3(target - point) : Vec3::Zero();
      const Vec3 move = slide - to_move_ * (heights_ + normals_ * slide);
      point += move;
      if (move.norm() <= tolerance) return point;
    }
    return std::nullopt;
  }

  /// The faces cut space into 2, 4 or 8 sectors. This leads into one, to unit height over each face.
  [[nodiscard]] Vec3 into_sector(int sector) const {
    Vec3 heights = Vec3::Zero();
    for (int i = 0; i < std::ssize(faces_); ++i) heights[i] = (sector >> i) % 2 == 0 ? 1 : -1;
    return to_move_ * heights;
  }

 private:
  bool flatten_at(const Vec3& point) {
    Mat3 gram = Mat3::Identity();
    for (int i = 0; i < std::ssize(faces_); ++i) {
      heights_[i] = faces_[i]->distance(point);
      normals_.row(i) = faces_[i]->normal(point);
      for (int j = 0; j < i; ++j) gram(i, j) = gram(j, i) = normals_.row(i).dot(normals_.row(j));
    }
    if (gram.determinant() < 1e-10) return false;  // parallel faces
    to_move_ = normals_.transpose() * gram.inverse();
    return true;
  }

  std::span<const Shape* const> faces_;
  Vec3 heights_ = Vec3::Zero();
  Mat3 normals_ = Mat3::Zero();
  /// From changes of height to the shortest move that makes them.
  Mat3 to_move_ = Mat3::Zero();
};

class Combined final : public Shape {
 public:
  Combined(Operation operation, std::vector<ShapePtr> parts)
      : operation_(operation), parts_(std::move(parts)) {
    for (const ShapePtr& part : parts_) {
      const std::vector<ShapePtr> own = part->faces();
      if (own.empty()) faces_.push_back(part);
      faces_.insert(faces_.end(), own.begin(), own.end());
    }
    for (const ShapePtr& face : faces_) size_ = std::max(size_, std::abs(face->distance_bound(Vec3::Zero())));
  }

  double distance(const Vec3& point) const override { return nearest(point).distance; }
  Vec3 normal(const Vec3& point) const override { return nearest(point).normal; }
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

 private:
  struct Nearest {
    double distance;
    Vec3 normal;
  };

  double sign_of_part(int part) const { return operation_ == Operation::subtract && part > 0 ? -1 : 1; }

  std::pair<int, double> deciding_part(const Vec3& point) const {
    std::pair<int, double> best{0, parts_.front()->distance_bound(point)};
    for (int part = 1; part < std::ssize(parts_); ++part) {
      const double bound = sign_of_part(part) * parts_[part]->distance_bound(point);
      if (operation_ == Operation::unite ? bound < best.second : bound > best.second) best = {part, bound};
    }
    return best;
  }

  /// 1 outside and -1 inside.
  double side_of(const Vec3& point, double gap) const {
    return distance_bound(point + 0.01 * gap * tie_breaker()) < 0 ? -1 : 1;
  }

  Nearest nearest(const Vec3& point) const {
    const double gap = relative_gap * (size_ + point.norm()) + std::numeric_limits<float>::min();
    const double side = side_of(point, gap);
    const auto [part, bound] = deciding_part(point);
    const Vec3 outward = sign_of_part(part) * parts_[part]->normal(point);
    // Nearly always the face that decides the sign is in plain view.
    if (side_of(point - (bound + side * gap) * outward, gap) != side) return {bound, outward};
    return search(point, side, gap).value_or(Nearest{side * std::abs(bound), outward});
  }

  std::optional<Nearest> search(const Vec3& point, double side, double gap) const {
    std::array<std::pair<double, const Shape*>, searched_faces + 1> near;
    near.fill({std::numeric_limits<double>::infinity(), nullptr});
    for (const ShapePtr& face : faces_) {
      std::pair<double, const Shape*> entry{std::abs(face->distance(point)), face.get()};
      for (auto& slot : near) {
        if (entry.first < slot.first) std::swap(entry, slot);
      }
    }

    double shortest = std::numeric_limits<double>::infinity();
    std::optional<Nearest> best;
    const auto consider = [&](std::initializer_list<const Shape*> faces) {
      Junction junction({faces.begin(), faces.size()});
      const std::optional<Vec3> foot = junction.nearest_to(point, 0.1 * gap);
      if (!foot || (point - *foot).norm() >= shortest) return;
      for (int sector = 0; sector < 1 << faces.size(); ++sector) {
        const Vec3 across = junction.into_sector(sector);
        if (side_of(*foot + gap * across, gap) == side) continue;
        shortest = (point - *foot).norm();
        const Vec3 away = shortest > gap ? Vec3(point - *foot) : Vec3(-across);
        best = Nearest{side * std::min(shortest, near.back().first), side * away.normalized()};
        return;
      }
    };
    for (int i = 0; i < searched_faces && near[i].first < shortest; ++i) {
      consider({near[i].second});
      for (int j = 0; j < i && near[i].first < shortest; ++j) {
        consider({near[i].second, near[j].second});
        for (int k = 0; k < j; ++k) consider({near[i].second, near[j].second, near[k].second});
      }
    }
    return best;
  }

  Operation operation_;
  std::vector<ShapePtr> parts_;
  std::vector<ShapePtr> faces_;
  double size_ = 0;
};

ShapePtr combine(Operation operation, std::vector<ShapePtr> parts) {
  if (parts.size() == 1) return parts.front();
  return std::make_shared<Combined>(operation, std::move(parts));
}

}  // namespace

ShapePtr make_union(std::vector<ShapePtr> parts) { return combine(Operation::unite, std::move(parts)); }

ShapePtr make_intersection(std::vector<ShapePtr> parts) {
  return combine(Operation::intersect, std::move(parts));
}

ShapePtr make_difference(std::vector<ShapePtr> parts) {
  return combine(Operation::subtract, std::move(parts));
}

}  // namespace isph
