#pragma once

#include <vector>

#include "isph/core/vector.hpp"

namespace isph {

/// Finds those of many boxes that are near a point. A box may be infinite.
class BoxTree {
 public:
  BoxTree() = default;
  explicit BoxTree(const std::vector<Bounds>& boxes);

  /// Calls `visit(place)` for each box that is within `reach` of the point along every axis.
  template <class Visit>
  void for_each_near(const Vec3& point, double reach, const Visit& visit) const {
    for (int index = 0; index < std::ssize(nodes_);) {
      const Node& node = nodes_[index];
      const bool is_near = (node.box.min() - point).cwiseMax(point - node.box.max()).maxCoeff() < reach;
      if (is_near && node.place >= 0) visit(node.place);
      index = is_near ? index + 1 : node.end;
    }
  }

 private:
  /// Its descendants follow it, up to `end`.
  struct Node {
    Bounds box;
    /// Negative unless it is a leaf.
    int place;
    int end;
  };

  void add(std::vector<Node>::iterator begin, std::vector<Node>::iterator end);

  std::vector<Node> nodes_;
};

}  // namespace isph
