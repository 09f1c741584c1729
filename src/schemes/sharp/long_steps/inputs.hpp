#pragma once

#include <vector>

#include "schemes/sharp/geometry.hpp"

namespace isph::sharp {

/// What the case does to the liquid as time goes on: its inlets, moving walls, gravity and contact angles,
/// and the laws of heat, solutes and evaporation. All are told by how far they would move the surface, as a
/// share of `size`. Its functions are collective.
class Inputs {
 public:
  Inputs(const Model& model, const Geometry& geometry, double size);

  /// Between two times.
  [[nodiscard]] double travel(double from, double to) const;
  /// The time after `start`, up to `longest`, in which they depart by `most` from going on as they are, or
  /// jump. They are looked at `interval` apart, so that no pulse is missed that steps of that length would
  /// see.
  [[nodiscard]] double time_to_change(double start, double longest, double interval, double most) const;

 private:
  struct Values {
    Eigen::ArrayXd rates;
    Eigen::ArrayXd places;
  };
  /// A point of the contact line, in its wall's own frame.
  struct LinePoint {
    const Wetting* wetting;
    Vec3 point;
  };

  void read(double time, Values& values) const;

  const Model& model_;
  double size_;
  std::vector<const Motion*> motions_;
  std::vector<LinePoint> line_;
};

}  // namespace isph::sharp
