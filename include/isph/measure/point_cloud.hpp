#pragma once

#include <memory>
#include <vector>

#include "isph/core/domain.hpp"

namespace isph {

/// Points and their periodic and mirror images, searchable by distance from many threads.
class PointCloud {
 public:
  struct Neighbor {
    /// Of the point that this is, or is an image of.
    int index;
    /// From the centre of the search.
    Vec3 offset;
    /// Multiply a vector of the point by this, component by component, to get that of the image.
    Vec3 flip;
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
