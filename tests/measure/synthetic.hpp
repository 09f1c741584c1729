#pragma once

#include <cmath>
#include <random>

#include "isph/geometry/shapes.hpp"
#include "isph/measure/measure.hpp"

namespace isph {

/// Liquid of a known shape, laid as `sharp` holds it: a marked layer half a spacing inside the surface, and
/// unmarked particles beneath. Solver units are SI here.
struct Synthetic {
  Model model;
  State state;
  Field<std::int32_t> labels;
  /// Of the outer particles along their normals, in spacings.
  double roughness = 0.03;
  /// Of the interior. It changes the number of particles, but not the shape.
  double pitch = 1;

  void add(Vec3 position, const Vec3& normal = Vec3::Zero(), int body = 0) {
    for (const Wall& wall : model.walls) {
      if (wall.shape->distance(position) < 0.3) return;
    }
    const Domain& domain = model.domain;
    for (int axis = 0; axis < 3; ++axis) {
      const double period = domain.max[axis] - domain.min[axis];
      if (domain.periodic[axis])
        position[axis] -= period * std::floor((position[axis] - domain.min[axis]) / period);
      if (position[axis] < domain.min[axis]) return;
    }
    pending_.push_back({position, normal, body});
  }

  void add_outer(const Vec3& on_surface, const Vec3& normal, int body = 0) {
    add(on_surface + (roughness * noise_(engine_) - 0.5) * normal, normal, body);
  }

  /// Calls `visit` for the points of a lattice round `center`.
  template <class Visit>
  void for_lattice(const Vec3& center, double reach, const Visit& visit) const {
    const int half = static_cast<int>(reach / pitch) + 1;
    for (int x = -half; x < half; ++x) {
      for (int y = -half; y < half; ++y) {
        for (int z = -half; z < half; ++z)
          visit(Vec3(center.array().round() + pitch * (Eigen::Array3d(x, y, z) + 0.5)));
      }
    }
  }

  void add_ellipsoid(const Vec3& center, const Vec3& radii, int body = 0) {
    const int count = static_cast<int>(4 * pi * std::pow(radii.maxCoeff() - 0.5, 2));
    for (int i = 0; i < count; ++i) {
      const double z = 1 - (2 * i + 1.0) / count;
      const double turn = 2 * pi * i / std::numbers::phi;
      const Vec3 direction(std::sqrt(1 - z * z) * std::cos(turn), std::sqrt(1 - z * z) * std::sin(turn), z);
      add_outer(center + radii.cwiseProduct(direction), direction.cwiseQuotient(radii).normalized(), body);
    }
    for_lattice(center, radii.maxCoeff(), [&](const Vec3& point) {
      if (((point - center).array() / (radii.array() - 1.1)).matrix().norm() < 1)
        add(point, Vec3::Zero(), body);
    });
  }

  void add_ball(const Vec3& center, double radius, int body = 0) {
    add_ellipsoid(center, Vec3::Constant(radius), body);
  }

  /// On a plane named floor through the origin.
  void add_cap(double radius, double degrees, const Vec3& up = Vec3::UnitZ(), const Vec3& at = Vec3::Zero()) {
    model.walls.push_back({.name = "floor", .shape = make_plane(Vec3::Zero(), up)});
    add_ball(at - radius * std::cos(to_radians(degrees)) * up, radius);
  }

  Measurements measured(SurfaceMarks marks = SurfaceMarks::outer_layer) {
    Particles& particles = state.particles;
    int i = particles.add_liquid(static_cast<int>(pending_.size()));
    labels.resize(particles.liquid_count());
    for (const auto& [position, normal, body] : pending_) {
      particles.position.set(i, position);
      const bool is_band =
          marks == SurfaceMarks::thick_band;  // then all are marked, and the normals say nothing
      particles.normal.set(i, is_band ? Vec3::UnitX() : normal);
      particles.surface[i] = is_band || !normal.isZero() ? 1 : 0;
      labels[i++] = body;
    }
    pending_.clear();
    return measure(state, find_bodies(particles, labels, model.domain), model, marks);
  }

 private:
  struct Pending {
    Vec3 position;
    Vec3 normal;
    int body;
  };
  std::vector<Pending> pending_;
  std::mt19937 engine_{7};
  std::uniform_real_distribution<double> noise_{-1, 1};
};

/// NaN if the measurement is empty, which fails any comparison.
inline double number(const Measurements& measurements, std::string_view name) {
  return value_of(measurements, name).value_or(NAN);
}

inline double cap_volume(double radius, double degrees) {
  const double height = radius * (1 - std::cos(to_radians(degrees)));
  return pi * height * height * (radius - height / 3);
}

}  // namespace isph
