#include "case/open_meshes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/reader.hpp"
#include "case/sampling.hpp"
#include "isph/geometry/samples.hpp"
#include "isph/geometry/shapes.hpp"
#include "isph/geometry/thin_face.hpp"

namespace isph {
namespace {

/// In spacings. Another solver's surface may end a cell short of its wall.
constexpr double widest_rim_gap = 1;

bool is_closed_off(const Vec3& point, double margin, const Case& setup) {
  const Vec3 clearance = (point - setup.domain.min).cwiseMin(setup.domain.max - point);
  return clearance.minCoeff() < margin || std::ranges::any_of(setup.walls, [&](const Wall& wall) {
           return wall.shape->distance_within(point, margin) < margin;
         });
}

/// Gives a solid an end on each side on which it has none, where walls or the domain close it. Null if none
/// do.
ShapePtr cut_off_at_walls(const ShapePtr& solid, const Bounds& start, const Case& setup) {
  constexpr int samples = 400;
  const double size = start.sizes().norm();
  const double step = std::max(setup.spacing, size / 1000);
  const auto leaks = [&](Bounds face, int axis, double place) {
    face.min()[axis] = face.max()[axis] = place;
    for (int i = 0; i < samples; ++i) {
      const Vec3 point = sample_in(face, i);
      if (!is_closed_off(point, 0.6 * setup.spacing, setup) && solid->distance(point) < -setup.spacing / 2)
        return true;
    }
    return false;
  };
  Bounds box(Vec3(start.min().array() - step), Vec3(start.max().array() + step));
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (int axis = 0; axis < 3; ++axis) {
      for (const double toward : {-1.0, 1.0}) {
        double& side = (toward < 0 ? box.min() : box.max())[axis];
        if (!leaks(box, axis, side - toward * step)) continue;
        side += toward * step;
        has_grown = true;
      }
    }
    if (box.sizes().norm() > 10 * size) return nullptr;
  }
  return make_intersection({solid, make_box(box.min(), box.max())});
}

}  // namespace

ShapePtr with_solid_at(const Node& key, const ShapePtr& wall, const Vec3& point) {
  bool has_sheet = false;
  ShapePtr solid = with_each_leaf(wall, [&](const ShapePtr& leaf) {
    const std::optional<OpenSurface> surface = leaf->open_surface(0);
    if (!surface) return leaf;
    has_sheet = true;
    if (!surface->solids[0] && !surface->solids[1])
      refuse(key, "the mesh has no two sides to choose from: it is twisted, or three faces meet in an edge");
    if (leaf->distance(point) <= 0)
      refuse(key, "this point lies on the mesh; give one that is well inside the solid");
    const auto holds = [&](const ShapePtr& side) { return side && side->distance(point) < 0; };
    if (std::ranges::count_if(surface->solids, holds) != 1)
      refuse(key, "this point lies beyond the rim of the mesh; give one that is right behind its faces");
    return *std::ranges::find_if(surface->solids, holds);
  });
  if (!has_sheet && wall->distance(point) >= 0)
    refuse(key, "this point lies outside the wall, which has no open mesh whose side it could choose");
  return has_sheet ? solid : wall;
}

ShapePtr closed_by_walls(const Node& entry, const ShapePtr& fill, const Case& setup) {
  bool has_sheet = false;
  ShapePtr closed = with_each_leaf(fill, [&](const ShapePtr& leaf) {
    const std::optional<OpenSurface> surface = leaf->open_surface(widest_rim_gap * setup.spacing);
    if (!surface) return leaf;
    has_sheet = true;
    for (const Vec3& point : surface->rim) {
      if (is_closed_off(point, widest_rim_gap * setup.spacing, setup)) continue;
      refuse(
          entry,
          fmt::format(
              "a fill needs a closed mesh, or one that ends on walls and mirror planes, but it is open at {}",
              describe_point(point)));
    }
    ShapePtr least;
    for (const ShapePtr& solid : surface->solids) {
      const ShapePtr side = solid ? cut_off_at_walls(solid, leaf->bounds(), setup) : nullptr;
      // In a closed vessel both sides end, and the faces' own winding tells, unless the other is far the
      // smaller.
      if (side && (!least || side->bounds().volume() < least->bounds().volume() / 4)) least = side;
    }
    if (!least)
      refuse(
          entry,
          "a fill needs a closed mesh, and this one encloses nothing, even with the walls and mirror planes");
    return least;
  });
  return has_sheet ? closed : fill;
}

void require_undivided_fills(const Node& entry, const ShapePtr& wall, const Case& setup) {
  constexpr int samples = 500;
  for (const ShapePtr& leaf : leaves_of(wall)) {
    const std::optional<OpenSurface> surface = leaf->open_surface(0);
    if (!surface || surface->rim.empty()) continue;
    for (const Case::Fill& fill : setup.fills) {
      const Bounds box = fill.shape->bounds().intersection({setup.domain.min, setup.domain.max});
      if (box.isEmpty() || !box.sizes().allFinite()) continue;
      const auto is_liquid = [&](const Vec3& point) {
        return fill.shape->distance_bound(point) < 0 && !is_closed_off(point, 0, setup);
      };
      // Liquid that goes round the rim of a baffle is all one.
      if (std::ranges::any_of(surface->rim, [&](const Vec3& point) {
            return fill.shape->distance(point) < -setup.spacing / 2 &&
                   is_liquid(point + setup.spacing / 2 * leaf->normal(point));
          }))
        continue;
      for (int i = 0; i < samples; ++i) {
        const Vec3 point = sample_in(box, i);
        const Vec3 normal = leaf->normal(point);
        const Vec3 foot = point - leaf->distance(point) * normal;
        if (!is_liquid(foot + setup.spacing * normal) || !is_liquid(foot - setup.spacing * normal)) continue;
        refuse(entry, fmt::format("its mesh is open, and cuts the fill '{}' in two, as at {}. Add solid: [x, "
                                  "y, z] with a point on "
                                  "its solid side, or solid: none for a sheet with liquid on both",
                                  fill.name, describe_point(foot)));
      }
    }
  }
}

}  // namespace isph
