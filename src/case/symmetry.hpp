// Each of these refuses its node if what that gives contradicts a mirror plane or a period of the domain.
#pragma once

#include "case/reader.hpp"
#include "isph/case/case.hpp"

namespace isph {

/// A mirror plane, or a pair of periodic faces.
struct Seam {
  int axis;
  bool is_mirror;
  double low;
  double high;

  /// A point's image beyond the seam. For periodic faces it is a period nearer to the other face.
  [[nodiscard]] Vec3 image_of(Vec3 point) const {
    double& x = point[axis];
    x = is_mirror ? 2 * low - x : x + (2 * x < low + high ? high - low : low - high);
    return point;
  }
  /// The image of a vector, such as a velocity.
  [[nodiscard]] Vec3 turned(Vec3 vector) const {
    if (is_mirror) vector[axis] = -vector[axis];
    return vector;
  }
  /// "the mirror plane x = 0 m" or "the period along x".
  [[nodiscard]] std::string name() const;
};

std::vector<Seam> seams_of(const Domain& domain);

void require_symmetric_gravity(const Node& node, const std::vector<Formula>& components, const Case& setup);
void require_symmetric_pattern(const Node& node, const Formula& angle, const Shape& wall, const Case& setup);
void require_symmetric_tension(const Node& node, const Formula& tension, const Case& setup);
/// Only mirror planes count, since a period is all that such a pattern need fill.
void require_mirrored(const Node& node, const Case::Pattern& pattern, const std::vector<double>& times,
                      const Case& setup);
void require_symmetric_velocity(const Node& node, const Case::Fill& fill, const Case& setup);
void require_symmetric_inlet(const Node& node, const Inlet& inlet, const Case& setup);

/// Throws InputError if liquid of an earlier run at this point touches its own image, and the velocity that
/// it is given contradicts that.
void require_symmetric_velocity(const Case::EarlierRun& run, const Vec3& point, const Case& setup);

}  // namespace isph
