// An axisymmetric or planar run simulates the section y = 0. Each particle there stands for a ring round the
// z axis, or for a rod along y that is one spacing long.
#pragma once

#include <algorithm>
#include <cmath>

#include "isph/core/domain.hpp"

namespace isph {

/// Takes a vector of a particle to that of its image: mirrored, and then turned round the z axis.
struct Turn {
  /// -1 along the axes in which it is mirrored.
  Vec3 flip = Vec3::Ones();
  double cosine = 1;
  double sine = 0;

  /// The turn that takes a point into y = 0, on the side of positive x.
  static Turn into_section(const Vec3& point) {
    const double radius = point.head<2>().norm();
    return radius > 0 ? Turn{Vec3::Ones(), point.x() / radius, -point.y() / radius} : Turn{};
  }

  Vec3 operator*(const Vec3& vector) const {
    const Vec3 v = flip.cwiseProduct(vector);
    return {cosine * v.x() - sine * v.y(), sine * v.x() + cosine * v.y(), v.z()};
  }
  bool operator==(const Turn&) const = default;
};

/// The length of the ring or rod through a point of the section, in spacings. 1 in three dimensions.
inline double ring_length(const Domain& domain, const Vec3& point) {
  return domain.is_axisymmetric() ? 2 * pi * point.x() : 1;
}

/// The points that stand for a ring, about a spacing apart. The number is even, so one lies across the axis.
inline int points_in_ring(double radius) {
  return 2 * std::max(4, static_cast<int>(std::lround(pi * radius)));
}

/// Calls `visit(cosine, sine)` for each of the other points of a ring that is within `reach` of the section.
template <class Visit>
void for_each_turn(double radius, double reach, const Visit& visit) {
  const int half = points_in_ring(radius) / 2;
  const double step_cosine = std::cos(pi / half);
  const double step_sine = std::sin(pi / half);
  double cosine = step_cosine;
  double sine = step_sine;
  for (int place = 1; radius * (cosine > 0 ? sine : 1) < reach; ++place) {
    if (place == half) return visit(-1.0, 0.0);
    visit(cosine, sine);
    visit(cosine, -sine);
    const double next_cosine = cosine * step_cosine - sine * step_sine;
    sine = sine * step_cosine + cosine * step_sine;
    cosine = next_cosine;
  }
}

/// What is left of a total over the section, such as a force or a torque, once its images are counted too.
inline Vec3 net_of(const Domain& domain, const Vec3& total) {
  return domain.is_axisymmetric() ? Vec3(0, 0, total.z()) : total;
}

/// The domain with only those images that lie in the section, for which the axis is a mirror.
inline Domain within_section(Domain domain) {
  if (!domain.is_section()) return domain;
  if (domain.is_axisymmetric()) {
    domain.min.x() = 0;
    domain.mirror[0] = true;
  }
  domain.periodic[1] = false;
  domain.section = Section::none;
  return domain;
}

/// The same as a periodic slab, whose one layer of cells is centred on the section.
inline Domain slab_round_section(const Domain& domain, double spacing = 1) {
  Domain slab = within_section(domain);
  if (!domain.is_section()) return slab;
  slab.min.y() = -spacing / 2;
  slab.max.y() = spacing / 2;
  slab.periodic[1] = true;
  return slab;
}

}  // namespace isph
