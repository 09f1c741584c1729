#include "isph/space/halo.hpp"

#include <cmath>
#include <cstring>

#include "isph/space/territories.hpp"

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
  return image.turn * particles_.position[image.source] + image.shift;
}

void Halo::add_images_along(int axis, Image image, double reach) {
  const double x = particles_.position.component(axis)[image.source];
  const double low = domain_.min[axis];
  if (domain_.mirror[axis]) {
    if (x - low >= reach) return;
    image.turn.flip[axis] = -1;
    image.shift[axis] = 2 * low;
    unsorted_.push_back(image);
    return;
  }
  const double period = domain_.max[axis] - low;
  for (int turn = 1; x + turn * period < domain_.max[axis] + reach; ++turn) {
    image.shift[axis] = turn * period;
    unsorted_.push_back(image);
  }
  if (axis == 1 && domain_.is_folded()) return;
  for (int turn = 1; x - turn * period > low - reach; ++turn) {
    image.shift[axis] = -turn * period;
    unsorted_.push_back(image);
  }
}

void Halo::add_rings(double reach) {
  const auto add_ring = [&](Image image) {
    for_each_turn(particles_.position.component(0)[image.source], reach, [&](double cosine, double sine) {
      image.turn.cosine = cosine;
      image.turn.sine = sine;
      if (sine >= 0 || !domain_.is_folded()) unsorted_.push_back(image);
    });
  };
  // NOLINTNEXTLINE(modernize-loop-convert): the vector grows meanwhile
  for (std::size_t i = 0, earlier = unsorted_.size(); i < earlier; ++i) add_ring(unsorted_[i]);
  for (int a = 0; a < particles_.owned_count(); ++a) {
    add_ring({a});
    ring_points_[a] = points_in_ring(particles_.position.component(0)[a]);
  }
}

std::span<const SortEntry> Halo::rebuild(double support, double skin, const Columns& columns) {
  const double reach = support + skin;
  // Nothing moves away from a section, and a point this near to the end of the support has next to no weight.
  const double reach_from_section = support - 0.1;
  unsorted_.clear();
  for (int axis = 0; axis < 3; ++axis) {
    if (!domain_.periodic[axis] && !domain_.mirror[axis]) continue;
    // A planar section lies in the middle of its period of 1.
    const double own_reach = axis == 1 && domain_.is_planar() ? reach_from_section - 0.5 : reach;
    // Images of the earlier axes' images fill the edges and corners.
    // NOLINTNEXTLINE(modernize-loop-convert): the vector grows meanwhile
    for (std::size_t i = 0, earlier = unsorted_.size(); i < earlier; ++i)
      add_images_along(axis, unsorted_[i], own_reach);
    for (int a = 0; a < particles_.owned_count(); ++a) {
      add_images_along(axis, {a}, own_reach);
    }
  }
  if (domain_.is_section()) ring_points_.assign(particles_.owned_count(), 1);
  if (domain_.is_axisymmetric()) add_rings(reach_from_section);
  std::vector<Offer> offers;
  if (ranks::several()) offers = trade_ghosts(reach);

  const int first = particles_.owned_count();
  const int local_count = static_cast<int>(unsorted_.size());
  images_.resize(local_count + offers.size());
  entries_.resize(images_.size());
  parallel_for(ghost_count(), [&](int i) {
    const bool local = i < local_count;
    const bool liquid =
        local ? unsorted_[i].source < particles_.liquid_count() : offers[i - local_count].liquid;
    const Vec3 position = local ? position_of(unsorted_[i]) : offers[i - local_count].position;
    entries_[i] = {columns.key(liquid ? Group::liquid_ghost : Group::solid_ghost, position), i};
  });
  has_solid_ghosts_ = std::ranges::any_of(offers, [](const Offer& offer) { return !offer.liquid; }) ||
                      std::ranges::any_of(unsorted_, [&](const Image& image) {
                        return image.source >= particles_.liquid_count();
                      });
  sort_entries(entries_, scratch_);
  received_.resize(offers.size());
  sources_.resize(images_.size());
  matrices_.resize(images_.size());
  parallel_for(ghost_count(), [&](int i) {
    const int offer = entries_[i].index - local_count;
    images_[i] = offer < 0 ? unsorted_[entries_[i].index] : offers[offer].image;
    if (offer >= 0) received_[offer] = images_[i].source = first + i;
    sources_[i] = images_[i].source;
    const Turn& turn = images_[i].turn;
    const Eigen::Vector3f x = (turn * Vec3::UnitX()).cast<float>();
    const Eigen::Vector3f y = (turn * Vec3::UnitY()).cast<float>();
    matrices_[i] = {x.x(), y.x(), x.y(), y.y(), static_cast<float>(turn.flip.z())};
  });
  particles_.set_ghost_count(ghost_count());
  return entries_;
}

