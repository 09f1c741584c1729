#include "verify/check.hpp"

namespace isph::checks {
namespace {

// As in the case.
constexpr double pillar_radius = 0.3e-3;
constexpr double cell_area = 1e-6;
constexpr double open_area = cell_area - pi * pillar_radius * pillar_radius;

/// The depths of the contact line under the pillar's top, in spacings, at which the liquid has let go and has
/// clearly fallen in. The load must be read as soon as the line has left the edge, since the fall itself
/// raises it.
constexpr double let_go_depth = 0.5;
constexpr double fallen_depth = 4;

/// Where the tangent planes of the surface beside the pillar meet its side, on average.
double depth_of_line(Trial& trial) {
  const double spacing = trial.setup.spacing;
  double sum = 0;
  int count = 0;
  for (const auto& [position, normal, body] : trial.simulation.surface_points()) {
    const double from_side = position.head<2>().norm() - pillar_radius;
    if (from_side < 0 || from_side > spacing || normal.z() > -0.25) continue;
    sum -= position.z() + from_side * normal.head<2>().dot(position.head<2>().normalized()) / normal.z();
    ++count;
  }
  return count > 0 ? sum / count / spacing : 0;
}

void watch_pillar(Trial& trial) {
  const Case& setup = trial.setup;
  double head = 0;  // from the mean level of the top down to that of the meniscus
  for (int i = 0; i < trial.count(); ++i) {
    const Vec3 position = trial.position(i);
    const double from_side = (position.head<2>().norm() - pillar_radius) / setup.spacing;
    const double below = from_side > 0 ? std::clamp(0.5 - position.z() / setup.spacing, 0.0, 1.0) : 0;
    head += std::pow(setup.spacing, 3) * std::lerp(1 / cell_area, 1 / open_area, below);
  }
  const double depth = depth_of_line(trial);
  trial.note("depth", depth);
  trial.note("load", setup.liquid.density * setup.gravity.at(trial.simulation.time()).norm() * head);
  trial.done = depth > fallen_depth;
}

CheckMember cassie_member(int per_pitch, int angle) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const double limit = exact::cassie_pressure(findings.setup.liquid.surface_tension, to_radians(angle),
                                                2 * pi * pillar_radius, open_area);
    findings.relative("pressure at which the liquid lets go (Pa)",
                      record.at("load", record.time_of("depth", let_go_depth)), limit,
                      0.1 * coarseness(per_pitch));
    findings.at_least("depth reached (spacings)", record.last("depth"), fallen_depth);
  };
  return {std::to_string(angle),
          "validation/cassie",
          {parameter("per_pitch", per_pitch), parameter("angle", angle)},
          watch_pillar,
          judge};
}

std::vector<CheckMember> cassie_members(bool full) {
  if (!full) return {cassie_member(12, 120)};
  return {cassie_member(20, 120), cassie_member(20, 150)};
}

}  // namespace

Check cassie() {
  return sharp_check("the pressure that pushes liquid in between pillars, by contact angle", cassie_members);
}

}  // namespace isph::checks
