// Copies of a shape on a grid. Whichever point of the shape is nearest, the copy that brings it nearest is
// found by rounding. So only the copies that rounding gives for some point of the bounding box need be asked:
// at most two along each axis, unless the boxes overlap.

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "geometry/composite.hpp"
#include "isph/geometry/shapes.hpp"

namespace isph {
namespace {

/// Of the copies from `first` to `last`, both included.
struct CopyRange {
  std::array<int, 3> first{};
  std::array<int, 3> last{};
};

class Repeated final : public Composite, public std::enable_shared_from_this<Repeated> {
 public:
  /// The pitch is not negative, and zero along an axis with one copy.
  Repeated(const ShapePtr& shape, const Eigen::Vector3i& count, const Vec3& pitch)
      : Composite(std::abs(shape->distance_bound(Vec3::Zero())) + pitch.norm(), shape->rounding()),
        shape_(shape),
        faces_(faces_or_self(shape)),
        box_(shape->bounds()),
        pitch_(pitch) {
    for (int axis = 0; axis < 3; ++axis) {
      all_.last[axis] = count[axis] - 1;
      if (count[axis] == 1) continue;
      per_pitch_[axis] = 1 / pitch[axis];
      apart_ = apart_ && box_.sizes()[axis] + 2 * shape->rounding() < (1 - 1e-6) * pitch[axis];
    }
  }

  double distance(const Vec3& point) const override {
    const Copy copy = nearest_copy(point, &Shape::distance);
    return in_view(point, copy) ? copy.distance : nearest(point, copy).distance;
  }
  Vec3 normal(const Vec3& point) const override {
    const Copy copy = nearest_copy(point, &Shape::distance);
    return in_view(point, copy) ? shape_->normal(point - copy.shift) : nearest(point, copy).normal;
  }
  double distance_bound(const Vec3& point) const override {
    return nearest_copy(point, &Shape::distance_bound).distance;
  }
  Bounds bounds() const override { return {box_.min(), Vec3(box_.max() + shift_of(all_.last))}; }
  Eigen::Isometry3d frame() const override { return shape_->frame(); }
  std::vector<ShapePtr> faces() const override { return {shared_from_this()}; }
  void offer_faces(const Vec3& point, NearFaces& near) const override { gather_faces(point, near); }
  std::optional<OpenSurface> open_surface(double margin) const override {
    std::optional<OpenSurface> surface = shape_->open_surface(margin);
    if (!surface) return surface;
    const Eigen::Vector3i count = Eigen::Vector3i(all_.last.data()).array() + 1;
    for (ShapePtr& solid : surface->solids) {
      // Copies that have no end along a row would bury each other's faces.
      const bool fits = solid && (solid->bounds().sizes().array().isFinite() || count.array() == 1).all();
      solid = fits ? repeated(solid, count, pitch_) : nullptr;
    }
    return surface;
  }

 private:
  using Measure = double (Shape::*)(const Vec3&) const;
  struct Copy {
    double distance;
    Vec3 shift;
  };

  bool in_view(const Vec3& point, const Copy& copy) const { return apart_ || copy.distance > gap_at(point); }
  Nearest nearest(const Vec3& point, const Copy& copy) const {
    return visible(point, {copy.distance, shape_->normal(point - copy.shift)});
  }

  Vec3 shift_of(const std::array<int, 3>& index) const {
    return {index[0] * pitch_[0], index[1] * pitch_[1], index[2] * pitch_[2]};
  }

  /// To the box round the copies, and 0 inside it.
  double clearance(const Vec3& point, const CopyRange& range) const {
    double squared = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double beyond = std::max({box_.min()[axis] + range.first[axis] * pitch_[axis] - point[axis],
                                      point[axis] - box_.max()[axis] - range.last[axis] * pitch_[axis], 0.0});
      squared += beyond * beyond;
    }
    return std::sqrt(squared);
  }

  /// Calls `visit(shift)` for the copies that may be nearer than `limit()`, the likeliest first.
  template <class Limit, class Visit>
  void walk(const Vec3& point, const CopyRange& range, double cleared, const Limit& limit,
            const Visit& visit) const {
    if (cleared > 0 && cleared >= limit()) return;
    const Vec3 first = shift_of(range.first);
    if (range.first == range.last) {
      visit(first);
      return;
    }
    const Vec3 span = shift_of(range.last) - first;
    int axis = 0;
    span.maxCoeff(&axis);
    // Boxes say little about long, slanting copies, but a distance changes no faster than the shift.
    if (!apart_ && range.last[axis] - range.first[axis] > 2 &&
        shape_->distance_bound(point - first - span / 2) - span.norm() / 2 >= limit()) {
      return;
    }
    std::array<CopyRange, 2> halves{range, range};
    halves[0].last[axis] = range.first[axis] + (range.last[axis] - range.first[axis]) / 2;
    halves[1].first[axis] = halves[0].last[axis] + 1;
    const std::array<double, 2> away{clearance(point, halves[0]), clearance(point, halves[1])};
    const int nearer = away[0] == away[1] ? is_second_nearer(point, halves) : away[1] < away[0];
    walk(point, halves[nearer], away[nearer], limit, visit);
    walk(point, halves[1 - nearer], away[1 - nearer], limit, visit);
  }

