// The stages of sharp on their own, beside sums over all pairs in double precision.

#pragma once

#include "schemes/bench.hpp"
#include "schemes/sharp/effect.hpp"
#include "schemes/sharp/upkeep/move.hpp"
#include "support/instruction_sets.hpp"

namespace isph {

inline double smooth_step(double t) {
  t = std::clamp(t, 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

/// The greatest of some errors, or NaN if any is.
struct Worst {
  double error = 0;

  void add(double found, double expected) {
    if (!(std::abs(found - expected) <= error) && !std::isnan(error)) error = std::abs(found - expected);
  }
  void add(const Vec3& found, const Vec3& expected) { add((found - expected).norm(), 0); }
};

/// Liquid whose markers lie on a sphere, taken through the stages of geometry.
struct Stages {
  /// A particle within the support, or its mirror image, or the particle itself.
  struct Near {
    int index;
    Vec3 r;
    Vec3 sign;
    double f;
    double w;

    [[nodiscard]] double operator[](const Scalars& field) const { return field[index]; }
    [[nodiscard]] Vec3 operator[](const Vectors& field) const { return sign.cwiseProduct(field[index]); }
  };

  /// The markers are up to `roughness` off the sphere, and the particles up to `jitter` off the lattice.
  Stages(Model physics, const Vec3& center, double radius, double roughness = 0, double jitter = 0)
      : model(std::move(physics)) {
    const auto inside = [&](const Vec3& x) {
      return (x - center).norm() < radius - 0.2 - jitter && (model.walls.empty() || x.z() > 0) &&
             x.x() > model.domain.min.x();
    };
    add_liquid_at(particles, lattice_points(static_cast<int>(center.norm() + radius) + 1, inside, jitter));
    neighbors.update();
    geometry.bodies.label(neighbors);
    sharp::sample_walls(geometry.walls, geometry.solids, neighbors);
    sharp::measure_support(surface.sums, surface.markers, neighbors, walls);
    for (int a = 0; a < count(); ++a) {
      const Vec3 arm = particles.position[a] - center;
      const double depth = radius - arm.norm() + roughness * std::sin(7.0 * a);
      surface.markers.normal.set(a, arm.normalized());
      surface.markers.depth[a] = static_cast<float>(depth);
      surface.markers.offset.set(a, depth * arm.normalized());
    }
    find_contacts();
    fit();
    extend();
    surface.tension.find_pressure(properties.tension, surface.band.mean_curvature);
    surface.boundaries.integrate(walls, surface.sums, surface.band);
    geometry.closed.find(surface);
    properties.reset(model, 0);
    find_viscous_coefficients();
  }

  /// Half of a disordered cap of 80 degrees on a wall of 60, beside a mirror plane, in an uneven flow.
  static std::unique_ptr<Stages> rough_cap(Model model = on_floor(60)) {
    model.domain.min.x() = 0;
    model.domain.mirror[0] = true;
    auto cap = std::make_unique<Stages>(model, Vec3(0, 0.2, -1.2), 7, 0.08, 0.15);
    for (int a = 0; a < cap->count(); ++a) {
      const Vec3 x = cap->particles.position[a];
      cap->particles.pressure[a] = static_cast<float>(0.3 + 0.05 * std::cos(x.x()) * x.y());
      cap->particles.velocity.set(a, 0.05 * Vec3(std::sin(x.x()), std::cos(2 * x.z()), x.y() * x.z() / 9));
    }
    return cap;
  }

  void find_contacts() {
    sharp::find_contacts(surface.contacts, neighbors, geometry.solids, walls, surface.markers, 0);
  }
  void fit() {
    sharp::fit_surface(surface.fit, surface.pins.get(), spoilt(), walls, exposure, surface.markers,
                       surface.contacts, true);
  }
  void extend() {
    surface.imbalance.find_resting_slope(geometry.bodies, walls, model, flow.sliding.acceleration, 0);
    sharp::measure_imbalance(surface.imbalance, spoilt(), exposure, surface.markers, surface.fit);
    sharp::extend_to_band(surface.band, spoilt(), walls, surface.sums, surface.markers, surface.fit,
                          surface.imbalance);
  }
  void find_viscous_coefficients() {
    flow.viscosity.find_coefficients(geometry.solids, walls, surface, flow.strain, properties.viscosity);
  }
  void find_pressure_gradient() {
    sharp::find_gradient(flow.projection.pressure_gradient, spoilt(), surface, particles.pressure,
                         &surface.tension.pressure);
  }

  /// The lists, with NaN in all ghosts, so that a stage must refresh whatever it reads of them.
  Neighbors& spoilt() {
    particles.for_each_field([&]<class FieldType>(const FieldInfo& /*info*/, FieldType& field) {
      if constexpr (std::is_same_v<typename FieldType::Value, float>) {
        for (int axis = 0; axis < FieldType::components; ++axis)
          std::fill(&field.component(axis)[count()], &field.component(axis)[particles.total_count()], NAN);
      }
    });
    return neighbors;
  }

  [[nodiscard]] int count() const { return particles.liquid_count(); }

  [[nodiscard]] std::vector<Near> around(int a) const {
    constexpr Kernel kernel{3};
    std::vector<Near> found;
    for (const double side : {1, -1}) {
      for (int b = 0; b < count() && (side > 0 || model.domain.mirror[0]); ++b) {
        const Vec3 sign(side, 1, 1);
        const Vec3 r = sign.cwiseProduct(particles.position[b]) - particles.position[a];
        // A pair whose weight rounds to zero in 16 bits is none.
        if (r.squaredNorm() > 9 || kernel.slope(r.norm()) < kernel.peak_slope() / 65535 / 2) continue;
        found.push_back({b, r, sign, r.isZero(0) ? 0 : kernel.slope(r.norm()), kernel.value(r.norm())});
      }
    }
    return found;
  }

  [[nodiscard]] Mat3 second_moment(int a) const {
    Mat3 moment = Mat3::Zero();
    for (const Near& b : around(a)) moment += b.f * b.r * b.r.transpose();
    return moment;
  }

  Model model;
  State state;
  Particles& particles = state.particles;
  sharp::Geometry geometry{model, state};
  Neighbors& neighbors = geometry.neighbors;
  const sharp::WallFields& walls = geometry.walls;
  sharp::Surface& surface = geometry.surface;
  const Scalars& exposure = surface.sums.exposure;
  sharp::Properties properties{particles, model};
  sharp::Flow flow{particles, model};
  sharp::Shifts shifts{particles};
  sharp::Effects effects =
      sharp::make_effects({model, state, geometry.solids, geometry.surface, properties, flow, shifts});
};

inline Model free_liquid(double viscosity = 0.5) {
  Model model = on_floor(90, viscosity);
  model.walls.clear();
  return model;
}

}  // namespace isph
