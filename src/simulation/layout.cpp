#include "isph/simulation/layout.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "isph/core/errors.hpp"
#include "isph/geometry/shapes.hpp"
#include "isph/schemes/scheme.hpp"
#include "simulation/wording.hpp"

namespace isph {
namespace {

/// Beside the scheme's own: the sites, the last good state, measuring, and a snapshot being written.
constexpr double bookkeeping_bytes = 450;
/// Particles, their ghosts and wall particles are numbered with 32 bits.
constexpr double most_particles = 5e8;

double unit_of_time(const Case& setup, double speed) {
  const Case::Liquid& liquid = setup.liquid;
  if (liquid.surface_tension > 0) {
    return std::sqrt(liquid.density * std::pow(setup.spacing, 3) / liquid.surface_tension);
  }
  const double crossing_speed = std::max(speed, std::sqrt(strongest_gravity(setup) * setup.spacing));
  if (crossing_speed > 0) return setup.spacing / crossing_speed;
  if (liquid.viscosity > 0) return liquid.density * setup.spacing * setup.spacing / liquid.viscosity;
  return setup.time.end > 0 ? setup.time.end : 1;
}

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

double usable_memory() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  return std::min(bytes, control_group_limit());
}

}  // namespace

Model make_model(const Case& setup, double speed) {
  Model model;
  model.scales = {
      .length = setup.spacing, .time = unit_of_time(setup, speed), .density = setup.liquid.density};
  model.viscosity = setup.liquid.viscosity / model.scales.unit(dimension::viscosity);
  model.surface_tension = setup.liquid.surface_tension > 0 ? 1 : 0;
  model.gravity = [at = setup.gravity.at, seconds = model.scales.time,
                   unit = model.scales.unit(dimension::acceleration)](double time) -> Vec3 {
    return at(time * seconds) / unit;
  };
  model.domain = setup.domain;
  model.domain.min /= setup.spacing;
  model.domain.max /= setup.spacing;
  for (int axis = 0; axis < 3; ++axis) {
    if (!model.domain.periodic[axis]) continue;
    model.domain.max[axis] =
        model.domain.min[axis] + std::round(model.domain.max[axis] - model.domain.min[axis]);
  }
  for (const Case::Wall& wall : setup.walls) {
    model.walls.push_back(
        {.name = wall.name,
         .shape = scaled(wall.shape, 1 / setup.spacing),
         .contact_angle = to_radians(wall.contact_angle),
         .slip_length = wall.slip_length / setup.spacing,
         .solid_angle = wall.solid_angle ? std::optional(to_radians(*wall.solid_angle)) : std::nullopt});
  }
  model.csf = {.smoothing_ratio = setup.csf.smoothing_ratio, .normal_threshold = setup.csf.normal_threshold};
  return model;
}

double strongest_gravity(const Case& setup) {
  constexpr int samples = 1009;  // a prime, so that a periodic gravity is not met at one phase only
  double strongest = 0;
  for (int sample = 0; sample <= samples; ++sample) {
    try {
      strongest = std::max(strongest, setup.gravity.at(setup.time.end * sample / samples).norm());
    } catch (const SolverError& error) {
      throw InputError(error.what());  // found before the run, it is a fault of the case
    }
  }
  return strongest;
}

double initial_speed(const Case& setup, const std::vector<Site>& sites) {
  double speed = 0;
  for (const Site& site : sites)
    speed = std::max(speed, setup.fills[site.fill].velocity(site.position).norm());
  return speed;
}

double estimate_memory(const Case& setup, double particles) {
  return particles * (estimate_bytes_per_particle(setup.scheme, make_model(setup)) + bookkeeping_bytes);
}

std::vector<Site> lay_out(const Case& setup) {
  const FillPlan plan = fill_plan(setup);
  const double count = estimate_particle_count(plan);
  const double needed = estimate_memory(setup, count);
  const double usable = usable_memory();
  if (const double excess = std::max(needed / usable, count / most_particles); excess > 1) {
    throw InputError(fmt::format(
        "the case is too large: about {:.3g} particles need {} of memory, and this process may use {} and "
        "number "
        "{:.0e} particles. Raise the spacing from {} to {} or more",
        count, in_bytes(needed), in_bytes(usable), most_particles, with_prefix(setup.spacing, "m"),
        with_prefix(1.05 * setup.spacing * std::cbrt(excess), "m", 2)));
  }
  return fill_lattice(plan);
}

}  // namespace isph
