#include "isph/core/particles.hpp"

#include <algorithm>
#include <numeric>

#include "isph/core/parallel.hpp"

namespace isph {
namespace {

template <class T>
void gather_in_place(Field<T>& field, std::span<const int> sources) {
  static thread_local Field<T> storage;  // kept, so that a step allocates nothing
  Field<T>& gathered = storage;          // the workers must see the caller's copy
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
  for (DeclaredField& declared : fields_) {
    if (declared.info.lifetime != Lifetime::persistent) continue;
    std::visit(
        [&](auto& field) {
          for (int axis = 0; axis < field.components; ++axis) gather_in_place(field.component(axis), sources);
        },
        declared.values);
  }
  liquid_count_ = liquid_count;
  owned_count_ = static_cast<int>(sources.size());
  set_ghost_count(0);
  ++revision_;
}

void Particles::reflect(int particle, int axis) {
  for (DeclaredField& declared : fields_) {
    auto* directions = std::get_if<Vectors>(&declared.values);
    if (directions != nullptr) directions->component(axis)[particle] *= -1;
  }
}

void Particles::set_ghost_count(int count) {
  total_count_ = owned_count_ + count;
  for (DeclaredField& declared : fields_) {
    std::visit([&](auto& field) { field.resize(total_count_); }, declared.values);
  }
}

}  // namespace isph
