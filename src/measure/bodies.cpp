#include "isph/measure/bodies.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "isph/core/parallel.hpp"
#include "isph/core/ranks.hpp"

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
  bins.erase(std::unique(bins.begin(), bins.end()), bins.end());
  bins = ranks::gather_to_all(bins);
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

double volume_of(const std::vector<int>& members, const Particles& particles) {
  return ranks::sum(parallel_sum(static_cast<int>(members.size()), 0.0,
                                 [&](int m) { return particles.volume[members[m]]; }));
}

}  // namespace

Body::Body(std::vector<int> particle_indices, const Particles& particles, const Domain& domain)
    : members(std::move(particle_indices)),
      count(ranks::sum<std::int64_t>(std::ssize(members))),
      volume(volume_of(members, particles)) {
  for (int axis = 0; axis < 3; ++axis) {
    const Field<double>& coordinate = particles.position.component(axis);
    if (domain.periodic[axis]) {
      const double period = domain.max[axis] - domain.min[axis];
      const std::optional<double> cut = find_cut(members, coordinate, domain.min[axis], period);
      spans[axis] = !cut;
      cut_[axis] = cut.value_or(0);
      period_[axis] = cut ? period : 0;
    }
    const auto at_mirror = [&](int i) { return coordinate[i] - domain.min[axis] < mirror_reach; };
    mirrored[axis] = domain.mirror[axis] && ranks::any(std::ranges::any_of(members, at_mirror));
  }

  const auto mean_of = [&]<class T>(const T& zero, const auto& term) -> T {
    const T own = parallel_sum(static_cast<int>(members.size()), zero,
                               [&](int m) -> T { return particles.volume[members[m]] * term(members[m]); });
    return ranks::sum(own) / volume;
  };
  if (particles.dried.field() != nullptr) dried = mean_of(0.0, [&](int i) { return particles.dried[i]; });
  using Sums = Eigen::Matrix<double, 7, 1>;
  const Sums means = mean_of(Sums(Sums::Zero()), [&](int i) -> Sums {
    const Vec3 own_velocity = particles.velocity[i];
    return (Sums() << joined(particles.position[i]), own_velocity, own_velocity.squaredNorm()).finished();
  });
  centroid = net_of(domain, means.head<3>());
  velocity = net_of(domain, means.segment<3>(3));
  rms_speed = std::sqrt(means[6]);
  for (int axis = 0; axis < 3; ++axis) {
    if (!mirrored[axis]) continue;
    centroid[axis] = domain.min[axis];
    velocity[axis] = 0;
  }

  spread = mean_of(Mat3(Mat3::Zero()), [&](int i) -> Mat3 {
    const Vec3 arm = offset(particles.position[i]);
    return arm * arm.transpose();
  });
  if (domain.is_axisymmetric())
    spread = Mat3(Vec3(spread(0, 0) / 2, spread(0, 0) / 2, spread(2, 2)).asDiagonal());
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

Vec3 Body::centroid_in(const Domain& domain) const {
  Vec3 image = centroid;
  for (int axis = 0; axis < 3; ++axis) {
    if (!domain.periodic[axis]) continue;
    const double period = domain.max[axis] - domain.min[axis];
    image[axis] -= spans[axis] ? NAN : period * std::floor((image[axis] - domain.min[axis]) / period);
  }
  return image;
}

double Body::whole_volume() const {
  return std::ldexp(volume, static_cast<int>(std::ranges::count(mirrored, true)));
}

double Body::size() const { return std::sqrt(5 * spread.trace() / 3); }

const Body& Bodies::largest() const { return *std::ranges::max_element(resolved, {}, &Body::volume); }

Bodies find_bodies(const Particles& particles, const Field<std::int32_t>& labels, const Domain& domain,
                   std::optional<int> least_particles) {
  std::vector<std::vector<int>> groups;
  for (int i = 0; i < particles.liquid_count(); ++i) {
    if (labels[i] >= std::ssize(groups)) groups.resize(labels[i] + 1);
    groups[labels[i]].push_back(i);
  }
  groups.resize(ranks::max(groups.size()));
  std::vector<std::int64_t> counts(groups.size());
  std::ranges::transform(groups, counts.begin(),
                         [](const std::vector<int>& group) { return std::ssize(group); });
  ranks::sum_each(std::span(counts));
  const auto largest = std::ranges::max_element(counts) - counts.begin();
  Bodies bodies;
  for (int body = 0; body < std::ssize(groups); ++body) {
    if (body == largest || counts[body] >= least_particles.value_or(least_resolved_body(domain.section))) {
      bodies.resolved.emplace_back(std::move(groups[body]), particles, domain);
    } else {
      bodies.detached += static_cast<int>(counts[body]);
      bodies.detached_volume +=
          domain.is_section() ? volume_of(groups[body], particles) : static_cast<double>(counts[body]);
    }
  }
  return bodies;
}

}  // namespace isph
