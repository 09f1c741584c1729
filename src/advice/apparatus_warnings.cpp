#include "advice/apparatus_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace isph {
namespace {

/// In spacings. A narrower jet has no particle off its surface.
constexpr double least_inlet_radius = 2;
/// In spacings. A probe still reads this far outside the liquid.
constexpr double probe_reach = 0.5;

/// Ends the sentence "it lies ...", if a point is deeper than `depth` in a fixed wall or outside the domain.
std::optional<std::string> dry_place(const Case& setup, const Vec3& point, double depth) {
  for (const Wall& wall : setup.walls) {
    if (!wall.motion && wall.shape->distance(point) < -depth) return fmt::format("inside '{}'", wall.name);
  }
  const Domain& domain = setup.domain;
  for (int axis = 0; axis < 3; ++axis) {
    if (domain.periodic[axis]) continue;
    if (point[axis] > domain.max[axis] + depth ||
        (!domain.mirror[axis] && point[axis] < domain.min[axis] - depth))
      return "outside the domain";
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> warnings_of_apparatus(const Case& setup) {
  std::vector<std::string> warnings;
  for (const Inlet& inlet : setup.inlets) {
    if (const double radius = inlet.radius / setup.spacing; radius < least_inlet_radius * (1 - 1e-9)) {
      warnings.push_back(
          fmt::format("the inlet '{}' is {:.2g} spacings in radius, and under {} its jet is not resolved: "
                      "refine the spacing",
                      inlet.name, radius, least_inlet_radius));
    }
    if (const auto place = dry_place(setup, inlet.center + setup.spacing * inlet.direction, 0)) {
      warnings.push_back(
          fmt::format("the inlet '{}' opens {}: check its center and direction", inlet.name, *place));
    }
  }
  for (const Probe& probe : setup.probes) {
    if (probe.to) continue;  // a line may well start in a wall
    if (const auto place = dry_place(setup, probe.point, probe_reach * setup.spacing))
      warnings.push_back(fmt::format("the probe '{}' lies {}, so it will read nothing", probe.name, *place));
  }
  for (const Wall& wall : setup.walls) {
    if (wall.line_law.microscopic_length < setup.spacing) continue;
    warnings.push_back(
        fmt::format("the microscopic length of '{}' is no smaller than the spacing, and the Cox-Voinov law "
                    "stands for the "
                    "scales below that: check its unit",
                    wall.name));
  }
  return warnings;
}

}  // namespace isph
