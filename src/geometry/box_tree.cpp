#include "isph/geometry/box_tree.hpp"

#include <algorithm>

namespace isph {
namespace {

/// Finite, and far out for a box that is infinite to one side.
Vec3 middle_of(const Bounds& box) {
  constexpr double far = 1e30;
  const auto finite = [&](const Vec3& corner) -> Vec3 { return corner.cwiseMax(-far).cwiseMin(far); };
  return (finite(box.min()) + finite(box.max())) / 2;
}

}  // namespace

BoxTree::BoxTree(const std::vector<Bounds>& boxes) {
  std::vector<Node> leaves;
  leaves.reserve(boxes.size());
  for (const Bounds& box : boxes) leaves.push_back({box, static_cast<int>(leaves.size()), 0});
  if (!leaves.empty()) add(leaves.begin(), leaves.end());
}

void BoxTree::add(std::vector<Node>::iterator begin, std::vector<Node>::iterator end) {
  const std::size_t index = nodes_.size();
  nodes_.push_back(*begin);
  if (end - begin > 1) {
    nodes_[index].place = -1;
    Bounds middles;
    for (auto leaf = begin; leaf != end; ++leaf) {
      nodes_[index].box.extend(leaf->box);
      middles.extend(middle_of(leaf->box));
    }
    int axis = 0;
    middles.sizes().maxCoeff(&axis);
    const auto half = begin + (end - begin) / 2;
    std::ranges::nth_element(begin, half, end, {}, [&](const Node& leaf) {
      return std::pair(middle_of(leaf.box)[axis], leaf.place);
    });
    add(begin, half);
    add(half, end);
  }
  nodes_[index].end = static_cast<int>(nodes_.size());
}

}  // namespace isph
