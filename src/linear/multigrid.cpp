#include "isph/linear/multigrid.hpp"

#include <algorithm>
#include <limits>

#include "isph/core/parallel.hpp"
#include "isph/space/listed_position.hpp"
#include "linear/shared_cells.hpp"

namespace isph {
namespace {

/// Of the finest cells, in spacings. Jacobi handles shorter waves, and narrower cells cost more.
constexpr int finest_width = 4;
/// Damps the shortest waves of a seven-point Laplacian best.
constexpr float relaxation = 6.0F / 7;
/// A particle's anchor ties it to a surface half a spacing away, and a cell's to one half its width away.
constexpr float finest_anchor_share = 0.3F;
constexpr float coarser_anchor_share = 0.5F;
/// Keeps the coarsest cells of a closed body from being singular; as a share of a full face's coupling.
constexpr float least_anchor = 1e-2F;
/// Holds Columns::max_extent over the finest width, with room for a neighbour on both sides.
constexpr int index_bits = 20;
/// From the level on which a compact body has this few cells for each rank, all ranks compute all cells: one
/// sum then replaces the messages of that level and of all coarser ones.
constexpr double least_cells_per_rank = 16;

std::uint64_t key_of_cell(const Eigen::Vector3i& index) {
  const Eigen::Array<std::uint64_t, 3, 1> bits = (index.array() + 1).cast<std::uint64_t>();
  return (bits.x() << index_bits | bits.y()) << index_bits | bits.z();
}

Eigen::Vector3i cell_of_key(std::uint64_t key) {
  const auto part = [&](int axis) {
    return static_cast<int>(key >> (2 - axis) * index_bits & ((1 << index_bits) - 1)) - 1;
  };
  return {part(0), part(1), part(2)};
}

}  // namespace

template <class IndexOf>
void Multigrid::group(Level& level, int member_count, const IndexOf& index_of, Sharing sharing) {
  level.members.resize(member_count);
  parallel_for(member_count, [&](int i) { level.members[i] = {key_of_cell(index_of(i)), i}; });
  sort_entries(level.members, scratch_);
  level.keys.clear();
  for (const SortEntry& member : level.members) {
    if (level.keys.empty() || level.keys.back() != member.key) level.keys.push_back(member.key);
  }
  level.shared.reset();
  if (sharing != Sharing::none) {
    const auto index_at = [&](int cell) -> Vec3 { return cell_of_key(level.keys[cell]).cast<double>(); };
    level.shared = std::make_shared<SharedCells>(level.keys, index_at, sharing == Sharing::everywhere);
  }
  level.first_member.assign(1, 0);
  for (const std::uint64_t key : level.keys) {
    int end = level.first_member.back();
    while (end < member_count && level.members[end].key == key) ++end;
    level.first_member.push_back(end);
  }
  level.cells.resize(level.keys.size());
  level.cell_of_member.resize(member_count);
  for (auto* values :
       {&level.anchor, &level.inverse_diagonal, &level.source, &level.solution, &level.residual}) {
    values->resize(level.size());
  }
  parallel_for(level.size(), [&](int cell) {
    level.cells[cell].index = cell_of_key(level.keys[cell]);
    for (int i = level.first_member[cell]; i < level.first_member[cell + 1]; ++i) {
      level.cell_of_member[level.members[i].index] = cell;
    }
  });
}

void Multigrid::Level::connect(double width) {
  parallel_for(size(), [&](int i) {
    Cell& cell = cells[i];
    for (int face = 0; face < 6; ++face) {
      const std::uint64_t key =
          key_of_cell(cell.index + (face % 2 * 2 - 1) * Eigen::Vector3i::Unit(face / 2));
      const auto found = std::lower_bound(keys.begin(), keys.end(), key);
      const bool exists = found != keys.end() && *found == key;
      cell.neighbors[face] = exists ? static_cast<int>(found - keys.begin()) : i;
      const float open_share = (cell.fill + cells[cell.neighbors[face]].fill) / 2;
      cell.couplings[face] = exists ? static_cast<float>(width) * open_share : 0;
    }
  });
}

void Multigrid::regroup(const Particles& particles) {
  const int count = particles.liquid_count();
  const VectorField<double>& position = listed_positions(particles);
  const auto lowest_of = [&](int begin, int end) {
    Vec3 lowest = position[begin];
    for (int a = begin; a < end; ++a) lowest = lowest.cwiseMin(position[a]);
    return lowest;
  };
  Vec3 origin = reduce_chunks(count, Vec3(Vec3::Constant(std::numeric_limits<double>::max())), lowest_of,
                              [](const Vec3& a, const Vec3& b) -> Vec3 { return a.cwiseMin(b); });
  ranks::min_each(std::span(origin.data(), 3));
  const double total = ranks::sum<double>(count);
  // A level is of use while it is no wider than a compact body of all the liquid, however far strays have
  // flown.
  level_count_ = 1;
  const int dimensions = weights_ != nullptr ? 2 : 3;
  while (std::pow(finest_width << level_count_, dimensions) < total) ++level_count_;
  if (std::ssize(levels_) < level_count_) levels_.resize(level_count_);

  Sharing sharing = ranks::several() ? Sharing::with_neighbors : Sharing::none;
  for (int depth = 0; depth < level_count_; ++depth) {
    Level& level = levels_[depth];
    if (sharing == Sharing::everywhere) sharing = Sharing::none;
    const bool is_small = total / std::pow(finest_width << depth, 3) <= least_cells_per_rank * ranks::count();
    if (sharing == Sharing::with_neighbors && is_small) sharing = Sharing::everywhere;
    std::vector<float>& fills = level.source;  // free until a cycle runs
    if (depth == 0) {
      const auto index_of = [&](int a) -> Eigen::Vector3i {
        return ((position[a] - origin) / finest_width).cast<int>();
      };
      group(level, count, index_of, sharing);
      parallel_for(level.size(), [&](int cell) {
        const float volume =
            weights_ != nullptr ? level.gather(cell, weights_->data())
                                : static_cast<float>(level.first_member[cell + 1] - level.first_member[cell]);
        fills[cell] = volume / (finest_width * finest_width * finest_width);
      });
      if (level.shared) level.shared->add_up(fills);
    } else {
      Level& finer = levels_[depth - 1];
      group(
          level, finer.size(), [&](int cell) -> Eigen::Vector3i { return finer.cells[cell].index / 2; },
          sharing);
      finer.keep_own(finer.source);
      level.gather_all(fills, finer.source.data(), 1.0F / 8);
    }
    parallel_for(level.size(), [&](int cell) { level.cells[cell].fill = fills[cell]; });
    level.connect(finest_width << depth);
  }
}

float Multigrid::Level::gather(int cell, const float* values) const {
  float sum = 0;
  for (int i = first_member[cell]; i < first_member[cell + 1]; ++i) sum += values[members[i].index];
  return sum;
}

void Multigrid::Level::gather_all(std::vector<float>& sums, const float* values, float share) const {
  parallel_for(size(), [&](int cell) { sums[cell] = share * gather(cell, values); });
  if (shared) shared->add_up(sums);
}

void Multigrid::Level::keep_own(std::vector<float>& values) const {
  if (shared) shared->keep_own(values);
}

void Multigrid::Level::refresh(std::vector<float>& values) const {
  if (!shared || shared->everywhere()) return;
  shared->keep_own(values);
  shared->add_up(values);
}

const float* Multigrid::weighted(const Scalars& values) {
  if (weights_ == nullptr) return values.data();
  const int count = static_cast<int>(levels_[0].members.size());
  weighted_.resize(count);
  parallel_for(count, [&](int a) { weighted_[a] = (*weights_)[a] * values[a]; });
  return weighted_.data();
}

void Multigrid::update(const Particles& particles, const Scalars& anchor) {
  weights_ = particles.volume.field();
  if (revision_ != particles.revision()) regroup(particles);
  revision_ = particles.revision();
  for (int depth = 0; depth < level_count_; ++depth) {
    Level& level = levels_[depth];
    if (depth == 0) {
      level.gather_all(level.anchor, weighted(anchor), finest_anchor_share);
    } else {
      Level& finer = levels_[depth - 1];
      finer.residual = finer.anchor;
      finer.keep_own(finer.residual);
      level.gather_all(level.anchor, finer.residual.data(), coarser_anchor_share);
    }
    parallel_for(level.size(), [&](int cell) {
      float diagonal = level.anchor[cell] +
                       least_anchor * static_cast<float>(weights_ != nullptr ? 1 : finest_width << depth);
      for (const float coupling : level.cells[cell].couplings) diagonal += coupling;
      level.inverse_diagonal[cell] = relaxation / diagonal;
    });
    level.refresh(level.inverse_diagonal);
  }
}

void Multigrid::Level::find_residual() {
  parallel_for(size(), [&](int i) {
    float sum = source[i] - anchor[i] * solution[i];
    for (int face = 0; face < 6; ++face) {
      sum -= cells[i].couplings[face] * (solution[i] - solution[cells[i].neighbors[face]]);
    }
    residual[i] = sum;
  });
}

void Multigrid::Level::relax() {
  find_residual();
  parallel_for(size(), [&](int i) { solution[i] += inverse_diagonal[i] * residual[i]; });
}

void Multigrid::cycle(int depth) {
  Level& level = levels_[depth];
  parallel_for(level.size(), [&](int i) { level.solution[i] = level.inverse_diagonal[i] * level.source[i]; });
  level.relax();
  level.refresh(level.solution);
  if (depth + 1 < level_count_) {
    Level& coarser = levels_[depth + 1];
    level.find_residual();
    level.keep_own(level.residual);
    coarser.gather_all(coarser.source, level.residual.data());
    cycle(depth + 1);
    parallel_for(level.size(),
                 [&](int i) { level.solution[i] += coarser.solution[coarser.cell_of_member[i]]; });
  }
  level.relax();
  level.refresh(level.solution);
  level.relax();  // right in the cells that have members here, and no others are read
}

double Multigrid::add_correction(const Scalars& residual, Scalars& correction) {
  Level& finest = levels_[0];
  // Few cells hold many particles, so these are shared out one by one and not in chunks.
  const int cells = finest.size();
  const float* sources = weighted(residual);
  for_each_batch(cells, [&](int cell) { finest.source[cell] = finest.gather(cell, sources); });
  if (finest.shared) finest.shared->add_up(finest.source);
  cycle(0);
  parallel_for(static_cast<int>(finest.members.size()),
               [&](int a) { correction[a] += finest.solution[finest.cell_of_member[a]]; });
  return parallel_sum(cells, 0.0, [&](int cell) { return finest.source[cell] * finest.solution[cell]; });
}

}  // namespace isph
