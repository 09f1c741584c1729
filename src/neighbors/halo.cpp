#include "isph/neighbors/halo.hpp"

#include <cmath>

namespace isph {

bool Halo::has_left(const Vec3& point) const {
  for (int axis = 0; axis < 3; ++axis) {
    if (domain_.periodic[axis]) continue;
    if (point[axis] > domain_.max[axis] || (point[axis] < domain_.min[axis] && !domain_.mirror[axis]))
      return true;
  }
  return false;
}

void Halo::fold_into_domain() {
  for (int axis = 0; axis < 3; ++axis) {
    Field<double>& x = particles_.position.component(axis);
    const double low = domain_.min[axis];
    if (domain_.periodic[axis]) {
      const double period = domain_.max[axis] - low;
      parallel_for(particles_.liquid_count(),
                   [&](int a) { x[a] -= period * std::floor((x[a] - low) / period); });
    } else if (domain_.mirror[axis]) {
      parallel_for(particles_.liquid_count(), [&](int a) {
        if (x[a] >= low) return;
        x[a] = 2 * low - x[a];
        particles_.reflect(a, axis);
      });
    }
  }
}

Vec3 Halo::position_of(const Image& image) const {
  return particles_.position[image.source].cwiseProduct(image.sign.cast<double>()) + image.shift;
}

void Halo::add_images_along(int axis, Image image, double reach) {
  const double x = particles_.position.component(axis)[image.source];
  const double low = domain_.min[axis];
  if (domain_.mirror[axis]) {
    if (x - low >= reach) return;
    image.sign[axis] = -1;
    image.shift[axis] = 2 * low;
    unsorted_.push_back(image);
    return;
  }
  const double period = domain_.max[axis] - low;
  for (int turn = 1; x + turn * period < domain_.max[axis] + reach; ++turn) {
    image.shift[axis] = turn * period;
    unsorted_.push_back(image);
  }
  for (int turn = 1; x - turn * period > low - reach; ++turn) {
    image.shift[axis] = -turn * period;
    unsorted_.push_back(image);
  }
}

std::span<const SortEntry> Halo::rebuild(double reach, const Columns& columns) {
  unsorted_.clear();
  for (int axis = 0; axis < 3; ++axis) {
    if (!domain_.periodic[axis] && !domain_.mirror[axis]) continue;
    // Images of the earlier axes' images fill the edges and corners.
    // NOLINTNEXTLINE(modernize-loop-convert): the vector grows meanwhile
    for (std::size_t i = 0, earlier = unsorted_.size(); i < earlier; ++i)
      add_images_along(axis, unsorted_[i], reach);
    for (int a = 0; a < particles_.owned_count(); ++a) {
      add_images_along(axis, {a, Eigen::Vector3f::Ones(), Vec3::Zero()}, reach);
    }
  }
  images_.resize(unsorted_.size());
  entries_.resize(unsorted_.size());
  parallel_for(ghost_count(), [&](int i) {
    const bool liquid = unsorted_[i].source < particles_.liquid_count();
    entries_[i] = {columns.key(liquid ? Group::liquid_ghost : Group::solid_ghost, position_of(unsorted_[i])),
                   i};
  });
  sort_entries(entries_, scratch_);
  parallel_for(ghost_count(), [&](int i) { images_[i] = unsorted_[entries_[i].index]; });
  particles_.set_ghost_count(ghost_count());
  return entries_;
}

void Halo::refresh_positions() const {
  const int first = particles_.owned_count();
  parallel_for(ghost_count(), [&](int i) { particles_.position.set(first + i, position_of(images_[i])); });
}

void Halo::refresh(Vectors& field) const {
  const int first = particles_.owned_count();
  parallel_for(ghost_count(), [&](int i) {
    for (int axis = 0; axis < 3; ++axis) {
      Scalars& values = field.component(axis);
      values[first + i] = images_[i].sign[axis] * values[images_[i].source];
    }
  });
}

}  // namespace isph
