#pragma once

#include <array>
#include <cmath>
#include <limits>
#include <string_view>

#include "isph/core/vector.hpp"

namespace isph {

/// Whether only a section is simulated: see section.hpp.
enum class Section { none, axisymmetric, planar };
/// The words of the key `geometry`, in that order.
inline constexpr std::array<std::string_view, 3> geometry_names{"3d", "axisymmetric", "planar"};
inline std::string_view name_of(Section section) { return geometry_names.at(static_cast<int>(section)); }

/// The box that the liquid lives in. It is unbounded by default.
struct Domain {
  Vec3 min = Vec3::Constant(-std::numeric_limits<double>::infinity());
  Vec3 max = Vec3::Constant(std::numeric_limits<double>::infinity());
  std::array<bool, 3> periodic{};
  /// A symmetry plane at `min`.
  std::array<bool, 3> mirror{};
  /// A planar domain is also periodic in y, and one spacing long. An axisymmetric one reaches to `max.x()`.
  Section section = Section::none;
  /// Whether anything may flow across a section: round the axis, or along y.
  bool has_swirl = true;

  [[nodiscard]] bool is_section() const { return section != Section::none; }
  [[nodiscard]] bool is_axisymmetric() const { return section == Section::axisymmetric; }
  [[nodiscard]] bool is_planar() const { return section == Section::planar; }
  /// Without swirl the two sides of a section are mirror images, so sums take one side twice.
  [[nodiscard]] bool is_folded() const { return is_section() && !has_swirl; }
};

/// One cell of something that repeats.
struct Tiling {
  /// Zero along an axis in which it does not.
  Vec3 period = Vec3::Zero();
  Vec3 middle = Vec3::Zero();

  /// The point's image in the cell.
  [[nodiscard]] Vec3 fold(Vec3 point) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (period[axis] > 0)
        point[axis] -= period[axis] * std::floor((point[axis] - middle[axis]) / period[axis] + 0.5);
    }
    return point;
  }
};

inline Tiling tiling_of(const Domain& domain) {
  Tiling tiling;
  for (int axis = 0; axis < 3; ++axis) {
    if (!domain.periodic[axis]) continue;
    tiling.period[axis] = domain.max[axis] - domain.min[axis];
    tiling.middle[axis] = (domain.min[axis] + domain.max[axis]) / 2;
  }
  return tiling;
}

}  // namespace isph
