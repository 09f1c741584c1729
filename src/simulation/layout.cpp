#include "isph/simulation/layout.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "isph/core/errors.hpp"
#include "isph/core/ranks.hpp"
#include "isph/linear/krylov.hpp"
#include "isph/schemes/scheme.hpp"
#include "simulation/earlier_runs.hpp"
#include "simulation/warnings.hpp"
#include "simulation/wording.hpp"

namespace isph {
namespace {

/// Beside the scheme's own: the sites, the last good state, measuring, and a snapshot being written.
constexpr double bookkeeping_bytes = 450;

/// The least memory limit of this process's control group and those above it, in either version of them.
double control_group_limit() {
  double limit = std::numeric_limits<double>::infinity();
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    const std::filesystem::path root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    const std::filesystem::path own = line.substr(line.find(':', line.find(':') + 1) + 1);
    for (std::filesystem::path group = own.relative_path();; group = group.parent_path()) {
      double bytes = 0;
      if (std::ifstream(root / group / (unified ? "memory.max" : "memory.limit_in_bytes")) >> bytes) {
        limit = std::min(limit, bytes);
      }
      if (group.empty()) break;
    }
  }
  return limit;
}

}  // namespace

double usable_memory() {
  const double machine =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  double bytes = std::min(machine, control_group_limit()) / ranks::count_on_node();
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  return bytes;
}

double initial_speed(const Case& setup, const std::vector<Site>& sites) {
  double speed = 0;
  ranks::together([&] {
    for (const Site& site : sites)
      speed = std::max(speed, setup.fills[site.fill].velocity(site.position).norm());
  });
  return ranks::max(speed);
}

double estimate_memory(const Case& setup, double particles) {
  return particles * (estimate_bytes_per_particle(setup.scheme, make_model(setup)) + bookkeeping_bytes);
}

void require_memory(const Case& setup, double particles) {
  // The viscous solve has three unknowns for each particle.
  if (ranks::several() && 3 * particles > most_shared_unknowns() && particles <= most_runnable_particles) {
    throw InputError(
        fmt::format("the case is too large: it has about {:.3g} particles, and this PETSc can number the "
                    "velocities of {:.3g}. "
                    "Raise the spacing, or use a PETSc built with 64-bit indices",
                    particles, most_shared_unknowns() / 3));
  }
  const double share = particles / ranks::count();
  const double needed = estimate_memory(setup, share);
  const double usable = ranks::min(usable_memory());
  const double excess = std::max(needed / usable, share / most_particles);
  if (excess <= 1) return;
  throw InputError(fmt::format(
      "the case is too large: about {:.3g} particles need {} of memory{}, and {} may use {} and "
      "number {:.0e} particles. Raise the spacing from {} to {} or more{}",
      particles, in_bytes(needed),
      ranks::several() ? fmt::format(" on each of {} ranks", ranks::count()) : "",
      ranks::several() ? "each" : "this process", in_bytes(usable), most_particles,
      with_prefix(setup.spacing, "m"), with_prefix(1.05 * setup.spacing * std::cbrt(excess), "m", 2),
      ranks::built_with_mpi() ? ", or spread it over more nodes" : ""));
}

Preview preview_layout(const Case& setup) {
  // Above this the particles are estimated and not laid, so that a preview stays quick and small.
  constexpr double most_laid_particles = 5e6;
  const FillPlan plan = fill_plan(setup);
  const std::vector<EarlierLiquid> earlier_runs = open_earlier_runs(setup);
  Preview preview;
  with_case_notes(setup, [&] {
    preview.particles = estimate_particle_count(plan);
    if (preview.particles > most_runnable_particles) {
      throw InputError(
          fmt::format("the case is too large for any machine: a spacing of {} makes about {:.3g} particles, "
                      "which need {} of "
                      "memory. Check the spacing, the sizes of the fills, and their units",
                      with_prefix(setup.spacing, "m"), preview.particles,
                      in_bytes(estimate_memory(setup, preview.particles))));
    }
    preview.is_laid = preview.particles <= most_laid_particles;
    if (!preview.is_laid) return;
    preview.sites = lay_share(plan, earlier_runs);
    preview.particles = static_cast<double>(ranks::sum(preview.sites.size()));
  });
  preview.particles += static_cast<double>(count_of(earlier_runs));
  return preview;
}

std::vector<Site> lay_out(const Case& setup) {
  const FillPlan plan = fill_plan(setup);
  const std::vector<EarlierLiquid> earlier_runs = open_earlier_runs(setup);
  std::vector<Site> sites;
  with_case_notes(setup, [&] {
    require_memory(setup, estimate_particle_count(plan) + static_cast<double>(count_of(earlier_runs)));
    sites = lay_share(plan, earlier_runs);
  });
  return sites;
}

}  // namespace isph
