#pragma once

#include <vector>

#include "case/reader.hpp"
#include "isph/case/case.hpp"

namespace isph {

/// Reads a map that holds one shape, the keys that move it, and `other_keys`. A row of `other_shapes` is one
/// more kind of shape. The spacing of `setup` is 0 if the case's own was refused.
struct ShapeReader {
  using Kind = std::pair<std::string, std::function<ShapePtr(Node&)>>;

  Reader& reader;
  Case& setup;
  bool is_liquid;
  /// The wall says what its open meshes stand for.
  bool has_solid_key = false;

  ShapePtr read(Node& node, std::vector<Key> other_keys = {},
                const std::vector<Kind>& other_shapes = {}) const;
};

struct CopyGrid {
  Eigen::Vector3i count;
  Vec3 pitch;
};

/// The value of `repeat`.
CopyGrid read_grid(Reader& in, Node& node, double spacing);

ShapePtr read_mesh(const ShapeReader& shapes, Node& node);

}  // namespace isph
