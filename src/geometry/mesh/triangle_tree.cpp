#include "geometry/mesh/triangle_tree.hpp"

#include <atomic>
#include <utility>

#include "geometry/near_faces.hpp"

namespace isph::mesh {
namespace {

constexpr std::size_t leaf_triangles = 6;

std::uint64_t new_version() {
  static std::atomic<std::uint64_t> last;
  return ++last;
}

/// Callers ask for the bound, the distance and the normal at one point in turn, and of a few walls in turn.
struct LastSearch {
  std::uint64_t version = 0;
  Vec3 point = Vec3::Zero();
  TriangleTree::Foot foot;
};
thread_local std::array<LastSearch, 8> last_searches;

}  // namespace

TriangleTree::TriangleTree(Triangles triangles) : triangles_(std::move(triangles)), version_(new_version()) {
  const Bounds box = triangles_.bounds();
  const double size = box.sizes().maxCoeff();
  std::vector<TriangleBox> boxes(triangles_.size());
  for (int t = 0; t < triangles_.size(); ++t) {
    boxes[t].triangle = t;
    for (int i = 0; i < 3; ++i)
      boxes[t].box.extend(((triangles_.corner(t, i) - box.min()) / size).cast<float>());
  }
  split(boxes, 0, 0);
  const std::vector<Triangle> unordered = triangles_.list;
  normals_.resize(unordered.size());
  for (int t = 0; t < triangles_.size(); ++t) {
    triangles_.list[t] = unordered[boxes[t].triangle];
    normals_[t] = triangles_.normal(t);
  }
  enclose(0);
}

void TriangleTree::split(std::span<TriangleBox> boxes, int begin, int depth) {
  const std::size_t index = nodes_.size();
  nodes_.push_back({.box = {}, .begin = begin, .end = begin + static_cast<int>(boxes.size())});
  if (boxes.size() <= leaf_triangles) return;
  const int first = split_boxes(boxes, depth >= deepest / 2);
  split(boxes.first(first), begin, depth + 1);
  nodes_[index].second = static_cast<int>(nodes_.size());
  split(boxes.subspan(first), begin + first, depth + 1);
}

Vec3 TriangleTree::enclose(int index) {
  Node& node = nodes_[index];
  Vec3 facing = Vec3::Zero();
  const auto add = [&](const Vec3& area) { facing += facing.dot(area) < 0 ? Vec3(-area) : area; };
  if (node.second > 0) {
    for (const int child : {index + 1, node.second}) {
      add(enclose(child));
      node.box.extend(nodes_[child].box);
    }
  } else {
    for (int t = node.begin; t < node.end; ++t) {
      add(triangles_.area(t));
      for (int i = 0; i < 3; ++i) node.box.extend(triangles_.corner(t, i));
    }
  }

  if (facing.squaredNorm() > 0) node.axis = facing.normalized();
  const Vec3 middle = node.box.center();
  double lowest = std::numeric_limits<double>::infinity();
  double highest = -lowest;
  double widest = 0;
  for (int t = node.begin; t < node.end; ++t) {
    for (int i = 0; i < 3; ++i) {
      const Vec3 offset = triangles_.corner(t, i) - middle;
      const double height = offset.dot(node.axis);
      lowest = std::min(lowest, height);
      highest = std::max(highest, height);
      widest = std::max(widest, offset.squaredNorm() - height * height);
    }
  }
  node.center = middle + (lowest + highest) / 2 * node.axis;
  node.half_height = (highest - lowest) / 2;
  node.radius = std::sqrt(widest);
  return facing;
}

void TriangleTree::turn(const std::vector<bool>& bodies) {
  version_ = new_version();
  for (int t = 0; t < triangles_.size(); ++t) {
    if (!bodies[triangles_.list[t].body]) continue;
    triangles_.list[t].turn();
    normals_[t] *= -1;
  }
}

void TriangleTree::hide(const std::vector<char>& hidden) {
  bool any_left = false;
  for (int t = 0; t < triangles_.size(); ++t)
    any_left = any_left || (hidden[t] == 0 && !normals_[t].isZero());
  if (!any_left) return;
  version_ = new_version();
  for (int index = static_cast<int>(nodes_.size()) - 1; index >= 0; --index) {
    Node& node = nodes_[index];
    node.hidden = node.second == 0 || (nodes_[index + 1].hidden && nodes_[node.second].hidden);
    for (int t = node.begin; t < node.end && node.second == 0; ++t) {
      if (hidden[t] != 0) normals_[t].setZero();
      node.hidden = node.hidden && hidden[t] != 0;
    }
  }
}

double TriangleTree::Node::squared_clearance(const Vec3& point) const {
  if (hidden) return std::numeric_limits<double>::infinity();
  const Vec3 offset = point - center;
  const double height = offset.dot(axis);
  const double above = std::max(std::abs(height) - half_height, 0.0);
  const double aside = std::max((offset - height * axis).norm() - radius, 0.0);
  return std::max(above * above + aside * aside,
                  (box.min() - point).cwiseMax(point - box.max()).cwiseMax(0.0).squaredNorm());
}

Vec3 TriangleTree::nearest_on(int triangle, const Vec3& point) const {
  const Vec3& up = normals_[triangle];
  Vec3 best = point - (point - triangles_.corner(triangle, 0)).dot(up) * up;
  double least = std::numeric_limits<double>::infinity();
  for (int i = 0; i < 3; ++i) {
    const Vec3& from = triangles_.corner(triangle, i);
    const Vec3 along = triangles_.corner(triangle, (i + 1) % 3) - from;
    const Vec3 offset = point - from;
    if (along.cross(offset).dot(up) >= 0) continue;  // on the inner side of this edge
    const Vec3 on_edge = from + std::clamp(offset.dot(along) / along.squaredNorm(), 0.0, 1.0) * along;
    const double squared = (point - on_edge).squaredNorm();
    if (squared >= least) continue;
    least = squared;
    best = on_edge;
  }
  return best;
}

template <class Reach, class Visit>
void TriangleTree::walk(const Vec3& point, const Reach& squared_reach, const Visit& visit) const {
  struct Waiting {
    int index;
    double squared;
  };
  std::array<Waiting, deepest> waiting;
  waiting[0] = {0, nodes_.front().squared_clearance(point)};
  for (int count = 1; count > 0;) {
    const auto [index, squared] = waiting[--count];
    const Node& node = nodes_[index];
    if (!(squared < squared_reach()) || !visit(node, squared) || node.second == 0) continue;
    Waiting first{index + 1, nodes_[index + 1].squared_clearance(point)};
    Waiting second{node.second, nodes_[node.second].squared_clearance(point)};
    if (second.squared < first.squared) std::swap(first, second);
    waiting[count++] = second;
    waiting[count++] = first;
  }
}

TriangleTree::Foot TriangleTree::nearest(const Vec3& point, double exact_reach) const {
  return search(point, exact_reach, HUGE_VAL);
}

bool TriangleTree::comes_within(const Vec3& point, double reach) const {
  return search(point, reach, reach).distance < reach;
}

TriangleTree::Foot TriangleTree::search(const Vec3& point, double exact_reach, double limit) const {
  LastSearch& last = last_searches[version_ % last_searches.size()];
  if (last.version == version_ && last.point == point && last.foot.distance <= exact_reach) return last.foot;
  Foot foot;
  double least = limit * limit;
  const auto visit = [&](const Node& node, double squared) {
    if (squared > exact_reach * exact_reach && squared > node.box.sizes().squaredNorm()) {
      least = squared;
      return false;
    }
    for (int t = node.begin; t < node.end && node.second == 0; ++t) {
      const double height = (point - triangles_.corner(t, 0)).dot(normals_[t]);
      if (height * height >= least || normals_[t].squaredNorm() == 0) continue;
      const Vec3 on_it = nearest_on(t, point);
      if ((point - on_it).squaredNorm() >= least) continue;
      least = (point - on_it).squaredNorm();
      foot.triangle = t;
      foot.point = on_it;
    }
    return true;
  };
  walk(
      point, [&] { return least; }, visit);
  foot.distance = least < limit * limit ? std::sqrt(least) : limit;
  if (foot.distance < exact_reach) last = {version_, point, foot};
  return foot;
}

void TriangleTree::offer_planes(const Vec3& point, double flatness, NearFaces& near) const {
  const auto visit = [&](const Node& node, double squared) {
    if (node.second > 0 && node.half_height <= flatness) {
      near.add(HalfSpace{node.center, node.axis}, std::sqrt(squared));
      return false;
    }
    for (int t = node.begin; t < node.end && node.second == 0; ++t) {
      if (normals_[t].squaredNorm() == 0) continue;
      const Vec3 on_it = nearest_on(t, point);
      near.add(HalfSpace{on_it, normals_[t]}, (point - on_it).norm());
    }
    return true;
  };
  walk(
      point, [&] { return near.horizon() * near.horizon(); }, visit);
}

TriangleTree::Crossing TriangleTree::crossing(int triangle, const Vec3& start, int axis) const {
  const int u = (axis + 1) % 3;
  const int v = (axis + 2) % 3;
  const std::array<Vec3, 3> corners{triangles_.corner(triangle, 0) - start,
                                    triangles_.corner(triangle, 1) - start,
                                    triangles_.corner(triangle, 2) - start};
  // How often the outline winds round the line. Both triangles at an edge compare the same two products, so
  // rounding cannot open a crack between them.
  int facing = 0;
  for (int i = 0; i < 3; ++i) {
    const Vec3& from = corners[i];
    const Vec3& to = corners[(i + 1) % 3];
    if ((from[v] > 0) == (to[v] > 0)) continue;
    const bool rising = to[v] > 0;
    const Vec3& low = rising ? from : to;
    const Vec3& high = rising ? to : from;
    if (low[u] * high[v] > high[u] * low[v]) facing += rising ? 1 : -1;
  }
  if (facing == 0) return {0, 0};
  double weighted = 0;
  double weights = 0;
  for (int i = 0; i < 3; ++i) {
    const Vec3& from = corners[(i + 1) % 3];
    const Vec3& to = corners[(i + 2) % 3];
    const double weight = std::abs(from[u] * to[v] - to[u] * from[v]);
    weighted += weight * corners[i][axis];
    weights += weight;
  }
  return {facing, weights > 0 ? weighted / weights : corners[0][axis]};
}

bool TriangleTree::encloses(const Vec3& point) const {
  if (!bounds().contains(point)) return false;
  int winding = 0;
  cast_out(point, [&](int /*triangle*/, double /*distance*/, int step) { winding += step; });
  return winding > 0;
}

}  // namespace isph::mesh