  bool is_second_nearer(const Vec3& point, const std::array<CopyRange, 2>& halves) const {
    const auto from_middle = [&](const CopyRange& range) {
      return shape_->distance_bound(point - (shift_of(range.first) + shift_of(range.last)) / 2);
    };
    return from_middle(halves[1]) < from_middle(halves[0]);
  }

  /// As `walk` would find it, but several times as fast, if there are at most two copies along each axis.
  Copy nearest_of_few(const Vec3& point, const CopyRange& range, Measure measure) const {
    struct Choice {
      double shift;
      double squared_clearance;
    };
    std::array<std::array<Choice, 2>, 3> choices;
    int open_axes = 0;  // one bit for each axis that has two choices
    for (int axis = 0; axis < 3; ++axis) {
      const auto choice = [&](int index) {
        const double shift = index * pitch_[axis];
        const double local = point[axis] - shift;
        const double beyond = std::max(std::max(box_.min()[axis] - local, local - box_.max()[axis]), 0.0);
        return Choice{shift, beyond * beyond};
      };
      const std::array<Choice, 2> both{choice(range.first[axis]), choice(range.last[axis])};
      const int nearer = both[1].squared_clearance < both[0].squared_clearance ? 1 : 0;
      choices[axis] = {both[nearer], both[1 - nearer]};
      open_axes |= (range.last[axis] - range.first[axis]) << axis;
    }
    Copy best{std::numeric_limits<double>::infinity(), Vec3::Zero()};
    int picks = 0;
    do {
      const Choice& x = choices[0][picks & 1];
      const Choice& y = choices[1][(picks >> 1) & 1];
      const Choice& z = choices[2][picks >> 2];
      const double squared = x.squared_clearance + y.squared_clearance + z.squared_clearance;
      if (squared < best.distance * std::abs(best.distance)) {
        const Vec3 shift(x.shift, y.shift, z.shift);
        const double distance = (*shape_.*measure)(point - shift);
        if (distance < best.distance) best = {distance, shift};
      }
      picks = (picks - open_axes) & open_axes;  // the next subset
    } while (picks != 0);
    return best;
  }

  Copy nearest_copy(const Vec3& point, Measure measure) const {
    CopyRange range;
    for (int axis = 0; axis < 3; ++axis) {
      const double last = all_.last[axis];
      if (last == 0) continue;
      const auto copy_bringing = [&](double side) {
        const double index = (point[axis] - side) * per_pitch_[axis] + 0.5;
        return index > 0 ? static_cast<int>(std::min(index, last)) : 0;
      };
      range.first[axis] = copy_bringing(box_.max()[axis]);
      range.last[axis] = copy_bringing(box_.min()[axis]);
    }
    if (apart_) return nearest_of_few(point, range, measure);
    Copy best{std::numeric_limits<double>::infinity(), shift_of(range.first)};
    const auto visit = [&](const Vec3& shift) {
      const double distance = (*shape_.*measure)(point - shift);
      if (distance < best.distance) best = {distance, shift};
    };
    walk(
        point, range, 0, [&] { return best.distance; }, visit);
    return best;
  }

  void gather_faces(const Vec3& point, NearFaces& near) const override {
    const auto visit = [&](const Vec3& shift) {
      const double least = std::abs(shape_->distance_bound(point - shift));
      if (least >= near.horizon()) return;
      const NearFaces::Within within(near, {.shift = shift}, least);
      for (const ShapePtr& face : faces_) face->offer_faces(point - shift, near);
    };
    walk(
        point, all_, 0, [&] { return near.horizon(); }, visit);
  }

  ShapePtr shape_;
  std::vector<ShapePtr> faces_;
  Bounds box_;
  Vec3 pitch_;
  Vec3 per_pitch_ = Vec3::Zero();
  CopyRange all_;
  /// No two copies' boxes touch.
  bool apart_ = true;
};

}  // namespace

ShapePtr repeated(ShapePtr shape, const Eigen::Vector3i& count, const Vec3& pitch) {
  const Eigen::Vector3i copies = (pitch.array() == 0).select(1, count.cwiseMax(1));
  if ((copies.array() == 1).all() || shape->bounds().isEmpty()) return shape;
  const Vec3 span = pitch.array() * (copies.array() - 1).cast<double>();
  if (const std::optional<HalfSpace> plane = shape->half_space()) {
    // The outermost copy holds the others.
    const Vec3 outermost = (span.array() * plane->normal.array() > 0).select(span, 0.0);
    return translated(std::move(shape), outermost);
  }
  if ((span.array() < 0).any()) shape = translated(std::move(shape), span.cwiseMin(0.0));
  return std::make_shared<Repeated>(shape, copies, Vec3((copies.array() == 1).select(0.0, pitch.cwiseAbs())));
}

}  // namespace isph
