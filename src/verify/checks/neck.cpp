// Two necks in very viscous liquid: one that thins, and one that grows.

#include "verify/check.hpp"
#include "verify/fits.hpp"
#include "verify/surface_points.hpp"

namespace isph::checks {
namespace {

/// The thread's neck is followed between these radii, in metres and in spacings.
constexpr double widest_neck = 0.2e-3;
constexpr double narrowest_neck = 2.5;

/// Notes `neck`: the surface's place along one axis, where it meets the mirror plane across another.
void note_neck(Trial& trial, int across_mirror, int along) {
  const std::vector<SurfacePoint> points = surface_points(trial);
  const auto& [position, normal] = *std::ranges::min_element(
      points, {}, [&](const SurfacePoint& point) { return std::abs(point.position[across_mirror]); });
  // On the circle through that point that meets the plane at right angles.
  trial.note("neck", position[along] + position[across_mirror] * normal[across_mirror] / (1 + normal[along]));
}

CheckMember thinning_member(int per_radius) {
  const auto watch = [](Trial& trial) {
    note_neck(trial, 2, 0);
    trial.done = trial.record.last("neck") < narrowest_neck * trial.setup.spacing;
  };
  const auto judge = [](Findings& findings) {
    const Record& record = findings.record;
    std::vector<double> times;
    std::vector<double> radii;
    for (std::size_t i = 0; i < record.curve("neck").size(); ++i) {
      if (record.curve("neck")[i] > widest_neck) continue;
      times.push_back(record.curve("time")[i]);
      radii.push_back(record.curve("neck")[i]);
    }
    findings.relative("speed of thinning (mm/s)", -1e3 * fit_line(times, radii).slope,
                      1e3 * exact::thinning_speed(findings.setup.liquid), 0.1);
  };
  return {"thinning", "validation/thinning", {parameter("per_radius", per_radius)}, watch, judge};
}

CheckMember coalescence_member(int per_radius) {
  const auto judge = [](Findings& findings) {
    const Record& record = findings.record;
    const double radius = std::sqrt(2 * record.first("volume") / pi);
    for (const double share : {0.25, 0.5, 1.0}) {
      const double time = share * record.last("time");
      findings.relative(fmt::format("half width of the neck at {:g} s (mm)", time),
                        1e3 * record.at("neck", time),
                        1e3 * exact::coalescence_neck(findings.setup.liquid, radius, time), 0.03);
    }
  };
  return {"coalescence",
          "validation/coalescence",
          {parameter("per_radius", per_radius)},
          [](Trial& trial) { note_neck(trial, 0, 2); },
          judge};
}

std::vector<CheckMember> neck_members(bool full) {
  return {thinning_member(full ? 40 : 20), coalescence_member(full ? 40 : 20)};
}

}  // namespace

Check neck() { return sharp_check("a viscous thread thins, and two viscous cylinders merge", neck_members); }

}  // namespace isph::checks
