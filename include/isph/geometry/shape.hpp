#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "isph/core/vector.hpp"

namespace isph {

/// Solid behind the unit normal.
struct HalfSpace {
  Vec3 point;
  Vec3 normal;
};

class NearFaces;
class Shape;
using ShapePtr = std::shared_ptr<const Shape>;

/// What an open mesh could be the surface of.
struct OpenSurface {
  /// All that lies behind its faces, and all that lies before them. Each ends at the mesh's bounding box, but
  /// for the sides toward which it is open. Null if that side makes no solid.
  std::array<ShapePtr, 2> solids;
  /// Points along its open edges.
  std::vector<Vec3> rim;
};

/// An immutable solid, given by its signed distance. Safe to query from many threads.
class Shape {
 public:
  virtual ~Shape() = default;

  /// Negative inside. Exact near flat and round faces; elsewhere it may understate the distance.
  [[nodiscard]] virtual double distance(const Vec3& point) const = 0;
  /// The outward unit normal of the nearest face: the direction in which `distance` grows.
  [[nodiscard]] virtual Vec3 normal(const Vec3& point) const = 0;
  /// Infinite along the directions in which the shape is.
  [[nodiscard]] virtual Bounds bounds() const = 0;
  /// From the shape's own axes to the world's. A lattice of cell centres laid out in this frame runs along
  /// the shape's flat faces: a plane is z = 0 in it, and a box has its corner at the origin.
  [[nodiscard]] virtual Eigen::Isometry3d frame() const { return Eigen::Isometry3d::Identity(); }
  /// Set if the shape is a plane, however it was moved.
  [[nodiscard]] virtual std::optional<HalfSpace> half_space() const { return std::nullopt; }

  /// Has the sign of `distance` and is no larger in size, but may be much cheaper.
  [[nodiscard]] virtual double distance_bound(const Vec3& point) const { return distance(point); }
  /// The distance if it is within `reach`, and otherwise a bound on it, of `reach` or more.
  [[nodiscard]] virtual double distance_within(const Vec3& point, double reach) const {
    const double bound = distance_bound(point);
    return std::abs(bound) >= reach ? bound : distance(point);
  }
  /// The smooth surfaces, each extended past its edges, that the boundary is made of. Empty if it is one.
  /// A shape with too many to list gives itself, and overrides `offer_faces`.
  [[nodiscard]] virtual std::vector<std::shared_ptr<const Shape>> faces() const { return {}; }
  /// Called on each entry of `faces`, to add the surfaces near `point` that it stands for.
  virtual void offer_faces(const Vec3& point, NearFaces& near) const;
  /// How far a face may lie from where it was meant to, if it was stored with few digits.
  [[nodiscard]] virtual double rounding() const { return 0; }

  /// The same combination of what `change` makes of each part. Null if it is not a combination.
  [[nodiscard]] virtual ShapePtr with_parts(
      const std::function<ShapePtr(const ShapePtr&)>& /*change*/) const {
    return nullptr;
  }
  /// Set if the shape is a sheet from an open mesh, whose faces then go on for `margin` past their rim.
  [[nodiscard]] virtual std::optional<OpenSurface> open_surface(double /*margin*/) const {
    return std::nullopt;
  }
};

}  // namespace isph
