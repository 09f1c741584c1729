#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "isph/core/domain.hpp"
#include "isph/core/particles.hpp"

namespace isph {

/// A set of liquid particles and its moments, in solver units. The moments are those of the whole: joined
/// across periodic boundaries, and with its images in the mirror planes that it touches.
/// Making one is collective, and all but `members` is then the same on all ranks.
struct Body {
  Body(std::vector<int> particle_indices, const Particles& particles, const Domain& domain);

  /// From the centroid to a point of the body, with nothing along the directions that it spans.
  [[nodiscard]] Vec3 offset(const Vec3& point) const;
  /// Its image in the periodic box; NaN along the directions that it spans.
  [[nodiscard]] Vec3 centroid_in(const Domain& domain) const;
  /// The volume of the whole.
  [[nodiscard]] double whole_volume() const;
  /// The radius of the ball with the same moment of inertia.
  [[nodiscard]] double size() const;

  /// Those on this rank.
  std::vector<int> members;
  /// The particles on all ranks, without images.
  std::int64_t count = 0;
  /// Of those.
  double volume = 0;
  /// The share of that which has evaporated, while its particles have stayed.
  double dried = 0;
  /// It reaches all the way round a periodic direction, as a film or a planar drop does.
  std::array<bool, 3> spans{};
  std::array<bool, 3> mirrored{};
  Vec3 centroid = Vec3::Zero();
  /// The mean of offset times offset.
  Mat3 spread = Mat3::Zero();
  Vec3 velocity = Vec3::Zero();
  double rms_speed = 0;

 private:
  [[nodiscard]] Vec3 joined(const Vec3& point) const;

  /// Along a periodic direction, points below the cut belong one period further on.
  Vec3 cut_ = Vec3::Zero();
  Vec3 period_ = Vec3::Zero();
};

/// A connected body with fewer particles than a ball of two spacings' radius has no resolved shape. In a
/// section it is a disc, or half of one that lies on the axis.
inline int least_resolved_body(Section section) {
  return section == Section::none ? 32 : section == Section::planar ? 12 : 6;
}

struct Bodies {
  /// The largest body and all others that are resolved, in the order of their labels.
  std::vector<Body> resolved;
  /// The particles of the rest.
  int detached = 0;
  double detached_volume = 0;

  /// There must be one.
  [[nodiscard]] const Body& largest() const;
};

/// `labels` numbers each liquid particle's connected body from 0. Bodies count as resolved from
/// `least_particles` on, or by default from `least_resolved_body`. Collective.
Bodies find_bodies(const Particles& particles, const Field<std::int32_t>& labels, const Domain& domain,
                   std::optional<int> least_particles = std::nullopt);

}  // namespace isph
