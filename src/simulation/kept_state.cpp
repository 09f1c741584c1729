#include "isph/simulation/kept_state.hpp"

#include <algorithm>

#include "isph/core/parallel.hpp"

namespace isph {

template <class FieldType>
void KeptState::follow(const FieldType& from, FieldType& to) {
  copiers_.emplace_back([&from, &to](int begin, int end) {
    for (int axis = 0; axis < FieldType::components; ++axis) {
      std::copy_n(&from.component(axis)[begin], end - begin, &to.component(axis)[begin]);
    }
  });
}

KeptState::KeptState(const State& source) : source_(source) {
  Particles& to = copy_.particles;
  if (source.particles.volume.field() != nullptr) to.volume.vary();
  follow<VectorField<double>>(source.particles.position, to.position);
  source.particles.for_each_field([&]<class FieldType>(const FieldInfo& info, const FieldType& field) {
    if (!info.snapshot_dimension) return;
    FieldType* copy = nullptr;
    to.for_each_field([&]<class Other>(const FieldInfo& other, Other& built_in) {
      if constexpr (std::is_same_v<Other, FieldType>) {
        if (other.name == info.name) copy = &built_in;
      }
    });
    if (copy == nullptr) {
      const auto declared = std::make_shared<Declared<FieldType>>(to, info);
      extra_fields_.push_back(declared);
      copy = declared.get();
    }
    follow(field, *copy);
  });
  update();
}

void KeptState::update() {
  const int count = source_.particles.liquid_count();
  if (count != copy_.particles.liquid_count()) copy_.particles.rearrange(std::vector<int>(count, -1), count);
  parallel_chunks(count, [&](int begin, int end) {
    for (const auto& copy : copiers_) copy(begin, end);
  });
  copy_.time = source_.time;
  copy_.step = source_.step;
  copy_.removed = source_.removed;
  copy_.wall_poses = source_.wall_poses;
  copy_.wall_velocities = source_.wall_velocities;
}

}  // namespace isph
