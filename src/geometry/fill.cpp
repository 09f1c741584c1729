#include "isph/geometry/fill.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geometry/filled_blocks.hpp"
#include "geometry/section_fill.hpp"
#include "isph/core/errors.hpp"

namespace isph {
namespace {

LatticeCell size_of(const LatticeBlock& block) {
  return {block.end[0] - block.first[0], block.end[1] - block.first[1], block.end[2] - block.first[2]};
}

}  // namespace

Vec3 lattice_origin(const Domain& domain) {
  Vec3 origin = Vec3::Zero();
  for (int axis = 0; axis < 3; ++axis) {
    if (domain.periodic[axis] || domain.mirror[axis]) origin[axis] = domain.min[axis];
  }
  return origin;
}

double estimate_particle_count(const FillPlan& plan) {
  if (plan.domain.is_section()) return estimate_particle_count(slab_plan(plan));
  double count = 0;
  std::vector<ShapePtr> taken = plan.walls;
  for (int fill = 0; fill < std::ssize(plan.fills); ++fill) {
    const FillPlan::Region& region = plan.fills[fill];
    const LatticeRegion cells(plan, fill, taken, std::nullopt);
    count += region.volume ? particles_in(*region.volume, plan.spacing) : cells.estimate_count();
    if (!region.volume) taken.push_back(region.shape);
  }
  return count;
}

std::int64_t count_lattice(const FillPlan& plan) {
  if (plan.domain.is_section()) return count_lattice(slab_plan(plan));
  double count = 0;
  FilledBlocks(plan).for_each([&](const LatticeBlock& block, int /*fill*/) { count += block.count(); });
  return static_cast<std::int64_t>(count);
}

std::vector<Site> fill_lattice(const FillPlan& plan, int part, int parts) {
  if (plan.fills.empty()) return {};
  if (plan.domain.is_section()) return fill_section(plan);
  FilledBlocks blocks(plan);
  LatticeBlock box{LatticeBlock::everything().end, LatticeBlock::everything().first};
  double count = 0;
  blocks.for_each([&](const LatticeBlock& block, int /*fill*/) {
    count += block.count();
    for (int axis = 0; axis < 3; ++axis) {
      box.first[axis] = std::min(box.first[axis], block.first[axis]);
      box.end[axis] = std::max(box.end[axis], block.end[axis]);
    }
  });
  const LatticeCell span = size_of(box);
  if (box.count() > 0x1p62) {
    throw InputError(fmt::format("the fills are spread over {} x {} x {} spacings, too many to number",
                                 span[0], span[1], span[2]));
  }

  const auto total = static_cast<std::int64_t>(count);
  const auto start_of = [&](int share) { return total / parts * share + total % parts * share / parts; };
  const std::int64_t begin = start_of(part);
  const std::int64_t end = start_of(part + 1);
  const Vec3 origin = lattice_origin(plan.domain);
  std::vector<Site> sites;
  sites.reserve(end - begin);
  std::int64_t passed = 0;
  blocks.for_each([&](const LatticeBlock& block, int fill) {
    const LatticeCell size = size_of(block);
    const std::int64_t cells = size[0] * size[1] * size[2];
    for (std::int64_t i = std::max<std::int64_t>(0, begin - passed); i < std::min(cells, end - passed); ++i) {
      const LatticeCell cell{block.first[0] + i % size[0], block.first[1] + i / size[0] % size[1],
                             block.first[2] + i / size[0] / size[1]};
      const std::int64_t row = cell[1] - box.first[1] + span[1] * (cell[2] - box.first[2]);
      sites.push_back(
          {cell_center(cell, origin, plan.spacing), cell[0] - box.first[0] + span[0] * row, fill});
    }
    passed += cells;
  });
  std::ranges::sort(sites, {}, &Site::id);
  return sites;
}

}  // namespace isph
