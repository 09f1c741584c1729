#include "isph/simulation/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "advice/describe_inputs.hpp"
#include "advice/warnings.hpp"
#include "case/section_symmetry.hpp"
#include "isph/advice/preflight.hpp"
#include "isph/advice/wording.hpp"
#include "isph/core/ranks.hpp"
#include "isph/measure/cap.hpp"
#include "isph/schemes/scheme.hpp"
#include "simulation/earlier_runs.hpp"

namespace isph {
namespace {

/// `volume` is that of the whole, and `speed` the greatest that the case gives.
std::string describe_numbers(const Case& setup, double volume, double speed) {
  const Case::Liquid& liquid = setup.liquid;
  if (volume == 0) return {};
  const bool is_planar = setup.domain.is_planar();
  const double radius =
      is_planar ? std::sqrt(volume / setup.spacing / pi) : spherical_cap(volume, pi).sphere_radius;
  std::string text =
      check_row("radius", fmt::format("{:.4g} m or {:.3g} spacings, for a {} of the whole liquid's volume",
                                      radius, radius / setup.spacing, is_planar ? "cylinder" : "ball"));
  const auto add_of_speed = [&](std::string_view label, double number) {
    text += check_row(label, fmt::format("{:.4g} on that radius, at {:.4g} m/s", number, speed));
  };
  if (liquid.surface_tension > 0) {
    const double ohnesorge = liquid.viscosity / std::sqrt(liquid.density * liquid.surface_tension * radius);
    const double bond = liquid.density * strongest_gravity(setup) * radius * radius / liquid.surface_tension;
    text += check_row("Ohnesorge number", fmt::format("{:.4g}", ohnesorge)) +
            check_row("Bond number", fmt::format("{:.4g}", bond));
    add_of_speed("Weber number", liquid.density * speed * speed * radius / liquid.surface_tension);
  }
  if (liquid.viscosity > 0)
    add_of_speed("Reynolds number", liquid.density * speed * radius / liquid.viscosity);
  return text;
}

/// What each fill would hold by itself, and what of that walls and other fills take.
std::string describe_losses(const Case& setup, const Preview& preview,
                            const std::vector<EarlierLiquid>& earlier_runs) {
  // A fill that is mostly inside a wall may be far larger than what is laid.
  constexpr double most_counted = 2e7;
  bool is_exact = preview.is_laid;
  const auto count = [&](const FillPlan& plan) {
    const double estimate = estimate_particle_count(plan);
    is_exact = is_exact && estimate <= most_counted;
    return is_exact ? static_cast<double>(count_lattice(plan)) : estimate;
  };
  const FillPlan all = fill_plan(setup);
  double in_walls = 0;
  double outside_walls = 0;
  for (const FillPlan::Region& fill : all.fills) {
    FillPlan alone = all;
    alone.fills = {fill};
    const double own = count(alone);
    outside_walls += own;
    alone.walls.clear();
    if (!fill.volume && !all.walls.empty()) in_walls += count(alone) - own;
  }
  const auto row = [&](double lost, std::string_view cause) {
    if (lost < 0.5) return std::string();
    return check_row("left out", is_exact ? fmt::format("{:.0f} particles {}", lost, cause)
                                          : fmt::format("about {:.3g} particles {}", lost, cause));
  };
  const auto earlier = static_cast<double>(count_of(earlier_runs));
  const bool may_overlap = all.fills.size() + earlier_runs.size() > 1;
  return row(in_walls, "of the fills that lie in walls") +
         row(may_overlap ? outside_walls + earlier - preview.particles : 0, "where fills overlap") +
         row(static_cast<double>(count_without_room(earlier_runs, make_model(setup))),
             "of the earlier runs above that lie in walls or outside the domain");
}

std::string describe_steps(const Case& setup, double speed) {
  const Model model = make_model(setup, speed);
  StepLimit limit =
      estimate_step_limit(setup.scheme, model, speed / model.scales.unit(dimension::velocity),
                          strongest_gravity(setup) / model.scales.unit(dimension::acceleration));
  limit.step *= model.scales.time;
  for (const StepLimit& other : {StepLimit{setup.time.max_step.value_or(HUGE_VAL), "time.max_step"},
                                 {setup.output.every, "output.every"},
                                 {setup.output.series_every, "output.series_every"}}) {
    if (other.step < limit.step) limit = other;
  }
  // Each interval between outputs takes a whole number of steps.
  const double interval = std::min({setup.output.every, setup.output.series_every, setup.time.end});
  const double steps = std::round(std::ceil(interval / limit.step * (1 - 1e-9)) * setup.time.end / interval);
  // Steps take some thousand to grow.
  constexpr double least_steps_to_lengthen = 5000;
  const bool may_lengthen = setup.time.long_steps && traits_of(setup.scheme).has_real_surfaces &&
                            std::ranges::none_of(setup.inlets, &Inlet::is_reservoir) &&
                            std::ranges::none_of(setup.walls, &Wall::is_free) &&
                            !setup.liquid.varying_tension && limit.cause == "surface tension" &&
                            steps > least_steps_to_lengthen;
  return check_row("time step",
                   fmt::format("{:.4g} s at the start, limited by {}", limit.step, limit.cause)) +
         check_row("steps",
                   fmt::format("about {:.9g} to reach {:.6g} s{}", steps, setup.time.end,
                               setup.time.stop_when_steady ? ", or fewer if it is steady sooner" : "")) +
         (may_lengthen ? check_row("long steps", "far fewer are taken while the liquid is all but at rest")
                       : "") +
         (setup.time.settle_first
              ? check_row("settling", "first, with added viscosity, in steps that are not counted above")
              : "") +
         (setup.time.stop_when ? check_row("stop when", setup.time.stop_when->text) : "");
}

/// The particles in the section of a ball of this volume, if the case is axisymmetric.
double particles_for(const Case& setup, Section section, double volume) {
  if (section != Section::axisymmetric) return volume / std::pow(setup.spacing, 3);
  return pi / 2 * std::pow(spherical_cap(volume, pi).sphere_radius / setup.spacing, 2);
}

/// What a three-dimensional case would save as a section. `inflow` is into the simulated part.
std::string describe_saving(const Case& setup, double particles, double inflow) {
  // A particle of a section costs this many times as much, for its images.
  constexpr double section_cost = 1.3;
  if (setup.domain.is_section() || !traits_of(setup.scheme).has_real_surfaces || !setup.earlier_runs.empty())
    return {};
  const Domain& domain = setup.domain;
  const Section section = domain.periodic[1] ? Section::planar : Section::axisymmetric;
  if (find_asymmetry(setup, section)) return {};
  double ratio = (domain.max.y() - domain.min.y()) / setup.spacing;
  if (section == Section::axisymmetric) {
    FillPlan plan = fill_plan(setup);
    for (FillPlan::Region& fill : plan.fills) fill.volume.reset();
    plan.domain.section = section;
    const double whole_inflow = inflow * (domain.mirror[0] ? 2 : 1) * (domain.mirror[1] ? 2 : 1);
    ratio = (particles + particles_for(setup, Section::none, inflow)) /
            (estimate_particle_count(plan) + particles_for(setup, section, whole_inflow));
  }
  if (!(ratio > 1.5 * section_cost) || std::isinf(ratio)) return {};
  return check_row("symmetry", fmt::format("with geometry: {} it would take about {:.0f} times less time",
                                           name_of(section), ratio / section_cost));
}

}  // namespace

std::string describe_case(const Case& setup) {
  const Preview preview = preview_layout(setup);
  const auto& [count, is_laid, sites] = preview;
  const std::vector<EarlierLiquid> earlier_runs = open_earlier_runs(setup);
  const double particle_volume = std::pow(setup.spacing, 3);
  const double laid = laid_volume(setup, sites);
  double volume = count * particle_volume;
  if (setup.domain.is_section() && is_laid) {
    volume = laid;
    for (const EarlierLiquid& run : earlier_runs)
      volume += run.checkpoint.archive().pass("liquid_volume", 0.0) * particle_volume;
  }
  const auto in_volume = [&](double cubic_metres) {
    return setup.domain.is_planar() ? fmt::format("{:.4g} m^3 for each metre", cubic_metres / setup.spacing)
                                    : fmt::format("{:.4g} m^3", cubic_metres);
  };
  const double inflow = inflow_volume(setup);

  std::string text = describe_inputs(setup, sites);
  text += check_row("spacing", fmt::format("{:.6g} m", setup.spacing));
  for (std::size_t run = 0; run < earlier_runs.size(); ++run) {
    const Checkpoint& checkpoint = earlier_runs[run].checkpoint;
    text += check_row("earlier run",
                      fmt::format("{}: {} particles, as they were at {:.6g} s", setup.earlier_runs[run].name,
                                  checkpoint.liquid_count(), checkpoint.archive().pass("time", 0.0)));
  }
  // Liquid that is not laid here is taken to touch every mirror plane.
  const double images = std::exp2(std::ranges::count(setup.domain.mirror, true));
  const double whole = whole_volume(setup, sites) + images * (volume - laid);
  const std::string_view part = images > 1 ? " in the simulated part" : "";
  text += check_row("particles", is_laid ? fmt::format("{:.0f}{}", count, part)
                                         : fmt::format("about {:.3g}{}", count, part));
  text += describe_losses(setup, preview, earlier_runs);
  text +=
      check_row("volume", fmt::format("{}{}{}", in_volume(volume), part,
                                      images > 1 ? fmt::format(", {} in the whole", in_volume(whole)) : ""));
  const double added =
      particles_for(setup, setup.geometry, volume + inflow) - particles_for(setup, setup.geometry, volume);
  if (inflow > 0) {
    text += check_row("inflow", fmt::format("up to {} or {:.3g} particles more{}, if none leave",
                                            in_volume(inflow), added, part));
  }
  if (std::ranges::any_of(setup.inlets, &Inlet::is_reservoir))
    text += check_row("inflow", "what a reservoir gives is not known before the run, nor counted here");
  const double speed =
      std::max({initial_speed(setup, sites), driving_speed(setup), fastest_of(earlier_runs)});
  text += describe_numbers(setup, whole + images * inflow, speed);
  text += check_row("memory", "about " + in_bytes(estimate_memory(setup, count + added)));
  text += describe_steps(setup, speed);
  text += describe_saving(setup, count, inflow);
  text += check_row("output", fmt::format("a snapshot every {:.6g} s, measurements every {:.6g} s",
                                          setup.output.every, setup.output.series_every));
  for (const std::string& warning : find_warnings(setup, sites))
    text += fmt::format("warning: {}\n", warning);
  if (count > most_particles) {
    text += fmt::format(
        "warning: one process can number {:.0e} particles, so this case needs {:.3g} MPI ranks or more: "
        "check "
        "the spacing and its unit\n",
        most_particles, std::ceil(count / most_particles));
  }
  return text;
}

}  // namespace isph
