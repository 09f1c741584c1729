// Where free bodies touch walls and each other. A contact lets no gap close by more than its width in a step,
// has Coulomb's friction, and does not bounce.

#pragma once

#include <span>

#include "schemes/sharp/effects/free_bodies/rigid_body.hpp"
#include "schemes/sharp/geometry.hpp"

namespace isph::sharp {

/// Velocities and mobilities are listed by wall. All ranks have the same contacts.
class Collisions {
 public:
  /// Finds those that a step can close. Throws Impasse if a body has been pressed into a wall. Collective.
  void find(const Geometry& geometry, std::span<const RigidBody> bodies);
  /// By Gauss and Seidel. A later call may take back what an earlier one has pushed.
  void resolve(std::span<Screw> velocities, std::span<const Matrix6> mobilities, double dt);
  /// Adds s s^T for the screw s of each direction in which a wall that is not free holds a body.
  void add_holds(std::span<Matrix6> holds) const;
  /// Whether any such wall has pushed.
  [[nodiscard]] bool any_is_held() const;

 private:
  struct Touch {
    int body;
    /// Negative for a mirror plane.
    int other;
    bool other_is_free;
    Vec3 arm;
    Vec3 other_arm;
    /// Of another wall that is not free.
    Vec3 other_velocity;
    /// Out of the other.
    Vec3 normal;
    double gap;
    double friction;
    Vec3 impulse = Vec3::Zero();
  };

  static Touch touch_at(const Solids& solids, int body, int other, const Vec3& point, const Vec3& normal,
                        double gap);
  static void find_touches(const Geometry& geometry, const RigidBody& body, int other, int mirror_axis,
                           std::vector<Touch>& found);
  static std::vector<Touch> find_pinched(const Geometry& geometry);

  std::vector<Touch> touches_;
};

}  // namespace isph::sharp
