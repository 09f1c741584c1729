// What pressure and tension exert on a free body. As in loads.cpp, the divergence theorem moves them away
// from its face and its contact line, here into a shell round it. With a weight phi that falls from 1 on the
// body to 0 two supports out, or on the next wall,
//   force = sum over the liquid of grad(phi p) - sum over the surface of area (grad_s(phi sigma) + phi P n),
// where P is the pressure of trapped gas, which also acts on dry faces. In a gap too narrow for phi to fall,
// the particles' own sums over both walls make up the rest.

#pragma once

#include <vector>

#include "schemes/sharp/geometry.hpp"
#include "schemes/sharp/properties.hpp"

namespace isph::sharp {

/// The weights round one point.
class Shells {
 public:
  struct Weight {
    int wall;
    double value;
    Vec3 gradient;
  };
  struct Face {
    /// Negative for a mirror plane, and for the plane half way to a body's periodic image.
    int wall;
    double distance;
    Vec3 normal;
  };

  explicit Shells(const Geometry& geometry) : geometry_(geometry) {}

  /// Those that are not zero.
  const std::vector<Weight>& at(const Vec3& point);
  /// Near the last point, if any weight was.
  [[nodiscard]] const std::vector<Face>& faces() const { return faces_; }

 private:
  [[nodiscard]] Face rival_of(const Face& own, const Vec3& point) const;

  const Geometry& geometry_;
  std::vector<Face> faces_;
  std::vector<Weight> weights_;
};

/// For each wall, about its centre. One that is not free gets only what narrow gaps add to its load. `area`
/// is that of the markers. Collective.
std::vector<Screw> find_shell_loads(const Geometry& geometry, const Properties& properties,
                                    const Vectors& pressure_gradient, const Scalars& area);

}  // namespace isph::sharp
