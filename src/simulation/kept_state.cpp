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
  const Particles& from = source.particles;
  Particles& to = copy_.particles;
  follow(from.position, to.position);
  const std::size_t built_in = to.fields().size();
  for (std::size_t place = 0; place < from.fields().size(); ++place) {
    const DeclaredField& declared = from.fields()[place];
    if (!declared.info.snapshot_dimension) continue;
    std::visit(
        [&]<class FieldType>(const FieldType& field) {
          follow(field, place < built_in ? std::get<FieldType>(to.field(place).values)
                                         : to.declare<FieldType>(declared.info));
        },
        declared.values);
  }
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
  copy_.due_volumes = source_.due_volumes;
  copy_.delivered = source_.delivered;
  copy_.sucked_gas = source_.sucked_gas;
}

}  // namespace isph
