#pragma once

#include "isph/geometry/shapes.hpp"
#include "isph/schemes/scheme.hpp"
#include "support/clouds.hpp"

/// A scheme with its liquid laid and prepared.
struct Bench {
  Bench(std::string_view name, isph::Model physics, const std::vector<isph::Vec3>& points)
      : model(std::move(physics)), scheme(isph::make_scheme(name, model, state, timers)) {
    add_liquid_at(particles, points);
    scheme->prepare();
  }

  void advance(int steps) {
    for (int i = 0; i < steps; ++i) {
      const double dt = scheme->step_limit().step;
      scheme->step(dt);
      state.time += dt;
    }
  }
  template <class FieldType>
  [[nodiscard]] const FieldType& field(std::string_view name) const {
    return particles.field_named<FieldType>(name);
  }
  /// Position and velocity of each particle, by id.
  [[nodiscard]] Eigen::MatrixXd by_id() const {
    Eigen::MatrixXd rows(particles.liquid_count(), 6);
    for (int a = 0; a < particles.liquid_count(); ++a) {
      rows.row(particles.id[a]) << particles.position[a].transpose(), particles.velocity[a].transpose();
    }
    return rows;
  }

  isph::Model model;
  isph::State state;
  isph::StageTimers timers;
  std::unique_ptr<isph::Scheme> scheme;
  isph::Particles& particles = state.particles;
};

/// A liquid of unit tension on the floor z = 0.
inline isph::Model on_floor(double degrees, double viscosity = 0.5) {
  isph::Model model;
  model.viscosity = viscosity;
  model.surface_tension = 1;
  model.walls.push_back(
      {"floor", isph::make_plane(isph::Vec3::Zero(), isph::Vec3::UnitZ()), isph::to_radians(degrees)});
  return model;
}

inline std::vector<isph::Vec3> hemisphere_points(double radius, double jitter = 0) {
  return lattice_points(
      static_cast<int>(radius) + 1, [&](const isph::Vec3& x) { return x.norm() < radius && x.z() > 0; },
      jitter);
}
