#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "isph/core/archive.hpp"
#include "isph/core/particles.hpp"
#include "isph/physics/model.hpp"

namespace isph {

/// What changes during a run, in solver units, apart from what a scheme's effects keep for themselves.
struct State {
  /// Before t = 0 the liquid may come to rest. Meanwhile walls stand still and inlets are shut.
  struct Settling {
    double least_viscosity;
  };

  Particles particles;
  double time = 0;
  std::int64_t step = 0;
  /// Particles that have left the domain.
  std::int64_t removed = 0;
  /// For each wall, the rigid motion from where it was at t = 0. `make_scheme` sizes it, and steps advance
  /// it.
  std::vector<Eigen::Isometry3d> wall_poses;
  /// For each wall that is free, of its centre of mass and round it. Likewise.
  std::vector<Screw> wall_velocities;
  /// The id of the next particle that a step adds. The caller sets it above all others.
  std::int64_t next_id = 0;
  std::optional<Settling> settling;

  /// All but the particles, the time and the settling.
  void exchange(Archive& archive);
};

ShapePtr shape_in_place(const Wall& wall, const Eigen::Isometry3d& pose);
/// The model with each wall's shape and pattern where it is now.
Model with_walls_in_place(const Model& model, const State& state);

}  // namespace isph
