#include "schemes/sharp/upkeep/rings.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace isph::sharp {
namespace {

/// A cell holds 16 particles, so areas may change by 6% before any comes or goes, and small oscillations
/// renew none.
constexpr double cell_width = 4;
/// The share of the areas' unevenness that goes with each full shift. The shifts must follow it.
constexpr double evening_gain = 0.15;
/// Only particles of the first shell merge. Those of the second count as a split one's neighbours.
constexpr double merging_reach = 1.4;
constexpr double neighbor_reach = 2.2;
/// Markers that face apart by more than this cosine are of two faces.
constexpr double least_merging_alignment = 0.5;
/// In the terms of an area: the surface is disturbed only where the liquid beneath has no better candidate.
constexpr double exposure_cost = 0.5;
/// Of each half from where the whole was, for an area of 1.
constexpr double split_offset = 0.4;
constexpr int split_directions = 12;

std::uint64_t cell_key(const Vec3& point) {
  const auto index = [](double place) {
    return static_cast<std::uint32_t>(static_cast<std::int64_t>(std::floor(place / cell_width)));
  };
  return std::uint64_t{index(point.x())} << 32U | index(point.z());
}

/// To the nearest wall, mirror or axis, if that is less than a spacing.
double room_at(const Geometry& geometry, const Vec3& point) {
  const Domain domain = within_section(geometry.domain());
  double room = std::min(geometry.solids.nearest(point, 1).distance, 1.0);
  for (int axis = 0; axis < 3; ++axis) {
    if (domain.mirror[axis]) room = std::min(room, point[axis] - domain.min[axis]);
  }
  return room;
}

}  // namespace

void Rings::plan(const Geometry& geometry, const Flow& flow, const Shifts& shifts) {
  if (!geometry.domain().is_section()) return;
  return_to_section(particles_, geometry.domain());
  even_out(geometry, shifts);

  by_cell_.resize(particles_.liquid_count());
  parallel_for(particles_.liquid_count(), [&](int a) {
    by_cell_[a] = {cell_key(particles_.position[a]), a};
  });
  sort_entries(by_cell_, scratch_);
  for (auto begin = by_cell_.begin(), end = begin; begin != by_cell_.end(); begin = end) {
    double lacking = 0;
    for (; end != by_cell_.end() && end->key == begin->key; ++end) lacking += area_[end->index] - 1;
    if (lacking > 1) split_one(geometry, flow, {begin, end});
    if (lacking < -1) merge_two(geometry, {begin, end});
  }
}

void Rings::even_out(const Geometry& geometry, const Shifts& shifts) {
  const int count = particles_.liquid_count();
  const auto length = [&](int a) { return ring_length(geometry.domain(), particles_.position[a]); };
  Scalars& volume = particles_.volume.vary();
  area_.resize(particles_.total_count());
  unevenness_.resize(count);
  parallel_for(count, [&](int a) { area_[a] = static_cast<float>(volume[a] / length(a)); });
  measure_unevenness(unevenness_, geometry.neighbors, area_);
  // The volume that a particle is given brings its own values.
  intake_.resize(count);
  for (Scalars* values : particles_.scalars_with(&FieldInfo::is_carried)) {
    measure_intake(intake_, geometry.neighbors, area_, *values);
    parallel_for(count, [&](int a) {
      (*values)[a] +=
          static_cast<float>(evening_gain * shifts.share[a] * intake_[a] / std::max(area_[a], 0.5F));
    });
  }
  const auto change = [&](int a) {
    return std::clamp(-evening_gain * shifts.share[a] * unevenness_[a] / area_[a], -0.5, 0.5);
  };
  // The pace differs from place to place, so what a body gains is taken back from those that trade.
  std::vector<Eigen::Array2d> totals;
  geometry.bodies.integrate(totals, Eigen::Array2d(0, 0),
                            [&](int a) { return Eigen::Array2d(change(a), std::abs(change(a))); });
  parallel_for(count, [&](int a) {
    const Eigen::Array2d& body = totals[geometry.bodies[a]];
    if (body[1] == 0) return;
    volume[a] = static_cast<float>(volume[a] * (1 + change(a) - std::abs(change(a)) * body[0] / body[1]));
    area_[a] = static_cast<float>(volume[a] / length(a));
  });
}

std::vector<int> Rings::neighbors_of(const Geometry& geometry, int a) const {
  std::vector<int> found;
  const Vec3 point = particles_.position[a];
  for (const double x : {-cell_width, 0.0, cell_width}) {
    for (const double z : {-cell_width, 0.0, cell_width}) {
      const std::uint64_t key = cell_key(point + Vec3(x, 0, z));
      auto entry = std::lower_bound(by_cell_.begin(), by_cell_.end(), SortEntry{key, 0});
      for (; entry != by_cell_.end() && entry->key == key; ++entry) {
        const int b = entry->index;
        if (b != a && particles_.volume[b] > 0 && geometry.bodies[b] == geometry.bodies[a] &&
            (particles_.position[b] - point).norm() < neighbor_reach)
          found.push_back(b);
      }
    }
  }
  return found;
}

void Rings::displace(int a, const Vec3& offset) {
  particles_.position.set(a, particles_.position[a] + offset);
  surface_.markers.depth[a] -= static_cast<float>(surface_.markers.normal[a].dot(offset));
  Pins* const pins = surface_.pins.get();
  if (pins != nullptr && !pins->offset[a].isZero(0)) pins->offset.set(a, pins->offset[a] - offset);
}

