#include "isph/advice/preflight.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "advice/earlier_run_advice.hpp"
#include "isph/advice/wording.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/machine.hpp"
#include "isph/core/ranks.hpp"
#include "isph/core/spelling.hpp"
#include "isph/linear/krylov.hpp"
#include "isph/schemes/scheme.hpp"
#include "simulation/earlier_runs.hpp"
#include "simulation/readings.hpp"

namespace isph {
namespace {

/// Beside the scheme's own: the sites, the last good state, measuring, and a snapshot being written.
constexpr double bookkeeping_bytes = 450;

/// Runs `lay`, and adds the case's own warnings to any InputError: they often name its cause.
void with_case_notes(const Case& setup, const std::function<void()>& lay) {
  try {
    lay();
  } catch (const InputError& error) {
    std::string message = error.what();
    for (const std::string& warning : setup.warnings) message += "\nnote: " + warning;
    throw InputError(message);
  }
}

}  // namespace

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

void require_known_stop_names(const Case& setup) {
  if (!setup.time.stop_when) return;
  const std::vector<std::string> known = names_of_measurements(setup);
  std::vector<std::string> errors;
  for (const std::string& name : setup.time.stop_when->names) {
    if (std::ranges::find(known, name) != known.end()) continue;
    errors.push_back(fmt::format("{}: this case has no measurement named '{}'; did you mean '{}'?",
                                 setup.time.stop_when->where, name, nearest_word(name, known).value_or("")));
  }
  if (errors.empty()) return;
  throw InputError(fmt::format("{}\nIt has {}", fmt::join(errors, "\n"), fmt::join(known, ", ")));
}

Preview preview_layout(const Case& setup) {
  // Above this the particles are estimated and not laid, so that a preview stays quick and small.
  constexpr double most_laid_particles = 5e6;
  require_known_stop_names(setup);
  require_usable_earlier_runs(setup);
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
  require_known_stop_names(setup);
  require_usable_earlier_runs(setup);
  const FillPlan plan = fill_plan(setup);
  const std::vector<EarlierLiquid> earlier_runs = open_earlier_runs(setup);
  std::vector<Site> sites;
  with_case_notes(setup, [&] {
    require_memory(setup, estimate_particle_count(plan) + static_cast<double>(count_of(earlier_runs)));
    sites = lay_sites(setup);
  });
  return sites;
}

}  // namespace isph
