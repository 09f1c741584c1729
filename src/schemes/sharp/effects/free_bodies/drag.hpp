// A free body in the viscous solve. Its friction may stop it many times within a step, so its velocity is
// solved for with the liquid's. With B the velocity that its motion gives at a particle, and that one's drag
// D,
//   (mass + dt sum V B^T D B) change = dt sum V B^T D (u - u_wall) + impulse.

#pragma once

#include "schemes/sharp/effects/free_bodies/rigid_body.hpp"
#include "schemes/sharp/flow/viscosity.hpp"
#include "schemes/sharp/geometry.hpp"

namespace isph::sharp {

/// Lists are by wall. Its functions are collective.
class BodyDrag {
 public:
  /// Both must outlive this.
  BodyDrag(const Geometry& geometry, const Viscosity& viscosity);

  /// The particles that a free body drags.
  struct Link {
    int particle;
    int wall;
    Vec3 arm;
  };
  [[nodiscard]] const std::vector<Link>& links() const { return links_; }

  /// sum V B^T D B.
  [[nodiscard]] std::vector<Matrix6> resistances() const;
  /// sum V B^T D u.
  [[nodiscard]] std::vector<Screw> loads_of(const Vectors& velocity) const;
  /// What the particles that are lighter in the solve were given by the wall in the last step, reversed.
  [[nodiscard]] std::vector<Screw> inertial_loads() const;
  /// Adds -dt D B change.
  void add_product(std::span<const Screw> changes, double dt, Vectors& product) const;

 private:
  template <class T, class Term>
  [[nodiscard]] std::vector<T> sum_by_wall(const Term& term) const;

  const Geometry& geometry_;
  const Viscosity& viscosity_;
  std::vector<Link> links_;
};

}  // namespace isph::sharp
