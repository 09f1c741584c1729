#pragma once

#include <memory>
#include <vector>

#include "isph/core/section.hpp"

namespace isph {

/// Points and their periodic, mirror and revolved images, searchable by distance from many threads.
class PointCloud {
 public:
  struct Neighbor {
    /// Of the point that this is, or is an image of.
    int index;
    /// From the centre of the search.
    Vec3 offset;
    Turn turn;
  };

  /// `reach` is the largest radius that will be searched.
  PointCloud(const std::vector<Vec3>& points, const Domain& domain, double reach);
  ~PointCloud();

  /// Replaces the contents of `found` with all that lies within `radius` of `center`.
  void find(const Vec3& center, double radius, std::vector<Neighbor>& found) const;

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

}  // namespace isph
