#pragma once

#include "isph/core/domain.hpp"

namespace isph {

/// Calls `visit(image, flip)` for the point itself, then for each of its periodic and mirror images within
/// `reach` of the domain. `flip` is -1 along the axes in which the image is reflected, else 1.
template <class Visit>
void for_each_image(const Domain& domain, const Vec3& point, double reach, const Visit& visit,
                    const Vec3& flip = Vec3::Ones(), int first_axis = 0) {
  visit(point, flip);
  for (int axis = first_axis; axis < 3; ++axis) {
    Vec3 image = point;
    if (domain.periodic[axis]) {
      const double period = domain.max[axis] - domain.min[axis];
      for (image[axis] = point[axis] + period; image[axis] < domain.max[axis] + reach;
           image[axis] += period) {
        for_each_image(domain, image, reach, visit, flip, axis + 1);
      }
      for (image[axis] = point[axis] - period; image[axis] > domain.min[axis] - reach;
           image[axis] -= period) {
        for_each_image(domain, image, reach, visit, flip, axis + 1);
      }
    } else if (domain.mirror[axis] && point[axis] - domain.min[axis] < reach) {
      image[axis] = 2 * domain.min[axis] - point[axis];
      for_each_image(domain, image, reach, visit, flip - 2 * Vec3::Unit(axis), axis + 1);
    }
  }
}

}  // namespace isph
