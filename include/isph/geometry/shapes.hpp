#pragma once

#include <functional>
#include <vector>

#include "isph/core/domain.hpp"
#include "isph/geometry/shape.hpp"

// Sizes must be positive and directions not zero; directions need not be unit vectors. Angles are radians.

namespace isph {

ShapePtr make_sphere(const Vec3& center, double radius);
ShapePtr make_ellipsoid(const Vec3& center, const Vec3& radii);
ShapePtr make_box(const Vec3& min, const Vec3& max);
ShapePtr make_cylinder(const Vec3& from, const Vec3& to, double radius);
/// Solid behind the normal.
ShapePtr make_plane(const Vec3& point, const Vec3& normal);

/// The points of `box` at which `inside` holds; `inside` must be safe to call from many threads.
/// The surface is found by sampling every `resolution`, or more coarsely if that would take over 2^24
/// samples, so thinner features may be missed. Throws InputError if no surface is found.
ShapePtr make_implicit(std::function<bool(const Vec3&)> inside, const Bounds& box, double resolution);

/// Faces that the parts hide from each other, such as the seam of two boxes that touch, are not surface.
ShapePtr make_union(std::vector<ShapePtr> parts);
ShapePtr make_intersection(std::vector<ShapePtr> parts);
/// The first part without the others.
ShapePtr make_difference(std::vector<ShapePtr> parts);

/// The union of copies at i x `pitch` along each axis, for i from 0 up to but not including `count`, which is
/// at least 1. A query looks only at the copies near its point.
ShapePtr repeated(ShapePtr shape, const Eigen::Vector3i& count, const Vec3& pitch);

/// Turned by the right-hand rule round the line through `about`.
ShapePtr rotated(ShapePtr shape, const Vec3& axis, double angle, const Vec3& about);
ShapePtr translated(ShapePtr shape, const Vec3& shift);
/// In the plane at this coordinate along an axis.
ShapePtr reflected(ShapePtr shape, int axis, double plane);
/// With every coordinate multiplied by `factor`: a change of the unit of length.
ShapePtr scaled(ShapePtr shape, double factor);
/// The space within half a period of the tiling's middle, repeated without end. The shape must match itself
/// across that.
ShapePtr tiled(ShapePtr shape, const Tiling& tiling);

/// The shape with each of the parts that it is combined from, at any depth, replaced by what `change` makes
/// of it.
ShapePtr with_each_leaf(const ShapePtr& shape, const std::function<ShapePtr(const ShapePtr&)>& change);
std::vector<ShapePtr> leaves_of(const ShapePtr& shape);

}  // namespace isph
