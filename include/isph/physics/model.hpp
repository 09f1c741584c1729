#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

#include "isph/core/domain.hpp"
#include "isph/core/scales.hpp"
#include "isph/physics/carried.hpp"
#include "isph/physics/conditions.hpp"
#include "isph/physics/herschel_bulkley.hpp"

namespace isph {

/// The physics of a case in solver units (see Scales), with angles in radians.
struct Model {
  Scales scales;
  /// At zero shear. If it has a law of another kind, a typical value for estimates.
  double viscosity = 0;
  /// If it varies, its largest value.
  double surface_tension = 0;
  std::optional<Carreau> carreau = std::nullopt;
  /// Empty if the tension is one number.
  OfPlaceAndTime varying_tension = {};
  std::optional<HerschelBulkley> yield = std::nullopt;
  Transport transport = {};
  /// A function of time. Call it from one thread only.
  std::function<Vec3(double)> gravity = [](double /*time*/) { return Vec3::Zero().eval(); };
  Domain domain;
  std::vector<Wall> walls;
  /// The shapes that the liquid was laid in, if they are known.
  std::vector<ShapePtr> fills = {};
  std::vector<Inlet> inlets = {};
  std::vector<Probe> probes = {};
  std::optional<Gas> gas = std::nullopt;
  CsfSettings csf;

  /// Whether anything pushes or pulls on the liquid through its walls.
  [[nodiscard]] bool has_pumps_or_pistons() const {
    return !inlets.empty() ||
           std::ranges::any_of(walls, [](const Wall& wall) { return wall.motion.has_value(); });
  }

  /// Whether the surface may pull along itself.
  [[nodiscard]] bool has_marangoni_stress() const { return varying_tension || transport.sets_tension(); }

  /// The least that its law can give.
  [[nodiscard]] double least_viscosity() const {
    if (transport.viscosity) return 0;
    if (yield) return yield->index == 1 ? yield->consistency : 0;
    return carreau && carreau->index < 1 ? std::min(carreau->infinite_shear, viscosity) : viscosity;
  }
};

}  // namespace isph