void Rings::merge_two(const Geometry& geometry, std::span<const SortEntry> cell) {
  const Scalars& exposure = geometry.surface.sums.exposure;
  const Markers& markers = geometry.surface.markers;
  double least_cost = HUGE_VAL;
  int kept = -1;
  int lost = -1;
  for (const SortEntry& one : cell) {
    for (const SortEntry& other : cell) {
      const int a = one.index;
      const int b = other.index;
      if (std::pair(exposure[a], a) <= std::pair(exposure[b], b)) continue;
      const Vec3 middle = (particles_.position[a] + particles_.position[b]) / 2;
      const double distance = (particles_.position[a] - particles_.position[b]).norm();
      // One that lies beneath the other would leave the marker high above the merged particle.
      const double rise = std::abs(markers.normal[a].dot(particles_.position[a] - middle));
      const double cost = area_[a] + area_[b] + distance + exposure_cost * (exposure[a] + exposure[b]) +
                          2 * exposure[a] * rise;
      if (distance > merging_reach || cost >= least_cost || geometry.bodies[a] != geometry.bodies[b])
        continue;
      if (exposure[b] > 0 && markers.normal[a].dot(markers.normal[b]) < least_merging_alignment) continue;
      if (geometry.solids.nearest(middle, layer_depth).distance < pinched_distance) continue;
      std::tie(least_cost, kept, lost) = std::tuple(cost, a, b);
    }
  }
  if (kept < 0) return;
  Scalars& volume = particles_.volume.vary();
  const float share = volume[lost] / (volume[kept] + volume[lost]);
  displace(kept, share * (particles_.position[lost] - particles_.position[kept]));
  particles_.velocity.set(kept, (1 - share) * particles_.velocity[kept] + share * particles_.velocity[lost]);
  particles_.pressure[kept] = std::lerp(particles_.pressure[kept], particles_.pressure[lost], share);
  for (Scalars* values : particles_.scalars_with(&FieldInfo::is_carried))
    (*values)[kept] = std::lerp((*values)[kept], (*values)[lost], share);
  volume[kept] += std::exchange(volume[lost], 0.0F);
  any_merged_ = true;
}

void Rings::split_one(const Geometry& geometry, const Flow& flow, std::span<const SortEntry> cell) {
  const Surface& surface = geometry.surface;
  const int a = std::ranges::max_element(cell, {}, [&](const SortEntry& entry) {
                  return area_[entry.index] - exposure_cost * surface.sums.exposure[entry.index];
                })->index;
  const Vec3 point = particles_.position[a];
  const std::vector<int> neighbors = neighbors_of(geometry, a);

  const auto gap_at = [&](const Vec3& offset) {
    double gap = 2 * room_at(geometry, point + offset);
    if (surface.sums.exposure[a] > 0)
      gap = std::min(gap, 2 * (surface.markers.depth[a] - surface.markers.normal[a].dot(offset)));
    for (const int b : neighbors) gap = std::min(gap, (particles_.position[b] - point - offset).norm());
    return gap;
  };
  double widest = layer_depth;
  Vec3 offset = Vec3::Zero();
  for (int direction = 0; direction < split_directions; ++direction) {
    const double angle = pi * direction / split_directions;
    const Vec3 trial = split_offset * std::sqrt(area_[a]) * Vec3(std::cos(angle), 0, std::sin(angle));
    const double gap = std::min(gap_at(trial), gap_at(-trial));
    if (gap > widest) std::tie(widest, offset) = std::pair(gap, trial);
  }
  if (offset.isZero(0)) return;

  // The added part keeps the fit finite where the neighbours lie on a line.
  Mat3 moment = 0.1 * Mat3::Identity();
  Mat3 change = Mat3::Zero();
  for (const int b : neighbors) {
    const Vec3 r = particles_.position[b] - point;
    moment += r * r.transpose();
    change += (particles_.velocity[b] - particles_.velocity[a]) * r.transpose();
  }
  splits_.push_back({particles_.id[a], offset, change * moment.inverse() * offset,
                     flow.projection.pressure_gradient[a].dot(offset)});
}

void Rings::renew(const Geometry& geometry) {
  if (!std::exchange(any_merged_, false) && splits_.empty()) return;
  std::ranges::sort(splits_, {}, &Split::id);
  std::vector<int> sources;
  std::vector<std::pair<int, const Split*>> parents;
  for (int a = 0; a < particles_.liquid_count(); ++a) {
    if (particles_.volume[a] == 0) continue;
    const auto split = std::ranges::lower_bound(splits_, particles_.id[a], {}, &Split::id);
    if (split != splits_.end() && split->id == particles_.id[a]) {
      parents.emplace_back(static_cast<int>(sources.size()), &*split);
      sources.push_back(a);
    }
    sources.push_back(a);
  }
  particles_.rearrange(sources, static_cast<int>(sources.size()));

  Scalars& volume = particles_.volume.vary();
  for (const auto& [first, split] : parents) {
    particles_.id[first + 1] = state_.next_id++;
    // The halves have equal areas, and their centre of mass is where the whole was.
    const Vec3 point = particles_.position[first];
    const double share =
        ring_length(geometry.domain(), point + split->offset) / (2 * ring_length(geometry.domain(), point));
    const float whole = volume[first];
    volume[first] = static_cast<float>(share * whole);
    volume[first + 1] = whole - volume[first];
    for (const auto& [a, way] : {std::pair(first, 2 * (1 - share)), std::pair(first + 1, -2 * share)}) {
      const double reach = std::clamp(way, -1.0, 1.0);
      displace(a, reach * split->offset);
      particles_.velocity.set(a, particles_.velocity[a] + way * split->velocity_change);
      particles_.pressure[a] += static_cast<float>(reach * split->pressure_change);
    }
  }
  splits_.clear();
}

}  // namespace isph::sharp
