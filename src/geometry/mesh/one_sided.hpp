#pragma once

#include <memory>

#include "geometry/mesh/smooth_normals.hpp"
#include "geometry/mesh/triangle_tree.hpp"
#include "isph/geometry/shape.hpp"

namespace isph::mesh {

/// The triangles of an open mesh.
struct OpenFaces {
  OpenFaces(TriangleTree triangles, double spacing) : tree(std::move(triangles)), normals(tree, spacing) {}

  TriangleTree tree;
  SmoothNormals normals;
};

/// See Shape::open_surface. It has no solids if the faces are twisted or meet in threes.
OpenSurface sides_of(const std::shared_ptr<const OpenFaces>& faces, double margin, double spacing);

}  // namespace isph::mesh
