#pragma once

#include <vector>

#include "case/reader.hpp"
#include "isph/geometry/shape.hpp"

namespace isph {

/// Reads a map that holds one shape, the keys that move it, and `other_keys`. A row of `other_shapes` is one
/// more kind of shape. Formulas are sampled at `spacing`, which is 0 if the case's own was refused.
struct ShapeReader {
  using Kind = std::pair<std::string, std::function<ShapePtr(Node&)>>;

  Reader& reader;
  double spacing;

  ShapePtr read(Node& node, std::vector<Key> other_keys = {},
                const std::vector<Kind>& other_shapes = {}) const;
};

}  // namespace isph
