// What the sheets of open meshes stand for, in walls and in fills. Each refuses the node that it is given.
#pragma once

#include "case/node.hpp"
#include "isph/case/case.hpp"

namespace isph {

/// The wall with each sheet made the surface of the solid that holds the point.
ShapePtr with_solid_at(const Node& key, const ShapePtr& wall, const Vec3& point);

/// The fill with each sheet made the surface of what it encloses together with walls and the domain's faces.
ShapePtr closed_by_walls(const Node& entry, const ShapePtr& fill, const Case& setup);

/// Refuses a sheet that cuts a fill in two, since one of its sides is then most likely meant to be solid.
void require_undivided_fills(const Node& entry, const ShapePtr& wall, const Case& setup);

}  // namespace isph
