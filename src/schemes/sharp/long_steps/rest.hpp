// How far the liquid is from rest. At rest the pressure on a body's surface is its level + gravity . x.

#pragma once

#include <vector>

#include "schemes/sharp/geometry.hpp"

namespace isph::sharp {

/// Making one is collective. The geometry must outlive it, and stay as it is.
class Rest {
 public:
  /// Each is for the worst body.
  struct Departure {
    /// How far the surface is from its shape at rest, over the body's thickness.
    double deflection = 0;
    /// The net force along the walls, over tension x size.
    double drag = 0;
  };

  Rest(const Geometry& geometry, const Vec3& gravity);

  /// The pressure that a point of this particle's body would have.
  [[nodiscard]] double pressure(int a, const Vec3& point) const {
    return bodies_[geometry_.bodies[a]].level + gravity_.dot(point);
  }
  /// Of the largest body. For a half ball it is the radius.
  [[nodiscard]] double size() const;
  /// Whether each body has a surface, and walls resist all of gravity's pull on it.
  [[nodiscard]] bool is_possible() const;
  /// Whether every body is too thin for its shape to be accurate.
  [[nodiscard]] bool is_all_thin() const;
  /// For this excess of the surface's curvature over that at rest. Collective.
  [[nodiscard]] Departure departure(const Scalars& excess_curvature) const;

 private:
  struct Body {
    double volume = 0;
    double area = 0;
    double level = 0;
    /// Of n and of n n^T, over the normals of the walls that it feels.
    Vec3 support = Vec3::Zero();
    Mat3 resistance = Mat3::Zero();

    void operator+=(const Body& other);
  };

  [[nodiscard]] Body share_of(int a) const;
  [[nodiscard]] double size_of(const Body& body) const;

  const Geometry& geometry_;
  Vec3 gravity_;
  std::vector<Body> bodies_;
};

}  // namespace isph::sharp
