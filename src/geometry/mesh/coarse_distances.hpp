#pragma once

#include <array>
#include <atomic>
#include <functional>
#include <vector>

#include "isph/core/vector.hpp"

namespace isph::mesh {

/// In spacings. Within this, a mesh's bound on the distance is the distance.
inline constexpr double reach_of_exact_bound = 4;

/// Remembers a signed distance at the centres of cells, as they are first asked for. That settles, without a
/// search, which side most points are on and that they are far. It is safe from many threads, and no answer
/// depends on what was asked before.
class CoarseDistances {
 public:
  /// Covers the box and some way round it. `distance` may understate.
  CoarseDistances(const Bounds& box, double spacing, std::function<double(const Vec3&)> distance);
  CoarseDistances(const CoarseDistances&) = delete;
  CoarseDistances& operator=(const CoarseDistances&) = delete;
  ~CoarseDistances();

  /// Has the sign of the distance and is no larger in size. Zero if the sign is in doubt.
  [[nodiscard]] double bound(const Vec3& point) const;

 private:
  static constexpr int brick_width = 8;
  /// Zero until it is known.
  using Brick = std::array<std::atomic<float>, std::size_t{brick_width} * brick_width * brick_width>;

  std::function<double(const Vec3&)> distance_;
  Vec3 corner_;
  double cell_width_;
  Eigen::Array3i brick_counts_;
  mutable std::vector<std::atomic<Brick*>> bricks_;
};

}  // namespace isph::mesh
