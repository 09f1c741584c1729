#include "isph/space/territories.hpp"

#include <algorithm>
#include <cmath>

#include "isph/core/parallel.hpp"
#include "isph/core/ranks.hpp"

namespace isph {

Territories::Territories(int count, const PointAt& point_at, const Domain& domain) {
  Bounds own;
  for (int i = 0; i < count; ++i) own.extend(point_at(i));
  boxes_ = ranks::gather_to_all(std::vector{own});
  for (int axis = 0; axis < 3; ++axis) {
    if (domain.periodic[axis]) period_[axis] = domain.max[axis] - domain.min[axis];
  }
}

double Territories::squared_gap(const Bounds& box, const Bounds& other) const {
  if (box.isEmpty()) return HUGE_VAL;
  Vec3 apart = box.center() - other.center();
  for (int axis = 0; axis < 3; ++axis) {
    if (period_[axis] > 0) apart[axis] -= period_[axis] * std::round(apart[axis] / period_[axis]);
  }
  return (apart.cwiseAbs() - (box.sizes() + other.sizes()) / 2).cwiseMax(0).squaredNorm();
}

std::vector<std::vector<int>> Territories::items_near(int count, const PointAt& point_at,
                                                      double reach) const {
  std::vector<std::vector<int>> near(boxes_.size());
  std::vector<Vec3> points;
  // Consecutive points lie close together, so one test rules out most ranks for a whole chunk.
  for (int begin = 0; begin < count; begin += chunk_size) {
    Bounds chunk;
    points.clear();
    for (int i = begin; i < std::min(count, begin + chunk_size); ++i)
      chunk.extend(points.emplace_back(point_at(i)));
    for (int other = 0; other < std::ssize(boxes_); ++other) {
      if (other == ranks::rank() || squared_gap(boxes_[other], chunk) > reach * reach) continue;
      for (int i = 0; i < std::ssize(points); ++i) {
        if (squared_gap(boxes_[other], Bounds(points[i])) <= reach * reach) near[other].push_back(begin + i);
      }
    }
  }
  return near;
}

bool Territories::is_near_own(const Vec3& point, double reach) const {
  return squared_gap(boxes_[ranks::rank()], Bounds(point)) <= reach * reach;
}

int Territories::nearest(const Vec3& point) const {
  const auto gap_to = [&](const Bounds& box) { return squared_gap(box, Bounds(point)); };
  return static_cast<int>(std::ranges::min_element(boxes_, {}, gap_to) - boxes_.begin());
}

}  // namespace isph
