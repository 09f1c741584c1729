#include "advice/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "advice/apparatus_warnings.hpp"
#include "advice/earlier_run_advice.hpp"
#include "advice/narrow_walls.hpp"
#include "isph/advice/wording.hpp"
#include "isph/core/ranks.hpp"
#include "isph/measure/cap.hpp"
#include "isph/simulation/layout.hpp"
#include "isph/simulation/simulation.hpp"

namespace isph {
namespace {

using Warnings = std::vector<std::string>;

// The least sizes that are resolved, in spacings.
/// A body needs an interior beyond the supports of its surface particles.
constexpr double least_half_thickness = 4;
constexpr double least_film_height = 5;
constexpr double least_capillary_length = 3;
/// Density x speed^2 x spacing / tension. Above it, the rim of a splash is thinner than the spacing.
constexpr double most_spacing_weber = 10;
/// The smoothing ratio for which the solid angles of `csf` were calibrated.
constexpr double calibrated_ratio = 2.5;

template <class Test>
bool any_site(const std::vector<Site>& sites, const Test& test) {
  return ranks::any(std::ranges::any_of(sites, test));
}

bool has_sites(const std::vector<Site>& sites) { return ranks::any(!sites.empty()); }

bool has_period(const Domain& domain) { return std::ranges::count(domain.periodic, true) > 0; }

/// Whether the fill reaches `least_half_thickness` from a site in every direction that is not periodic or
/// cut short by a mirror plane or a wall.
bool is_deep_in(const Case& setup, const Site& site) {
  for (int axis = 0; axis < 3; ++axis) {
    if (setup.domain.periodic[axis]) continue;
    for (const double sign : {-1.0, 1.0}) {
      const Vec3 probe = site.position + sign * least_half_thickness * setup.spacing * Vec3::Unit(axis);
      if (setup.domain.mirror[axis] && probe[axis] < setup.domain.min[axis]) continue;
      const auto covers = [&](const auto& item) { return item.shape->distance_bound(probe) < 0; };
      if (std::ranges::none_of(setup.fills, covers) && std::ranges::none_of(setup.walls, covers))
        return false;
    }
  }
  return true;
}

void warn_of_thin_fills(const Case& setup, const std::vector<Site>& sites, Warnings& warnings) {
  for (int fill = 0; fill < std::ssize(setup.fills); ++fill) {
    if (any_site(sites, [&](const Site& site) { return site.fill == fill && is_deep_in(setup, site); })) {
      continue;
    }
    if (!any_site(sites, [&](const Site& site) { return site.fill == fill; })) continue;
    const std::string& name = setup.fills[fill].name;
    warnings.push_back(fmt::format(
        "the liquid of {} is nowhere {} spacings from its surface, too thin for its shape and pressure to be "
        "resolved: refine the spacing",
        name.empty() ? fmt::format("fill {}", fill) : fmt::format("'{}'", name), least_half_thickness));
  }
}

void warn_of_thin_films(const Case& setup, const std::vector<Site>& sites, double gravity,
                        Warnings& warnings) {
  const double volume = whole_volume(setup, sites);
  for (const Wall& wall : setup.walls) {
    const auto reaches = [&](const Site& site) {
      return wall.shape->distance_bound(site.position) < setup.spacing;
    };
    if (setup.walls.size() > 1 && !any_site(sites, reaches)) continue;
    const double angle = to_radians(wall.contact_angle);
    double height = angle > 0 ? spherical_cap(volume, angle).height : 0;
    if (gravity > 0 && setup.walls.size() == 1) {  // between several walls the liquid may stand deeper
      const double capillary_length =
          std::sqrt(setup.liquid.surface_tension / (setup.liquid.density * gravity));
      height = std::min(height, 2 * capillary_length * std::sin(angle / 2));
    }
    if (height >= least_film_height * setup.spacing) continue;
    warnings.push_back(
        fmt::format("at {:.4g} degrees a drop of this volume ends {:.2g} spacings high on '{}', and under {} "
                    "its angle is not "
                    "resolved: refine the spacing",
                    wall.contact_angle, height / setup.spacing, wall.name, least_film_height));
  }
}

void warn_of_capillarity(const Case& setup, const std::vector<Site>& sites, Warnings& warnings) {
  const Case::Liquid& liquid = setup.liquid;
  const double gravity = strongest_gravity(setup);
  const double capillary_length =
      std::sqrt(liquid.surface_tension / (liquid.density * gravity)) / setup.spacing;
  if (capillary_length < least_capillary_length && !setup.walls.empty()) {
    warnings.push_back(
        fmt::format("the capillary length is {:.2g} spacings, and under {} menisci are not resolved: "
                    "refine the spacing if they matter",
                    capillary_length, least_capillary_length));
  }
  if (!has_sites(sites)) return;
  const double weber =
      liquid.density * std::pow(initial_speed(setup, sites), 2) * setup.spacing / liquid.surface_tension;
  if (weber > most_spacing_weber && (!setup.walls.empty() || setup.fills.size() > 1)) {
    warnings.push_back(
        fmt::format("the Weber number of one spacing is {:.3g}, and over {} an impact throws out sheets "
                    "and drops that are not resolved: refine the spacing if they matter",
                    weber, most_spacing_weber));
  }
  // The rest is about a drop of the volume at the sites.
  if (has_period(setup.domain) || !setup.inlets.empty() || !setup.earlier_runs.empty()) return;
  warn_of_thin_films(setup, sites, gravity, warnings);
  const double radius = spherical_cap(whole_volume(setup, sites), pi).sphere_radius / setup.spacing;
  if (radius < traits_of(setup.scheme).least_drop_radius) {
    warnings.push_back(
        fmt::format("a ball of this volume has {:.2g} particles per radius, and the pressure of csf is "
                    "18% too high at 10: refine the spacing, or use scheme sharp",
                    radius));
  }
}

void warn_of_calibration(const Case& setup, Warnings& warnings) {
  if (!traits_of(setup.scheme).is_calibrated || setup.csf.smoothing_ratio == calibrated_ratio) return;
  for (const Wall& wall : setup.walls) {
    if (wall.solid_angle || wall.contact_angle > 90) continue;
    warnings.push_back(
        fmt::format("the solid angle of '{}' comes from a table made for csf.smoothing_ratio {}, not "
                    "{}: check the angle that is reached, or give solid_angle",
                    wall.name, calibrated_ratio, setup.csf.smoothing_ratio));
  }
}

}  // namespace

double laid_volume(const Case& setup, const std::vector<Site>& sites) {
  double volume = 0;
  for (const Site& site : sites) volume += site.volume;
  return ranks::sum(volume) * std::pow(setup.spacing, 3);
}

double whole_volume(const Case& setup, const std::vector<Site>& sites) {
  double volume = laid_volume(setup, sites);
  for (int axis = 0; axis < 3; ++axis) {
    const auto at_mirror = [&](const Site& site) {
      return site.position[axis] - setup.domain.min[axis] < setup.spacing;
    };
    if (setup.domain.mirror[axis] && any_site(sites, at_mirror)) volume *= 2;
  }
  return volume;
}

std::vector<std::string> find_warnings(const Case& setup, const std::vector<Site>& sites) {
  Warnings warnings = setup.warnings;
  for (const Warnings& more : {warnings_of_earlier_runs(setup), warnings_of_apparatus(setup)})
    warnings.insert(warnings.end(), more.begin(), more.end());
  if (has_sites(sites)) {
    if (setup.inlets.empty()) warn_of_thin_fills(setup, sites, warnings);  // or else it may be only a seed
    std::ranges::move(warnings_of_narrow_walls(setup, sites), std::back_inserter(warnings));
  }
  if (setup.liquid.surface_tension > 0) {
    warn_of_capillarity(setup, sites, warnings);
    warn_of_calibration(setup, warnings);
  }
  if (setup.time.stop_when_steady && inputs_constant_from(setup) >= setup.time.end) {
    warnings.push_back(fmt::format("{} varies up to time.end, so stop_when_steady will never stop the run",
                                   setup.gravity.constant_from >= setup.time.end ? "gravity" : "an input"));
  }
  return warnings;
}

}  // namespace isph
