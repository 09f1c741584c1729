#include "schemes/probes.hpp"

#include <Eigen/LU>

#include "isph/core/kernel.hpp"
#include "isph/geometry/thin_face.hpp"
#include "schemes/images.hpp"

namespace isph {
namespace {

constexpr Kernel probe_kernel{3};
/// Half of the kernel is liquid on the surface, and this much about half a spacing outside it.
constexpr double least_probe_weight = 0.2;

/// The normal equations of the fit: four terms on the left, and pressure and velocity on the right.
using ProbeSums = Eigen::Matrix<double, 4, 8>;

ProbeSums sums_of(const Particles& particles, int a, const Model& model, const Vec3& point,
                  const Vec3& side) {
  ProbeSums sums = ProbeSums::Zero();
  const bool is_ring = model.domain.is_axisymmetric();
  const double radius = particles.position[a].x();
  const double volume = static_cast<double>(particles.volume[a]) / (is_ring ? points_in_ring(radius) : 1);
  const auto add = [&](const Vec3& position, const Turn& turn) {
    const Vec3 offset = position - point;
    if (!side.isZero(0)) {
      const Vec3 own_side = side_of_walls(model.walls, particles.position[a], probe_kernel.support);
      if (are_parted(side, turn * own_side, offset)) return;
    }
    const Vec3 velocity = turn * particles.velocity[a];
    const Eigen::Vector4d terms(1, offset.x(), offset.y(), offset.z());
    const Eigen::Vector4d weighted = volume * probe_kernel.value(offset.norm()) * terms;
    sums.leftCols<4>() += weighted * terms.transpose();
    sums.rightCols<4>() +=
        weighted * Eigen::RowVector4d(particles.pressure[a], velocity.x(), velocity.y(), velocity.z());
  };
  const auto add_ring = [&](const Vec3& position, const Vec3& sign) {
    add(position, {sign});
    if (!is_ring) return;
    for_each_turn(radius, probe_kernel.support, [&](double cosine, double sine) {
      add(Turn{Vec3::Ones(), cosine, sine} * position, {sign, cosine, sine});
    });
  };
  for_each_image_near(model.domain, point, probe_kernel.support, particles.position[a], add_ring);
  return sums;
}

}  // namespace

std::vector<std::optional<ProbeReading>> interpolate_at_probes(const Model& model, const Particles& particles,
                                                               const Halo& halo) {
  std::vector<std::optional<ProbeReading>> readings;
  for (const Probe& probe : model.probes) {
    const Turn turn = model.domain.is_axisymmetric() ? Turn::into_section(probe.point) : Turn();
    const Vec3 point = turn * probe.point;
    const Vec3 side = side_of_walls(model.walls, point, probe_kernel.support);
    const ProbeSums sums =
        halo.sum(ProbeSums::Zero().eval(), [&](int a) { return sums_of(particles, a, model, point, side); });
    std::optional<ProbeReading>& reading = readings.emplace_back();
    if (sums(0, 0) < least_probe_weight) continue;
    Eigen::Matrix4d matrix = sums.leftCols<4>();
    matrix.diagonal().tail<3>().array() += 1e-5;  // a sheet of particles has no slope across it
    const Eigen::Vector4d fitted = matrix.inverse().row(0) * sums.rightCols<4>();
    reading = {fitted[0], Turn{turn.flip, turn.cosine, -turn.sine} * fitted.tail<3>()};
  }
  return readings;
}

}  // namespace isph
