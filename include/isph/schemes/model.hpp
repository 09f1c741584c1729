#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "isph/core/domain.hpp"
#include "isph/core/scales.hpp"
#include "isph/geometry/shape.hpp"

namespace isph {

/// The physics of a case in solver units (see Scales), with angles in radians.
struct Model {
  struct Wall {
    std::string name;
    ShapePtr shape;
    double contact_angle = pi / 2;
    /// 0 for no slip, infinity for free slip.
    double slip_length = 0;
    /// Overrides the table of the `csf` scheme.
    std::optional<double> solid_angle = std::nullopt;
  };

  struct Csf {
    /// The smoothing length h, in spacings.
    double smoothing_ratio = 2;
    /// In units of 1/h.
    double normal_threshold = 0.2;
  };

  Scales scales;
  double viscosity = 0;
  double surface_tension = 0;
  /// A function of time. Call it from one thread only.
  std::function<Vec3(double)> gravity = [](double /*time*/) { return Vec3::Zero().eval(); };
  Domain domain;
  std::vector<Wall> walls;
  Csf csf;
};

}  // namespace isph
