#include "verify/survival.hpp"

#include <algorithm>

#include "isph/measure/point_cloud.hpp"

namespace isph {
namespace {

/// Gaps and distances from walls are noted up to this, in spacings.
constexpr double watched_reach = 1;
/// The measured areas are good to about this share, so a smaller gain of energy cannot be told from none.
constexpr double energy_uncertainty = 0.02;

double least_gap_in(const Particles& particles, const Domain& domain) {
  std::vector<Vec3> points(particles.liquid_count());
  for (int i = 0; i < particles.liquid_count(); ++i) points[i] = particles.position[i];
  const PointCloud cloud(points, domain, watched_reach);
  std::vector<PointCloud::Neighbor> neighbors;
  double gap = watched_reach;
  for (int i = 0; i < particles.liquid_count(); ++i) {
    cloud.find(points[i], gap, neighbors);
    for (const auto& neighbor : neighbors) {
      const bool is_itself = neighbor.index == i && (neighbor.turn == Turn() || domain.is_section());
      if (!is_itself) gap = std::min(gap, neighbor.offset.norm());
    }
  }
  return gap;
}

}  // namespace

void watch_survival(Trial& trial) {
  const Case& setup = trial.setup;
  double clearance = watched_reach;
  for (int i = 0; i < trial.count(); ++i) {
    const Vec3 position = trial.position(i);
    for (const Wall& wall : setup.walls) {
      clearance = std::min(clearance, wall.shape->distance(position) / setup.spacing);
    }
  }
  trial.note("wall_clearance", clearance);
  trial.note("least_gap", least_gap_in(trial.particles(), trial.simulation.model().domain));
}

Finding& judge_survival(Findings& findings, std::optional<double> stored_area, bool may_jam) {
  const Record& record = findings.record;
  const double tension = findings.setup.liquid.surface_tension;
  const auto energy_at = [&](std::size_t sample) {
    double area = sample == 0 ? stored_area.value_or(0) : 0;
    if (!stored_area) {
      area = record.curve("surface_area").at(sample);
      for (const Wall& wall : findings.setup.walls) {
        area -=
            std::cos(to_radians(wall.contact_angle)) * record.curve(wall.name + ".wetted_area").at(sample);
      }
    }
    return record.curve("kinetic_energy").at(sample) + record.curve("potential_energy").at(sample) +
           tension * area;
  };
  // Over the least so far, since what has been dissipated must not come back. Where only the first area is
  // known, the surface may give up its energy at any time.
  double gain = -HUGE_VAL;
  double least = energy_at(0);
  for (std::size_t sample = 1; sample < record.curve("time").size(); ++sample) {
    gain = std::max(gain, energy_at(sample) - least);
    if (!stored_area) least = std::min(least, energy_at(sample));
  }
  const double at_stake = record.first("kinetic_energy") +
                          tension * stored_area.value_or(record.first("surface_area")) +
                          record.first("potential_energy") - record.least("potential_energy");

  if (!findings.setup.walls.empty()) {
    findings.at_least("least distance to a wall (spacings)", record.least("wall_clearance"), 0);
  }
  findings.at_least("least gap between particles (spacings)", record.least("least_gap"), 0.5)
      .known_miss_if(may_jam, 0.45,
                     "a film one particle thick jams as it draws back, and rounding decides how hard");
  return findings.at_most("greatest gain of energy (%)", 100 * gain / at_stake, 100 * energy_uncertainty);
}

}  // namespace isph
