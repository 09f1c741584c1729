#include "isph/simulation/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "isph/measure/cap.hpp"
#include "isph/schemes/scheme.hpp"
#include "isph/simulation/layout.hpp"
#include "simulation/warnings.hpp"
#include "simulation/wording.hpp"

namespace isph {
namespace {

/// Above this the particles are estimated and not laid, so that a check stays quick and small.
constexpr double most_laid_particles = 5e6;

std::string check_row(std::string_view label, std::string_view value) {
  return fmt::format("{:<18}{}\n", label, value);
}

std::string describe_gravity(const Case& setup) {
  const double strongest = strongest_gravity(setup);
  if (strongest == 0) return "none";
  if (setup.gravity.constant_from == 0) return in_components(setup.gravity.at(0), "m/s^2");
  return fmt::format("varies in time, from {}; at most {:.4g} m/s^2",
                     in_components(setup.gravity.at(0), "m/s^2"), strongest);
}

std::string describe_domain(const Domain& domain) {
  if (!domain.min.array().isFinite().any() && !domain.max.array().isFinite().any()) return "unbounded";
  std::string text =
      fmt::format("from {} to {}", in_components(domain.min, "m"), in_components(domain.max, "m"));
  for (int axis = 0; axis < 3; ++axis) {
    if (domain.periodic[axis]) text += fmt::format(", periodic in {}", "xyz"[axis]);
    if (domain.mirror[axis]) text += fmt::format(", mirrored in {}", "xyz"[axis]);
  }
  return text;
}

std::string describe_wall(const Case& setup, const Case::Wall& wall) {
  std::string text = fmt::format("{}: contact angle {:.6g} degrees", wall.name, wall.contact_angle);
  if (setup.scheme == "csf" && setup.liquid.surface_tension > 0 && wall.contact_angle <= 90) {
    text += fmt::format(
        ", solid angle {:.4g} degrees",
        wall.solid_angle.value_or(to_degrees(tabulated_solid_angle(to_radians(wall.contact_angle)))));
  }
  if (wall.slip_length == 0) return text + ", no slip";
  return text + (std::isinf(wall.slip_length) ? ", free slip"
                                              : fmt::format(", slip length {:.6g} m", wall.slip_length));
}

std::string describe_numbers(const Case& setup, double volume) {
  const Case::Liquid& liquid = setup.liquid;
  if (liquid.surface_tension == 0) return {};
  const double radius = spherical_cap(volume, pi).sphere_radius;
  const double ohnesorge = liquid.viscosity / std::sqrt(liquid.density * liquid.surface_tension * radius);
  const double bond = liquid.density * strongest_gravity(setup) * radius * radius / liquid.surface_tension;
  return check_row("radius", fmt::format("{:.4g} m or {:.3g} spacings, for a ball of the liquid's volume",
                                         radius, radius / setup.spacing)) +
         check_row("Ohnesorge number", fmt::format("{:.4g}", ohnesorge)) +
         check_row("Bond number", fmt::format("{:.4g}", bond));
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
  return check_row("time step",
                   fmt::format("{:.4g} s at the start, limited by {}", limit.step, limit.cause)) +
         check_row("steps",
                   fmt::format("about {:.9g} to reach {:.6g} s{}", steps, setup.time.end,
                               setup.time.stop_when_steady ? ", or fewer if it is steady sooner" : ""));
}

}  // namespace

std::string describe_case(const Case& setup) {
  const FillPlan plan = fill_plan(setup);
  const double estimate = estimate_particle_count(plan);
  const std::vector<Site> sites = estimate <= most_laid_particles ? fill_lattice(plan) : std::vector<Site>{};
  const double count = sites.empty() ? estimate : static_cast<double>(sites.size());
  const double volume = count * std::pow(setup.spacing, 3);
  const Case::Liquid& liquid = setup.liquid;

  std::string text = check_row("scheme", setup.scheme);
  if (setup.scheme == "csf") {
    text += check_row("csf", fmt::format("smoothing ratio {:.6g}, normal threshold {:.6g}/h",
                                         setup.csf.smoothing_ratio, setup.csf.normal_threshold));
  }
  text += check_row("liquid",
                    fmt::format("density {:.6g} kg/m^3, viscosity {:.6g} Pa s, surface tension {:.6g} N/m",
                                liquid.density, liquid.viscosity, liquid.surface_tension));
  text += check_row("gravity", describe_gravity(setup));
  text += check_row("domain", describe_domain(setup.domain));
  for (const Case::Wall& wall : setup.walls) text += check_row("wall", describe_wall(setup, wall));
  text += check_row("spacing", fmt::format("{:.6g} m", setup.spacing));
  text += check_row("particles",
                    sites.empty() ? fmt::format("about {:.3g}", count) : std::to_string(sites.size()));
  text += check_row("volume", fmt::format("{:.4g} m^3", volume));
  text += describe_numbers(setup, sites.empty() ? volume : whole_volume(setup, sites));
  text += check_row("memory", "about " + in_bytes(estimate_memory(setup, count)));
  text += describe_steps(setup, initial_speed(setup, sites));
  text += check_row("output", fmt::format("a snapshot every {:.6g} s, measurements every {:.6g} s",
                                          setup.output.every, setup.output.series_every));
  for (const std::string& warning : find_warnings(setup, sites))
    text += fmt::format("warning: {}\n", warning);
  return text;
}

}  // namespace isph
