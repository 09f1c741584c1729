#include "isph/core/particles.hpp"

#include <algorithm>
#include <numeric>

#include "isph/core/parallel.hpp"

namespace isph {
namespace {

template <class T>
void gather_in_place(Field<T>& field, std::span<const int> sources, Field<T>& gathered) {
  const int count = static_cast<int>(sources.size());
  gathered.resize(count);
  parallel_for(count, [&](int i) { gathered[i] = sources[i] < 0 ? T{} : field[sources[i]]; });
  std::swap(field, gathered);
}

std::vector<int> sources_with_gap(int count, int gap_start, int gap_size) {
  std::vector<int> sources(count);
  std::iota(sources.begin(), sources.end(), 0);
  sources.insert(sources.begin() + gap_start, gap_size, -1);
  return sources;
}

}  // namespace

int Particles::add_liquid(int count) {
  const int first = liquid_count_;
  rearrange(sources_with_gap(owned_count_, first, count), liquid_count_ + count);
  return first;
}

int Particles::add_solids(int count) {
  const int first = owned_count_;
  rearrange(sources_with_gap(owned_count_, first, count), liquid_count_);
  return first;
}

void Particles::rearrange(std::span<const int> sources, int liquid_count) {
  for_each_field([&]<class FieldType>(const FieldInfo& info, FieldType& field) {
    if (info.lifetime != Lifetime::persistent) return;
    for (int axis = 0; axis < FieldType::components; ++axis)
      gather_in_place(field.component(axis), sources, std::get<Field<typename FieldType::Value>>(gathered_));
  });
  liquid_count_ = liquid_count;
  owned_count_ = static_cast<int>(sources.size());
  set_ghost_count(0);
  ++revision_;
}

void Particles::reflect(int particle, int axis) {
  for_each_field([&]<class FieldType>(const FieldInfo& /*info*/, FieldType& field) {
    if constexpr (std::is_same_v<FieldType, Vectors>) field.component(axis)[particle] *= -1;
  });
}

void Particles::turn(int particle, const Turn& turn) {
  position.set(particle, turn * position[particle]);
  for_each_field([&]<class FieldType>(const FieldInfo& info, FieldType& field) {
    if constexpr (std::is_same_v<FieldType, Vectors>) {
      if (info.lifetime == Lifetime::persistent) field.set(particle, turn * field[particle]);
    }
  });
}

void return_to_section(Particles& particles, const Domain& domain) {
  if (!domain.is_section()) return;
  // A ring's area is its volume over its length, which must not vanish.
  constexpr double least_radius = 0.1;
  parallel_for(particles.liquid_count(), [&](int a) {
    if (domain.is_folded()) particles.position.component(1)[a] = particles.velocity.component(1)[a] = 0;
    if (domain.is_axisymmetric()) {
      const Vec3 point = particles.position[a];
      if ((domain.has_swirl && point.y() != 0) || point.x() < 0) particles.turn(a, Turn::into_section(point));
      double& radius = particles.position.component(0)[a];
      radius = std::max(radius, least_radius);
    }
    particles.position.component(1)[a] = 0;
  });
}

}  // namespace isph
