// The areas through which heat, solutes and vapour pass, for each unit of a particle's volume.

#pragma once

#include "schemes/sharp/geometry.hpp"

namespace isph::sharp {

double free_area(const Geometry& geometry, int a);
/// Of its nearest wall.
double wetted_area(const Geometry& geometry, int a);

}  // namespace isph::sharp
