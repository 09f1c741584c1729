#pragma once

#include <random>
#include <vector>

#include "isph/core/vector.hpp"

namespace isph {

/// The same on every run, spread evenly over the cube from -reach to reach.
inline std::vector<Vec3> random_points(int count, double reach) {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> coordinate(-reach, reach);
  std::vector<Vec3> points(count);
  for (Vec3& point : points) {
    for (double& value : point) value = coordinate(random);
  }
  return points;
}

}  // namespace isph
