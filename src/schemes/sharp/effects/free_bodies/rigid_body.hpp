#pragma once

#include <vector>

#include "schemes/sharp/walls/solids.hpp"

namespace isph::sharp {

/// The velocity of a rigid motion at the end of an arm.
inline Vec3 velocity_at(const Screw& motion, const Vec3& arm) {
  return motion.head<3>() + motion.tail<3>().cross(arm);
}

/// A free wall. Screws are about its centre of mass, in the axes of the world.
class RigidBody {
 public:
  /// All must outlive this.
  RigidBody(int index, const Motion& motion, const FreeBody& body, const Solids& solids,
            const Domain& domain);

  int wall;
  const FreeBody& free;
  Screw start;
  /// On its faces and edges at t = 0, from its centre, and the farthest of those.
  std::vector<Vec3> points;
  double radius = 0;

  [[nodiscard]] Matrix6 mass() const;
  /// The inverse of a mass, over the motions that are not locked.
  [[nodiscard]] Matrix6 mobility(Matrix6 mass) const;
  /// All but the liquid's and the contacts'.
  [[nodiscard]] Screw outer_load(const Screw& velocity, const Vec3& gravity, double time) const;
  /// A load's part along the motions that leave the body as it is, such as a ball's spin. Pressure and
  /// tension cannot drive those.
  [[nodiscard]] Screw idle_part(const Screw& load) const;
  /// Whether it is out of reach of the domain, where it stays.
  [[nodiscard]] bool has_left() const;

 private:
  void find_points(const Vec3& center);
  void find_idle_motions(const Vec3& center);

  const Solids& solids_;
  const Domain& domain_;
  /// Projections, in its own axes.
  Mat3 idle_shifts_ = Mat3::Zero();
  Mat3 idle_turns_ = Mat3::Zero();
};

}  // namespace isph::sharp
