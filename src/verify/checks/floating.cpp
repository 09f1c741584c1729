#include "verify/check.hpp"

namespace isph::checks {
namespace {

constexpr double floating_radius = 1e-3;

/// Where the pressure of the liquid at rest would be zero.
void watch_level(Trial& trial) {
  const double weight =
      trial.setup.liquid.density * 9.81 / trial.simulation.model().scales.unit(dimension::pressure);
  double sum = 0;
  double volume = 0;
  for (int i = 0; i < trial.count(); ++i) {
    sum += trial.volume(i) * (trial.position(i).z() + trial.particles().pressure[i] / weight);
    volume += trial.volume(i);
  }
  trial.note("level", sum / volume);
}

CheckMember floating_member(bool is_cylinder, int density, int angle, int per_radius, double depth = 3.5e-3) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const double exact = exact::floating_height(findings.setup.liquid, 9.81, floating_radius, density,
                                                to_radians(angle), is_cylinder);
    const double height = record.settled("body.displacement_z");
    if (std::isnan(exact)) {
      const double floor = floating_radius - depth;
      findings
          .absolute("it has sunk to the floor: height there (radii)", height / floating_radius,
                    floor / floating_radius, 0.6 / per_radius)
          .known_miss_if(is_cylinder && density == 3400, 0.35,
                         "within 1% of the greatest weight, it still floats");
      return;
    }
    findings
        .absolute("height (radii)", (height - record.settled("level")) / floating_radius,
                  exact / floating_radius, 0.02 * coarseness(per_radius))
        .known_miss_if(angle == 120, density == 3800 ? 0.06 : 0.025,
                       "the line on the convex face stops about a degree short");
  };
  return {fmt::format("{}_{}_{}", is_cylinder ? "cylinder" : "sphere", density, angle),
          is_cylinder ? "validation/floating_rod" : "validation/floating",
          {parameter("per_radius", per_radius), parameter("density", density), parameter("angle", angle),
           parameter("depth", depth), "output.series_every=10 ms"},
          watch_level,
          judge};
}

CheckMember attraction_member(bool full) {
  const auto judge = [=](Findings& findings) {
    // Each starts a radius from the mirror plane.
    findings.at_least(
        "share of the gap that has closed",
        -findings.record.least(full ? "bead.displacement_x" : "body.displacement_x") / floating_radius, 0.9);
  };
  if (full) return {"attraction", "floating_spheres", {end_at(0.2)}, nullptr, judge};
  return {"attraction",
          "validation/floating_rod",
          {parameter("per_radius", 8), parameter("aside", 2e-3), "liquid.viscosity=0.005", end_at(0.2),
           "output.series_every=10 ms"},
          nullptr,
          judge};
}

std::vector<CheckMember> floating_members(bool full) {
  if (!full) {
    return {floating_member(false, 2000, 90, 8), floating_member(false, 5000, 120, 6),
            floating_member(true, 50, 60, 8), attraction_member(false)};
  }
  std::vector<CheckMember> members{attraction_member(true)};
  for (const auto& [density, angle] : {std::pair(50, 60), {2000, 90}, {3000, 120}, {3800, 120}, {4700, 120}})
    members.push_back(floating_member(false, density, angle, 20));
  for (const auto& [density, angle] : {std::pair(50, 60), {1500, 90}, {2500, 120}, {3400, 120}})
    members.push_back(floating_member(true, density, angle, 20));
  members.push_back(floating_member(true, 3700, 120, 10, 6e-3));
  return members;
}

}  // namespace

Check floating() {
  return sharp_check("a body floats or sinks, by its shape, density and angle", floating_members);
}

}  // namespace isph::checks