std::vector<Halo::Offer> Halo::trade_ghosts(double reach) {
  const int owned = particles_.owned_count();
  const auto image_at = [&](int i) { return i < owned ? Image{i} : unsorted_[i - owned]; };
  const auto point_at = [&](int i) {
    return i < owned ? particles_.position[i] : position_of(unsorted_[i - owned]);
  };
  const Territories territories(owned, point_at);
  std::vector<std::vector<Offer>> outgoing;
  sent_.clear();
  for (const std::vector<int>& items :
       territories.items_near(owned + static_cast<int>(unsorted_.size()), point_at, reach)) {
    std::vector<Offer>& offers = outgoing.emplace_back();
    for (const int i : items) {
      const Image image = image_at(i);
      offers.push_back({image, point_at(i), image.source < particles_.liquid_count()});
      sent_.push_back(image.source);
    }
  }
  std::erase_if(unsorted_,
                [&](const Image& image) { return !territories.is_near_own(position_of(image), reach); });
  return ranks::exchange(outgoing, &peers_);
}

void Halo::fetch_arrays(std::span<const Array> arrays) const {
  std::size_t record_size = 0;
  for (const Array& array : arrays) record_size += array.value_size;
  outbox_.resize(sent_.size() * record_size);
  inbox_.resize(received_.size() * record_size);
  // Calls `copy(value, slot, size)` for each value of the particles and its slot in the box.
  const auto pair_up = [&](const std::vector<int>& particles, std::vector<std::byte>& box, const auto& copy) {
    std::byte* slots = box.data();
    for (const Array& array : arrays) {
      const auto copy_all = [&](auto size) {  // a constant, so that the copy is one instruction
        parallel_for(static_cast<int>(particles.size()), [&](int i) {
          copy(static_cast<std::byte*>(array.values) + particles[i] * size, slots + i * record_size, size);
        });
      };
      if (particles.empty()) return;
      if (array.value_size == 4) {
        copy_all(std::integral_constant<std::size_t, 4>());
      } else if (array.value_size == 8) {
        copy_all(std::integral_constant<std::size_t, 8>());
      } else {
        copy_all(array.value_size);
      }
      slots += array.value_size;
    }
  };
  pair_up(sent_, outbox_,
          [](const std::byte* value, std::byte* slot, auto size) { std::memcpy(slot, value, size); });
  ranks::bytes::trade(peers_, outbox_.data(), inbox_.data(), record_size);
  pair_up(received_, inbox_,
          [](std::byte* value, const std::byte* slot, auto size) { std::memcpy(value, slot, size); });
}

void Halo::refresh_positions() {
  fetch(particles_.position);
  const int first = particles_.owned_count();
  parallel_for(ghost_count(), [&](int i) { particles_.position.set(first + i, position_of(images_[i])); });
  if (!domain_.is_section()) return;
  point_volumes_.resize(particles_.total_count());
  parallel_for(
      first, [&](int a) { point_volumes_[a] = particles_.volume[a] / static_cast<float>(ring_points_[a]); });
  const float both_sides = domain_.is_folded() ? 2 : 1;
  parallel_for(ghost_count(), [&](int i) {
    const bool is_beside = particles_.position.component(1)[first + i] != 0;
    point_volumes_[first + i] = (is_beside ? both_sides : 1) * point_volumes_[sources_[i]];
  });
}

void Halo::copy_to_images(Vectors& field) const {
  const int first = particles_.owned_count();
  float* const x = field.component(0).data();
  float* const y = field.component(1).data();
  float* const z = field.component(2).data();
  parallel_for(ghost_count(), [&](int i) {
    const TurnMatrix& turn = matrices_[i];
    const Eigen::Vector3f value(x[sources_[i]], y[sources_[i]], z[sources_[i]]);
    x[first + i] = turn.xx * value.x() + turn.xy * value.y();
    y[first + i] = turn.yx * value.x() + turn.yy * value.y();
    z[first + i] = turn.zz * value.z();
  });
}

}  // namespace isph
