#pragma once

#include <span>

#include "schemes/sharp/effects/free_bodies/rigid_body.hpp"
#include "schemes/sharp/geometry.hpp"

namespace isph::sharp {

/// As `Conservation` does for liquid alone: free bodies and the liquid on them keep their momentum, if that
/// liquid touches no other wall, and no gas is trapped. Velocities are listed by wall. Its functions are
/// collective.
class SharedMomentum {
 public:
  /// Before a step changes any velocity.
  void record(const Geometry& geometry, const Property<Scalars>& trapped, std::span<const RigidBody> bodies,
              std::span<const Screw> velocities);
  /// Once the particles have moved. `impulse` is what the bodies were given from outside, and `fall` the
  /// velocity that gravity gave the liquid. Returns the speed that it adds.
  double restore(Particles& particles, const Geometry& geometry, std::span<const RigidBody> bodies,
                 std::span<Screw> velocities, const Vec3& impulse, const Vec3& fall) const;

 private:
  [[nodiscard]] Vec3 total(const Geometry& geometry, std::span<const RigidBody> bodies,
                           std::span<const Screw> velocities) const;

  /// For each body of liquid: its volume, and its particles by a free wall and by any other.
  std::vector<Eigen::Array3d> liquids_;
  /// For each wall.
  std::vector<int> is_wet_;
  double volume_ = 0;
  /// 1 along the axes in which nothing else pushes.
  Vec3 is_kept_ = Vec3::Zero();
  Vec3 before_ = Vec3::Zero();
};

}  // namespace isph::sharp
