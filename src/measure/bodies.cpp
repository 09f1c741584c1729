#include "isph/measure/bodies.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "isph/core/parallel.hpp"

namespace isph {
namespace {

/// Layers of a packed liquid are a spacing apart, so a wider gap than this holds gas.
constexpr double least_gas_gap = 2;
/// A body that touches a mirror plane has a particle within half a spacing of it, give or take.
constexpr double mirror_reach = 1;

/// The middle of the widest gap between the members along a periodic axis, if that gap holds gas.
std::optional<double> find_cut(const std::vector<int>& members, const Field<double>& coordinate, double start,
                               double period) {
  constexpr double bins_per_spacing = 4;
  std::vector<std::int64_t> bins;
  for (const int i : members) {
    const auto bin = static_cast<std::int64_t>(std::floor((coordinate[i] - start) * bins_per_spacing));
    if (bins.empty() || bins.back() != bin) bins.push_back(bin);
  }
  std::ranges::sort(bins);
  double previous = static_cast<double>(bins.back()) / bins_per_spacing - period;
  double widest = least_gas_gap;
  std::optional<double> cut;
  for (const std::int64_t bin : bins) {
    const double place = static_cast<double>(bin) / bins_per_spacing;
    if (place - previous > widest) {
      widest = place - previous;
      cut = start + place - widest / 2;
    }
    previous = place;
  }
  return cut;
}

}  // namespace

Body::Body(std::vector<int> particle_indices, const Particles& particles, const Domain& domain)
    : members(std::move(particle_indices)) {
  for (int axis = 0; axis < 3; ++axis) {
    const Field<double>& coordinate = particles.position.component(axis);
    if (domain.periodic[axis]) {
      const double period = domain.max[axis] - domain.min[axis];
      const std::optional<double> cut = find_cut(members, coordinate, domain.min[axis], period);
      spans[axis] = !cut;
      cut_[axis] = cut.value_or(0);
      period_[axis] = cut ? period : 0;
    }
    mirrored[axis] = domain.mirror[axis] && std::ranges::any_of(members, [&](int i) {
                       return coordinate[i] - domain.min[axis] < mirror_reach;
                     });
  }

  const int count = static_cast<int>(members.size());
  using Sums = Eigen::Matrix<double, 7, 1>;
  const Sums means = parallel_sum(count, Sums(Sums::Zero()),
                                  [&](int m) {
                                    const Vec3 own_velocity = particles.velocity[members[m]];
                                    return (Sums() << joined(particles.position[members[m]]), own_velocity,
                                            own_velocity.squaredNorm())
                                        .finished();
                                  }) /
                     count;
  centroid = means.head<3>();
  velocity = means.segment<3>(3);
  rms_speed = std::sqrt(means[6]);
  for (int axis = 0; axis < 3; ++axis) {
    if (!mirrored[axis]) continue;
    centroid[axis] = domain.min[axis];
    velocity[axis] = 0;
  }

  spread = parallel_sum(count, Mat3(Mat3::Zero()), [&](int m) -> Mat3 {
    const Vec3 arm = offset(particles.position[members[m]]);
    return arm * arm.transpose();
  });
  spread /= count;
  for (int axis = 0; axis < 3; ++axis) {
    if (!mirrored[axis]) continue;
    for (const int other : {(axis + 1) % 3, (axis + 2) % 3}) spread(axis, other) = spread(other, axis) = 0;
  }
}

Vec3 Body::joined(const Vec3& point) const {
  return (point.array() < cut_.array()).select(point + period_, point);
}

Vec3 Body::offset(const Vec3& point) const {
  Vec3 arm = joined(point) - centroid;
  for (int axis = 0; axis < 3; ++axis) {
    if (spans[axis]) arm[axis] = 0;
  }
  return arm;
}

double Body::whole_volume() const {
  return std::ldexp(static_cast<double>(members.size()),
                    static_cast<int>(std::ranges::count(mirrored, true)));
}

double Body::size() const { return std::sqrt(5 * spread.trace() / 3); }

const Body& Bodies::largest() const {
  return *std::ranges::max_element(resolved, {}, [](const Body& body) { return body.members.size(); });
}

Bodies find_bodies(const Particles& particles, const Field<std::int32_t>& labels, const Domain& domain) {
  std::vector<std::vector<int>> groups;
  for (int i = 0; i < particles.liquid_count(); ++i) {
    if (labels[i] >= std::ssize(groups)) groups.resize(labels[i] + 1);
    groups[labels[i]].push_back(i);
  }
  const auto largest = std::ranges::max_element(groups, {}, &std::vector<int>::size);
  Bodies bodies;
  for (auto group = groups.begin(); group != groups.end(); ++group) {
    if (group == largest || std::ssize(*group) >= least_resolved_body) {
      bodies.resolved.emplace_back(std::move(*group), particles, domain);
    } else {
      bodies.detached += static_cast<int>(group->size());
    }
  }
  return bodies;
}

}  // namespace isph
