#include "isph/space/neighbors.hpp"

#include <cmath>

#include "isph/core/errors.hpp"
#include "isph/space/listed_position.hpp"
#include "space/list_passes.hpp"
#include "space/partition.hpp"

namespace isph {
namespace {

/// How far beyond the support the candidates reach, in spacings. More means rarer sorts and longer lists.
constexpr double skin = 0.3;
/// Particles to a batch. Fewer balance small cases better; more cost less scheduling.
constexpr int batch_size = 128;
/// A block ends where it would grow wider than this, in spacings for each lane, since its list grows with it.
/// A full block of a section is 0.5 wide.
constexpr double widest_block = 0.5625;
constexpr std::uint64_t removed_key = ~std::uint64_t{0};

std::size_t batches_for(int count) { return (count + batch_size - 1) / batch_size; }

void require_finite_positions(double squared_travel) {
  if (!std::isfinite(squared_travel)) throw SolverError("a particle's position is no longer finite");
}

}  // namespace

Neighbors::Neighbors(Particles& particles, const Domain& domain, Kernel kernel, double softening)
    : particles_(particles),
      halo_(particles, domain),
      kernel_(kernel),
      softening_(softening),
      listed_position_(particles, {listed_position_name, Lifetime::persistent}) {}

bool Neighbors::stale() const {
  const double squared_travel = halo_.max([&](int a) {
    const Vec3 point = particles_.position[a];
    return (point - listed_position_[a]).squaredNorm() + (halo_.has_left(point) ? skin * skin : 0);
  });
  require_finite_positions(squared_travel);
  return squared_travel > skin * skin / 4 || ranks::any(listed_revision_ != particles_.revision());
}

int Neighbors::update() {
  int removed = 0;
  if (stale()) {
    removed = rebuild(false);
  } else {
    refresh_coordinates();
  }
  weigh();
  return removed;
}

void Neighbors::restore(const std::function<void()>& as_listed) {
  // The present positions wait in the field of the listed ones, and so follow their particles.
  const auto swap_positions = [&] {
    parallel_for(particles_.liquid_count(), [&](int a) {
      const Vec3 other = listed_position_[a];
      listed_position_.set(a, particles_.position[a]);
      particles_.position.set(a, other);
    });
  };
  swap_positions();
  require_finite_positions(
      halo_.max([&](int a) { return (particles_.position[a] - listed_position_[a]).squaredNorm(); }));
  rebuild(true);
  weigh();
  as_listed();
  swap_positions();
}

int Neighbors::rebuild(bool restoring) {
  const int removed = sort_particles(restoring);
  columns_.index(entries_, halo_.rebuild(kernel_.support, skin, columns_));
  refresh_coordinates();
  build_lists();
  listed_revision_ = particles_.revision();
  return removed;
}

void Neighbors::weigh() {
  for_each_batch(batches_.size(), [&](int i) {
    PairWeighing weighing{*this, softening_, batches_[i]};
    weigh_pairs(weighing);
  });
}

void Neighbors::unscale_weights() {
  edit_weights([&](Batch& batch) {
    PairWeighing weighing{*this, softening_, batch};
    reweigh_scaled(weighing);
  });
}

int Neighbors::sort_particles(bool restoring) {
  halo_.fold_into_domain();
  share_among_ranks(particles_, !restoring);
  const int count = particles_.owned_count();
  const int liquid_count = particles_.liquid_count();
  const auto is_removed = [&](int a) { return a < liquid_count && halo_.has_left(particles_.position[a]); };
  const auto bounds_of = [&](int begin, int end) {
    Bounds bounds;
    for (int a = begin; a < end; ++a) {
      if (!is_removed(a)) bounds.extend(particles_.position[a]);
    }
    return bounds;
  };
  Bounds bounds =
      reduce_chunks(count, Bounds(), bounds_of, [](const Bounds& a, const Bounds& b) { return a.merged(b); });
  bounds = ranks::combine(bounds, [](Bounds& all, const Bounds& next) { all.extend(next); });
  if (!bounds.isEmpty()) {
    // Ghosts lie up to a reach beyond the domain, which may start below the lowest particle.
    const Domain& domain = halo_.domain();
    for (int axis = 0; axis < 3; ++axis) {
      if (!domain.periodic[axis] && !domain.mirror[axis]) continue;
      bounds.min()[axis] = domain.min[axis] - kernel_.support - skin;
      if (domain.periodic[axis]) bounds.max()[axis] = domain.max[axis];
    }
    if (domain.is_axisymmetric()) bounds.min().head<2>().setConstant(-kernel_.support - skin);
  }
  columns_.cover(bounds);

  entries_.resize(count);
  parallel_for(count, [&](int a) {
    const Group group = a < liquid_count ? Group::liquid : Group::solid;
    entries_[a] = {is_removed(a) ? removed_key : columns_.key(group, particles_.position[a]), a};
  });
  sort_entries(entries_, scratch_);
  while (!entries_.empty() && entries_.back().key == removed_key) entries_.pop_back();
  const int kept = static_cast<int>(entries_.size());
  sources_.resize(kept);
  parallel_for(kept, [&](int a) { sources_[a] = entries_[a].index; });
  particles_.rearrange(sources_, liquid_count - (count - kept));
  if (!restoring) parallel_for(kept, [&](int a) { listed_position_.set(a, particles_.position[a]); });
  return ranks::sum(count - kept);
}

void Neighbors::refresh_coordinates() {
  halo_.refresh_positions();
  coordinates_.resize(particles_.total_count());
  parallel_for(particles_.total_count(), [&](int a) {
    for (int axis = 0; axis < 3; ++axis) {
      const auto exact = static_cast<std::int64_t>(particles_.position.component(axis)[a] / coordinate_unit);
      coordinates_.component(axis)[a] = static_cast<std::int32_t>(exact);
    }
  });
}

void Neighbors::build_lists() {
  const int liquid_count = particles_.liquid_count();
  liquid_batches_ = batches_for(liquid_count);
  batches_.resize(liquid_batches_ + batches_for(particles_.owned_count() - liquid_count));
  for_each_batch(batches_.size(), [&](int i) {
    const int solid_batch = i - static_cast<int>(liquid_batches_);
    const int begin = solid_batch < 0 ? i * batch_size : liquid_count + solid_batch * batch_size;
    cut_blocks(begin, std::min(begin + batch_size, solid_batch < 0 ? liquid_count : particles_.owned_count()),
               batches_[i]);
    CandidateSearch search{*this, columns_, kernel_.support + skin, batches_[i]};
    find_candidates(search);
  });
}

void Neighbors::cut_blocks(int begin, int end, Batch& batch) const {
  size_blocks(batch);
  batch.blocks.clear();
  Bounds box;
  for (int a = begin; a < end; ++a) {
    box.extend(particles_.position[a]);
    if (a == begin || batch.blocks.back().count == batch.block_size ||
        box.sizes().maxCoeff() > widest_block * batch.block_size) {
      batch.blocks.push_back({a, 0, {}, {}});
      box = Bounds(particles_.position[a]);
    }
    ++batch.blocks.back().count;
  }
}

}  // namespace isph
