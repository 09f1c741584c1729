#pragma once

#include <functional>
#include <vector>

#include "isph/core/domain.hpp"

namespace isph {

/// A box for each rank, round the points that it holds. The boxes may overlap or be empty.
class Territories {
 public:
  using PointAt = std::function<Vec3(int)>;

  /// Collective. Distances go round the periodic directions of `domain`.
  Territories(int count, const PointAt& point_at, const Domain& domain = {});

  /// For each other rank, the items of [0, count) within `reach` of its box, in order.
  [[nodiscard]] std::vector<std::vector<int>> items_near(int count, const PointAt& point_at,
                                                         double reach) const;
  /// Whether a point is within `reach` of this rank's box.
  [[nodiscard]] bool is_near_own(const Vec3& point, double reach) const;
  /// The lowest of the ranks whose boxes are nearest.
  [[nodiscard]] int nearest(const Vec3& point) const;

 private:
  [[nodiscard]] double squared_gap(const Bounds& box, const Bounds& other) const;

  std::vector<Bounds> boxes_;
  /// 0 where there is none.
  Vec3 period_ = Vec3::Zero();
};

}  // namespace isph
