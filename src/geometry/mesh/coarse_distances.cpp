#include "geometry/mesh/coarse_distances.hpp"

#include <cmath>
#include <memory>
#include <utility>

namespace isph::mesh {
namespace {

/// In spacings: the height of a large drop over a flat mesh.
constexpr double covered_margin = 100;
/// Cells are a spacing wide, unless that takes more bricks than this.
constexpr double most_bricks = 1 << 18;
/// For the rounding to single precision.
constexpr double trusted_share = 1 - 1e-6;

}  // namespace

CoarseDistances::CoarseDistances(const Bounds& box, double spacing,
                                 std::function<double(const Vec3&)> distance)
    : distance_(std::move(distance)),
      corner_(box.min().array() - covered_margin * spacing),
      cell_width_(spacing) {
  const auto counts = [&]() -> Eigen::Array3d {
    return ((box.sizes().array() + 2 * covered_margin * spacing) / (brick_width * cell_width_)).ceil();
  };
  while (counts().prod() > most_bricks) cell_width_ *= 2;
  brick_counts_ = counts().cast<int>();
  bricks_ = std::vector<std::atomic<Brick*>>(brick_counts_.prod());
}

CoarseDistances::~CoarseDistances() {
  for (const std::atomic<Brick*>& brick : bricks_) delete brick.load();
}

double CoarseDistances::bound(const Vec3& point) const {
  const Eigen::Array3d place = (point - corner_) / cell_width_;
  if (!(place >= 0 && place < brick_width * brick_counts_.cast<double>()).all()) return 0;
  const Eigen::Array3i cell = place.cast<int>();
  const Eigen::Array3i outer = cell / brick_width;
  const Eigen::Array3i inner = cell - brick_width * outer;
  std::atomic<Brick*>& slot =
      bricks_[(outer.x() * brick_counts_.y() + outer.y()) * brick_counts_.z() + outer.z()];
  Brick* brick = slot.load();
  if (brick == nullptr) {
    auto fresh = std::make_unique<Brick>();
    if (slot.compare_exchange_strong(brick, fresh.get())) brick = fresh.release();
  }
  std::atomic<float>& entry = (*brick)[(inner.x() * brick_width + inner.y()) * brick_width + inner.z()];
  const Vec3 center = corner_.array() + cell_width_ * (cell.cast<double>() + 0.5);
  float known = entry.load(std::memory_order_relaxed);
  if (known == 0) entry = known = static_cast<float>(distance_(center) / cell_width_);
  const double left = trusted_share * cell_width_ * std::abs(known) - (point - center).norm();
  return left > 0 ? std::copysign(left, known) : 0;
}

}  // namespace isph::mesh
