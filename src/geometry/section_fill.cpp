#include "geometry/section_fill.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/filled_blocks.hpp"
#include "isph/core/section.hpp"

namespace isph {
namespace {

/// A shape's volume is summed on a lattice that is so many times as fine: to 0.02% from 20 spacings in
/// radius.
constexpr int volume_refinement = 16;

FillPlan in_slab(FillPlan plan, double spacing) {
  plan.domain = slab_round_section(plan.domain, spacing);
  plan.spacing = spacing;
  return plan;
}

/// Of each fill, in cubes of the plan's spacing, as the cells of a slab give them.
std::vector<double> volumes_in(const FillPlan& slab, const FillPlan& plan) {
  std::vector<double> volumes(slab.fills.size());
  const double width = slab.spacing / plan.spacing;
  FilledBlocks(slab).for_each([&](const LatticeBlock& block, int fill) {
    const Vec3 middle(width * static_cast<double>(block.first[0] + block.end[0]) / 2, 0, 0);
    volumes[fill] += block.count() * width * width * ring_length(plan.domain, middle);
  });
  return volumes;
}

/// The volume of the cells whose rings hold a fill's volume. It starts from those of the shape as it is.
double volume_of_cells_for(const FillPlan& plan, const FillPlan::Region& fill, double volume) {
  constexpr int rounds = 6;
  // Where a count is only estimated, it need not be refined.
  constexpr double most_cells = 1e7;
  const double cell = std::pow(plan.spacing, 3);
  FillPlan slab = in_slab(plan, plan.spacing);
  slab.fills = {{fill.name, fill.shape}};
  double cells = std::max(estimate_particle_count(slab), 1.0);
  for (int round = 0; round < rounds && cells < most_cells; ++round) {
    slab.fills[0].volume = cells * cell;
    // The section of a ball goes as this power of its volume, and that of a column as the first.
    cells = std::max(std::round(cells * std::pow(volume / cell / volumes_in(slab, plan)[0], 2.0 / 3)), 1.0);
  }
  return cells * cell;
}

}  // namespace

FillPlan slab_plan(const FillPlan& plan) {
  FillPlan slab = in_slab(plan, plan.spacing);
  for (FillPlan::Region& fill : slab.fills) {
    if (fill.volume && plan.domain.is_axisymmetric())
      fill.volume = volume_of_cells_for(plan, fill, *fill.volume);
  }
  return slab;
}

std::vector<Site> fill_section(const FillPlan& plan) {
  std::vector<Site> sites = fill_lattice(slab_plan(plan));
  std::vector<double> laid(plan.fills.size());
  for (Site& site : sites) {
    site.position.y() = 0;
    site.volume = ring_length(plan.domain, site.position / plan.spacing);
    laid[site.fill] += site.volume;
  }
  FillPlan fine = in_slab(plan, plan.spacing / volume_refinement);
  for (FillPlan::Region& fill : fine.fills) fill.volume.reset();
  const bool any_volume =
      std::ranges::any_of(plan.fills, [](const auto& fill) { return fill.volume.has_value(); });
  std::vector<double> exact = any_volume ? laid : volumes_in(fine, plan);
  for (std::size_t fill = 0; fill < exact.size(); ++fill) {
    const std::optional<double>& volume = plan.fills[fill].volume;
    // A fill that is further from its volume has lost a part to an earlier one.
    const double slack = 0.05 * laid[fill] + 1;
    if (volume && std::abs(*volume / std::pow(plan.spacing, 3) - laid[fill]) < slack)
      exact[fill] = *volume / std::pow(plan.spacing, 3);
  }
  for (Site& site : sites) {
    if (exact[site.fill] > 0) site.volume *= exact[site.fill] / laid[site.fill];
  }
  return sites;
}

}  // namespace isph
