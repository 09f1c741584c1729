#include "space/partition.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "isph/core/parallel.hpp"
#include "isph/core/ranks.hpp"
#include "space/migration.hpp"

namespace isph {
namespace {

/// The work of a solid particle against that of a liquid one: most have short lists or none.
constexpr float solid_weight = 0.25F;
/// The regions are cut anew when a rank's load exceeds the mean by this share and this many particles.
constexpr double tolerated_excess = 0.05;
constexpr double tolerated_particles = 32;
constexpr std::size_t numbers_per_region = 6;

std::vector<int> find_owners(const Particles& particles) {
  std::vector<int> owners(particles.owned_count());
  const int own = ranks::rank();
  const int rank_count = ranks::count();
  parallel_chunks(particles.owned_count(), [&](int begin, int end) {
    int owner = own;  // most often that of the particle before
    for (int a = begin; a < end; ++a) {
      const Eigen::Array3d point = particles.position[a];
      const auto holds = [&](int rank) {
        const double* corners = &particles.partition[numbers_per_region * rank];
        return (point >= Eigen::Array3d::Map(corners)).all() &&
               (point < Eigen::Array3d::Map(corners + 3)).all();
      };
      if (!holds(owner)) {
        owner = rank_count - 1;
        while (owner > 0 && !holds(owner)) --owner;
      }
      owners[a] = owner;
    }
  });
  return owners;
}

bool is_balanced(std::span<const int> owners, std::span<const float> weights) {
  std::vector<double> loads(ranks::count());
  for (std::size_t a = 0; a < owners.size(); ++a) loads[owners[a]] += weights[a];
  ranks::sum_each(std::span(loads));
  const double mean = std::accumulate(loads.begin(), loads.end(), 0.0) / ranks::count();
  return std::ranges::max(loads) <= (1 + tolerated_excess) * mean + tolerated_particles;
}

/// Calls `visit(array)` for each component of each persistent field.
template <class Visit>
void for_each_persistent_array(Particles& particles, const Visit& visit) {
  particles.for_each_field([&](const FieldInfo& info, auto& field) {
    if (info.lifetime != Lifetime::persistent) return;
    for (int axis = 0; axis < field.components; ++axis) visit(field.component(axis));
  });
}

void migrate(Particles& particles, std::span<const int> owners) {
  const int own = ranks::rank();
  if (!ranks::any(std::ranges::count(owners, own) != std::ssize(owners))) return;

  // One array at a time, which keeps a message under MPI's 2 GB for any count that a rank can hold.
  const Migration migration(owners);
  std::vector<std::byte> liquid_marks(owners.size());
  std::fill_n(liquid_marks.begin(), particles.liquid_count(), std::byte{1});
  liquid_marks = migration.carry(liquid_marks.data(), 1);
  std::vector<std::vector<std::byte>> arrived;
  for_each_persistent_array(
      particles, [&](auto& array) { arrived.push_back(migration.carry(array.data(), sizeof(array[0]))); });

  const std::vector<int>& origins = migration.origins();
  const int arrivals = static_cast<int>(origins.size());
  const int from_lower = static_cast<int>(std::ranges::lower_bound(origins, own) - origins.begin());
  std::vector<int> sources;
  std::vector<int> places(arrivals);
  const auto append_kind = [&](bool liquid, int begin, int end) {
    const auto make_room = [&](int first, int last) {
      for (int arrival = first; arrival < last; ++arrival) {
        if ((liquid_marks[arrival] != std::byte{0}) != liquid) continue;
        places[arrival] = static_cast<int>(sources.size());
        sources.push_back(-1);
      }
    };
    make_room(0, from_lower);
    for (int a = begin; a < end; ++a) {
      if (owners[a] == own) sources.push_back(a);
    }
    make_room(from_lower, arrivals);
  };
  append_kind(true, 0, particles.liquid_count());
  const int liquid_count = static_cast<int>(sources.size());
  append_kind(false, particles.liquid_count(), particles.owned_count());
  particles.rearrange(sources, liquid_count);

  auto values = arrived.begin();
  for_each_persistent_array(particles, [&](auto& array) {
    for (int arrival = 0; arrival < arrivals; ++arrival)
      std::memcpy(&array[places[arrival]], &(*values)[arrival * sizeof(array[0])], sizeof(array[0]));
    ++values;
  });
}

}  // namespace

void share_among_ranks(Particles& particles, bool may_rebalance) {
  if (!ranks::several()) {
    particles.partition.clear();
    return;
  }
  std::vector<float> weights(particles.owned_count(), solid_weight);
  std::fill_n(weights.begin(), particles.liquid_count(), 1.0F);
  if (particles.partition.size() == numbers_per_region * ranks::count()) {
    const std::vector<int> owners = find_owners(particles);
    if (!may_rebalance || is_balanced(owners, weights)) return migrate(particles, owners);
  }
  if (!ranks::any(!weights.empty())) return;
  particles.partition = bisect(particles.position, weights);
  migrate(particles, find_owners(particles));
}

}  // namespace isph
