// The equations as docs/csf.md reads them, over all pairs and in double precision, for the floor z = 0.
#pragma once

#include <Eigen/LU>
#include <vector>

#include "isph/core/kernel.hpp"
#include "isph/schemes/scheme.hpp"

class CsfReference {
  using Vec3 = isph::Vec3;
  using Mat3 = isph::Mat3;

 public:
  struct Particle {
    Vec3 x;
    Vec3 u;
    double p;
    bool solid;

    double shepard = 0;
    double liquid_shepard = 0;
    Vec3 raw_normal = Vec3::Zero();
    Vec3 liquid_normal = Vec3::Zero();
    Vec3 normal = Vec3::Zero();
    /// Zero away from a wetting contact line.
    Vec3 solids_normal = Vec3::Zero();
    double curvature = 0;
    Vec3 predicted = Vec3::Zero();
  };

  CsfReference(const isph::Model& model, std::vector<Particle> all, double dt)
      : particles(std::move(all)), model_(model), h_(model.csf.smoothing_ratio), kernel_{2 * h_}, dt_(dt) {
    for (Particle& a : particles) sum_support(a);
    for (Particle& a : particles) a.solid ? mirror_velocity(a) : find_normal(a);
    for (Particle& a : particles) {
      if (!a.solid) a.predicted = a.u + dt * (viscous_force(a) + surface_force(a) + model.gravity(0));
    }
  }

  /// The two sides of a particle's pressure equation, for the pressures given.
  [[nodiscard]] std::pair<double, double> pressure_row(const Particle& a) const {
    if (a.solid && a.liquid_shepard <= 1e-3) return {a.p, 0};
    double beta = 0;
    kernel_.for_each_lattice_site(
        [&](const Eigen::Vector3i& site) { beta += 2 * pair_term(site.cast<double>()); });
    const bool on_surface = !a.solid && a.shepard <= 0.95;
    double left = on_surface ? beta * a.p : 0;
    double right = 0;
    for (const Particle& b : particles) {
      if (a.solid && b.solid) continue;
      left += 2 * ((on_surface ? 0 : a.p) - b.p) * pair_term(a.x - b.x);
      right -= (a.predicted - b.predicted).dot(gradient(a, b)) / dt_;
    }
    return {left, right};
  }

  [[nodiscard]] Vec3 corrected_velocity(const Particle& a) const {
    Vec3 force = Vec3::Zero();
    for (const Particle& b : particles) force -= ((a.shepard > 0.95 ? a.p : 0) + b.p) * gradient(a, b);
    return a.predicted + dt_ * force;
  }

  std::vector<Particle> particles;

 private:
  [[nodiscard]] double weight(const Particle& a, const Particle& b) const {
    return kernel_.value((a.x - b.x).norm());
  }
  [[nodiscard]] Vec3 gradient(const Particle& a, const Particle& b) const {
    return kernel_.slope((a.x - b.x).norm()) * (b.x - a.x);
  }
  [[nodiscard]] double pair_term(const Vec3& r) const {
    return -kernel_.slope(r.norm()) * r.squaredNorm() / (r.squaredNorm() + std::pow(0.01 * h_, 2));
  }
  [[nodiscard]] bool wets() const { return model_.walls[0].contact_angle <= isph::pi / 2; }

  void sum_support(Particle& a) const {
    for (const Particle& b : particles) {
      a.shepard += weight(a, b);
      if (!b.solid) a.liquid_shepard += weight(a, b);
      a.raw_normal -= gradient(a, b);
      if (!b.solid) a.liquid_normal -= gradient(a, b);
    }
  }

  void mirror_velocity(Particle& a) const {
    a.u.setZero();
    for (const Particle& b : particles) {
      if (!b.solid && a.liquid_shepard > 1e-3) a.u -= weight(a, b) * b.u / a.liquid_shepard;
    }
  }

  void find_normal(Particle& a) const {
    Vec3 smoothed = Vec3::Zero();
    for (const Particle& b : particles) {
      if (!b.solid) smoothed += weight(a, b) * b.raw_normal;
    }
    if (smoothed.norm() / (wets() ? a.shepard : a.liquid_shepard) < model_.csf.normal_threshold / h_) return;
    a.normal = smoothed.normalized();
    const auto is_dry = [&](const Particle& b) {
      // A pair counts from half of the least weight that 16 bits hold.
      const bool is_neighbor = kernel_.slope((a.x - b.x).norm()) > kernel_.peak_slope() / 65535 / 2;
      return b.solid && is_neighbor && (a.x - b.x).dot(a.normal) < 0;
    };
    if (std::none_of(particles.begin(), particles.end(), is_dry)) return;
    const Vec3 wall_normal = Vec3::UnitZ();
    if (a.normal.dot(wall_normal) > 0.995) return;

    double distance = HUGE_VAL;
    for (const Particle& b : particles) {
      if (b.solid && weight(a, b) > 0) distance = std::min(distance, (a.x - b.x).dot(wall_normal) - 1);
    }
    const Vec3 tangent = (a.normal - a.normal.dot(wall_normal) * wall_normal).normalized();
    const double least_angle = wets() ? std::acos(a.normal.z()) - isph::to_radians(30) : 0;
    const auto at_angle = [&](double angle) -> Vec3 {
      angle = std::max(angle, least_angle);
      return tangent * std::sin(angle) + wall_normal * std::cos(angle);
    };
    const double blend = std::clamp(distance / (2 * h_), 0.0, 1.0);
    const double angle = model_.walls[0].contact_angle;
    a.normal = (blend * a.normal + (1 - blend) * at_angle(angle)).normalized();
    if (wets()) a.solids_normal = at_angle(isph::tabulated_solid_angle(angle));
  }

  [[nodiscard]] Vec3 viscous_force(const Particle& a) const {
    Vec3 force = Vec3::Zero();
    for (const Particle& b : particles) force += 2 * model_.viscosity * (a.u - b.u) * pair_term(a.x - b.x);
    return force;
  }

  Vec3 surface_force(Particle& a) const {
    if (a.normal.isZero()) return Vec3::Zero();
    const auto is_selected = [&](const Particle& b) {
      return !a.solids_normal.isZero() && (a.x - b.x).dot(a.normal) >= 0;
    };
    const auto in_curvature = [&](const Particle& b) {
      return !b.solid || (is_selected(b) && a.shepard >= 0.6);
    };
    Mat3 moment = Mat3::Zero();
    for (const Particle& b : particles) {
      if (in_curvature(b)) moment += (a.x - b.x) * gradient(a, b).transpose();
    }
    const Mat3 correction = moment.inverse();
    double kappa = 0;
    double normal_shepard = 0;
    for (const Particle& b : particles) {
      if (b.solid ? !is_selected(b) : b.normal.isZero()) continue;
      normal_shepard += weight(a, b);
      if (in_curvature(b))
        kappa -= (a.normal - (b.solid ? a.solids_normal : b.normal)).dot(correction * gradient(a, b)) / 2;
    }
    a.curvature = -kappa;
    const double delta = (wets() ? a.raw_normal : a.liquid_normal).norm();
    return (1 + 1 / normal_shepard) * model_.surface_tension * kappa * delta * a.normal;
  }

  const isph::Model& model_;
  double h_;
  isph::Kernel kernel_;
  double dt_;
};
