#include "isph/space/columns.hpp"

#include <fmt/format.h>
#include <omp.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "isph/core/errors.hpp"
#include "isph/core/parallel.hpp"

namespace isph {
namespace {

constexpr double column_width = 2;
constexpr double levels_per_spacing = 8;
// A key is: group (2 bits), x (19), y (19), level (24). Each holds Columns::max_extent and some margin.
constexpr int level_bits = 24;
constexpr int axis_bits = 19;
constexpr std::int64_t last_level = (1 << level_bits) - 1;
constexpr std::int64_t last_cell = (1 << axis_bits) - 1;

std::int64_t cell_of(double offset) {
  return std::clamp(static_cast<std::int64_t>(offset / column_width), std::int64_t{0}, last_cell);
}
std::int64_t level_of(double offset) {
  return std::clamp(static_cast<std::int64_t>(offset * levels_per_spacing), std::int64_t{0}, last_level);
}
/// Rows of odd x run backwards; this is its own inverse.
std::int64_t place_in_row(std::int64_t x, std::int64_t y) { return x % 2 == 0 ? y : last_cell - y; }
/// Columns of odd place run downwards.
std::int64_t place_in_column(std::int64_t place, std::int64_t level) {
  return place % 2 == 0 ? level : last_level - level;
}
std::uint64_t column_key(Group group, std::int64_t x, std::int64_t place) {
  return (static_cast<std::uint64_t>(group) << axis_bits | x) << axis_bits | place;
}
double gap(std::int64_t cell, double low, double high) {
  const double start = static_cast<double>(cell) * column_width;
  return std::max({0.0, start - high, low - start - column_width});
}
/// The first of a sorted run of one or more that is not under `level`. Unlike std::lower_bound it does not
/// branch on the outcomes, which are close to random.
int first_from(const std::vector<std::uint32_t>& levels, int begin, int end, std::int64_t level) {
  for (int count = end - begin; count > 1; count -= count / 2)
    begin += static_cast<int>(levels[begin + count / 2 - 1] < level) * (count / 2);
  return begin + static_cast<int>(levels[begin] < level);
}

}  // namespace

void sort_entries(std::vector<SortEntry>& entries, std::vector<SortEntry>& scratch) {
  // A sample sort. No two entries are equal, so the number of buckets cannot change the result.
  const int count = static_cast<int>(entries.size());
  const int buckets = std::clamp(count / chunk_size, 1, 4 * omp_get_max_threads());
  if (buckets == 1 || omp_get_max_threads() == 1) {
    std::sort(entries.begin(), entries.end());
    return;
  }
  const auto slice = [&](int i) { return static_cast<int>(std::int64_t{count} * i / buckets); };
  std::vector<SortEntry> splitters;
  std::vector<int> places(static_cast<std::size_t>(buckets) * buckets);  // by slice, then bucket
  for (int i = 1; i < buckets; ++i) splitters.push_back(entries[slice(i)]);
  std::sort(splitters.begin(), splitters.end());
  const auto place_of = [&](int from, const SortEntry& entry) -> int& {
    return places[from * buckets +
                  (std::upper_bound(splitters.begin(), splitters.end(), entry) - splitters.begin())];
  };
  scratch.resize(count);
#pragma omp parallel
  {
#pragma omp for
    for (int from = 0; from < buckets; ++from) {
      for (int i = slice(from); i < slice(from + 1); ++i) ++place_of(from, entries[i]);
    }
#pragma omp single
    for (int bucket = 0, next = 0; bucket < buckets; ++bucket) {
      for (int from = 0; from < buckets; ++from) next += std::exchange(places[from * buckets + bucket], next);
    }
#pragma omp for
    for (int from = 0; from < buckets; ++from) {
      for (int i = slice(from); i < slice(from + 1); ++i) scratch[place_of(from, entries[i])++] = entries[i];
    }
#pragma omp for schedule(dynamic)
    for (int bucket = 0; bucket < buckets; ++bucket) {
      const int end_of_bucket = (buckets - 1) * buckets + bucket;
      std::sort(scratch.begin() + (bucket == 0 ? 0 : places[end_of_bucket - 1]),
                scratch.begin() + places[end_of_bucket]);
    }
  }
  entries.swap(scratch);
}

void Columns::cover(const Bounds& bounds) {
  if (bounds.isEmpty()) return;
  if (bounds.sizes().maxCoeff() > max_extent) {
    throw SolverError(fmt::format(
        "the liquid has spread over more than {:.0f} spacings; give a domain, so that strays are removed",
        max_extent));
  }
  origin_ = (bounds.min() / column_width).array().floor() * column_width;
}

std::uint64_t Columns::key(Group group, const Vec3& point) const {
  const Vec3 offset = point - origin_;
  const std::int64_t x = cell_of(offset.x());
  const std::int64_t place = place_in_row(x, cell_of(offset.y()));
  return column_key(group, x, place) << level_bits | place_in_column(place, level_of(offset.z()));
}

void Columns::index(std::span<const SortEntry> owned, std::span<const SortEntry> ghosts) {
  const int owned_count = static_cast<int>(owned.size());
  const int count = owned_count + static_cast<int>(ghosts.size());
  const auto key_of = [&](int i) { return i < owned_count ? owned[i].key : ghosts[i - owned_count].key; };
  levels_.resize(count);
  parallel_for(count, [&](int i) { levels_[i] = key_of(i) & last_level; });
  columns_.clear();
  for (int begin = 0; begin < count;) {
    const std::uint64_t column = key_of(begin) >> level_bits;
    columns_.push_back({column, begin});
    // Galloping keeps this serial loop's cost to a few probes for each column.
    for (int stride = 1; stride > 0;) {
      const bool inside = begin + stride < count && key_of(begin + stride) >> level_bits == column;
      if (inside) begin += stride;
      stride = inside ? 2 * stride : stride / 2;
    }
    ++begin;
  }
  columns_.push_back({~std::uint64_t{0}, count});
}

void Columns::find(Group group, const Bounds& box, double reach, std::vector<Range>& ranges) const {
  const Vec3 low = box.min() - origin_;
  const Vec3 high = box.max() - origin_;
  for (std::int64_t x = cell_of(low.x() - reach); x <= cell_of(high.x() + reach); ++x) {
    const std::int64_t one_end = place_in_row(x, cell_of(low.y() - reach));
    const std::int64_t other_end = place_in_row(x, cell_of(high.y() + reach));
    const std::uint64_t last_key = column_key(group, x, std::max(one_end, other_end));
    auto column =
        std::lower_bound(columns_.begin(), columns_.end(), column_key(group, x, std::min(one_end, other_end)),
                         [](const Column& a, std::uint64_t key) { return a.key < key; });
    for (; column->key <= last_key; ++column) {
      const auto place = static_cast<std::int64_t>(column->key) & last_cell;
      const double gap_x = gap(x, low.x(), high.x());
      const double gap_y = gap(place_in_row(x, place), low.y(), high.y());
      const double left = reach * reach - gap_x * gap_x - gap_y * gap_y;
      if (left <= 0) continue;
      const std::int64_t bottom = place_in_column(place, level_of(low.z() - std::sqrt(left)));
      const std::int64_t top = place_in_column(place, level_of(high.z() + std::sqrt(left)));
      const int begin = first_from(levels_, column->begin, (column + 1)->begin, std::min(bottom, top));
      const int end = first_from(levels_, column->begin, (column + 1)->begin, std::max(bottom, top) + 1);
      if (begin < end) ranges.push_back({begin, end});
    }
  }
}

}  // namespace isph
