#pragma once

#include <vector>

#include "schemes/sharp/geometry.hpp"

namespace isph::sharp {

/// Pressure and surface tension exert no net force or torque on a free body, but derivatives that are exact
/// for linear fields do not respect that to the last digit. This takes the remainder out, as a rigid motion.
class Conservation {
 public:
  /// Call before a step changes any velocity.
  void record(const Geometry& geometry, const Property<Scalars>& trapped);
  /// Call after the particles have moved and before they are sorted.
  void restore(Particles& particles, const Geometry& geometry, const Vec3& gravity, double dt);

  /// The sum over the steps of the greatest speed of those rigid motions, at a body's radius of gyration. It
  /// bounds the drift that the other stages alone would have given a free body.
  [[nodiscard]] double correction() const { return correction_; }
  void add_correction(double speed) { correction_ += speed; }

 private:
  /// Sums over a body.
  struct Totals {
    double mass = 0;
    Vec3 position = Vec3::Zero();
    Vec3 momentum = Vec3::Zero();
    Vec3 angular_momentum = Vec3::Zero();
    Mat3 second_moment = Mat3::Zero();
    /// Particles that feel something that can push along each axis, or that rules out a torque balance.
    Vec3 pushed = Vec3::Zero();
    double twisted = 0;
    /// Particles by a periodic face.
    double wrapped = 0;

    void operator+=(const Totals& other);
    [[nodiscard]] Vec3 spin() const { return angular_momentum - position.cross(momentum) / mass; }
  };
  struct RigidMotion {
    Vec3 velocity;
    Vec3 rotation;
    Vec3 center;
  };

  static void add_up(const Geometry& geometry, std::vector<Totals>& totals);

  std::vector<Totals> before_;
  std::vector<Totals> after_;
  std::vector<RigidMotion> corrections_;
  double correction_ = 0;
};

}  // namespace isph::sharp
