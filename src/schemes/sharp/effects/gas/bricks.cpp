#include "schemes/sharp/effects/gas/bricks.hpp"

namespace isph::sharp {

BrickGrid::BrickGrid(const Domain& domain) : domain_(domain) {
  const Domain flat = within_section(domain);
  if (domain.is_section()) {
    shifts_ = {3, 0, 3};
    spread_.y() = 0;
    origin_.y() = -0.5;
  }
  for (int axis = 0, stride = 1; axis < 3; stride <<= shifts_[axis++]) {
    const int across = 1 << shifts_[axis];
    strides_[axis] = stride;
    has_floor_[axis] = flat.mirror[axis];
    if (flat.mirror[axis] || flat.periodic[axis]) origin_[axis] = flat.min[axis];
    if (flat.periodic[axis]) {
      const double period = flat.max[axis] - flat.min[axis];
      periods_[axis] = static_cast<int>(std::ceil(period / across));
      pitch_[axis] = period / periods_[axis] / across;
    }
    for (int cell = 0; cell < cells_per_brick; ++cell) {
      if (cell / stride % across == 0) faces_[axis][0] |= CellSet{1} << cell;
      if (cell / stride % across == across - 1) faces_[axis][1] |= CellSet{1} << cell;
    }
  }
}

Vec3 BrickGrid::center(const BrickKey& key, int cell) const {
  Vec3 index;
  for (int axis = 0; axis < 3; ++axis) {
    const int across = 1 << shifts_[axis];
    index[axis] = key[axis] * across + (cell / strides_[axis] & (across - 1)) + 0.5;
  }
  return origin_ + pitch_.cwiseProduct(index);
}

BrickGrid::Cells BrickGrid::across(const Cells& cells, int axis, int side) const {
  if (spread_[axis] == 0) return {cells.key, 0};
  const int shift = strides_[axis] * ((1 << shifts_[axis]) - 1);
  const CellSet face = cells.set & faces_[axis][side];
  Cells next{cells.key, side == 0 ? face << shift : face >> shift};
  next.key[axis] += 2 * side - 1;
  wrap(next, axis);
  return next;
}

}  // namespace isph::sharp
