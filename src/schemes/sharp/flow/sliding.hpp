#pragma once

#include <vector>

#include "schemes/sharp/geometry.hpp"
#include "schemes/sharp/properties.hpp"

namespace isph::sharp {

/// If a rigid motion leaves the walls round a body as they are, as a shift along a plane or a turn round a
/// fibre does, pressure and tension cannot drive it: only the contact line's friction acts that way. The fits
/// respect that to within the error of a few markers, which is enough to make a drop of water walk. This
/// takes the remainder out.
class Sliding : FieldOwner {
 public:
  Sliding(Particles& particles, const Model& model);

  /// To add to gravity in the coming step.
  Property<Vectors> acceleration = persistent("sliding_acceleration");

  /// Collective.
  void balance(const Geometry& geometry, const Properties& properties, const Vectors& pressure_gradient);
  /// The upkeep must not change those motions either. Call the first before the particles move, and the
  /// second after that and before they are sorted. Collective.
  void record(const Geometry& geometry);
  void restore(const Geometry& geometry);

 private:
  /// One particle's part of the totals. Most of them get nothing from it, so it is added in place.
  struct Share {
    const Geometry& geometry;
    int a;
    Vec3 push;
    Vec3 line_friction;
    bool is_under_pocket;
  };
  /// Sums over a body. Screws are about the origin.
  struct Totals {
    /// Of (x, 1) (x, 1)^T.
    Eigen::Matrix4d moments = Eigen::Matrix4d::Zero();
    Screw push = Screw::Zero();
    Screw line_friction = Screw::Zero();
    /// Of s s^T, for the screw s of a unit force along each normal of a wall or mirror plane that it feels.
    Matrix6 resistance = Matrix6::Zero();
    /// Of 1, the contact angle and its square, over the markers that meet a wall.
    Vec3 angles = Vec3::Zero();
    double by_walls = 0;

    void operator+=(const Totals& other);
    void operator+=(const Share& share);
    void resist(const Vec3& normal, const Vec3& point);
    /// Turns a force into the part of the acceleration that no wall resists.
    [[nodiscard]] Matrix6 freedom() const;
    [[nodiscard]] Screw correction(const Matrix6& freedom) const;
  };

  void add_up_momenta(const Geometry& geometry, std::vector<Screw>& momenta) const;
  [[nodiscard]] Vec3 correction_at(const Geometry& geometry, int a) const;

  std::vector<Totals> totals_;
  std::vector<Matrix6> freedoms_;
  bool any_is_free_ = false;
  std::vector<Screw> momenta_;
  std::vector<Screw> corrections_;
};

}  // namespace isph::sharp
