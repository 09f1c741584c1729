// Two necks in very viscous liquid: one that thins, and one that grows.

#include "verify/bisect.hpp"
#include "verify/check.hpp"
#include "verify/fits.hpp"

namespace isph::checks {
namespace {

/// The law is for a vanishing neck, so it is judged between these radii, in spacings. At any spacing a neck
/// of 0.15 mm still thins a quarter faster.
constexpr double widest_neck = 3;
constexpr double narrowest_neck = 1.5;

/// Notes `neck`: the surface's place along one axis, where it meets the mirror plane across another.
void note_neck(Trial& trial, int across_mirror, int along) {
  const std::vector<SurfacePoint> points = trial.simulation.surface_points();
  const auto& [position, normal, body] = *std::ranges::min_element(
      points, {}, [&](const SurfacePoint& point) { return std::abs(point.position[across_mirror]); });
  // On the circle through that point that meets the plane at right angles.
  trial.note("neck", position[along] + position[across_mirror] * normal[across_mirror] / (1 + normal[along]));
}

CheckMember thinning_member(int per_radius) {
  const auto watch = [](Trial& trial) {
    note_neck(trial, 2, 0);
    trial.done = trial.record.last("neck") < narrowest_neck * trial.setup.spacing;
  };
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    std::vector<double> times;
    std::vector<double> radii;
    for (std::size_t i = 0; i < record.curve("neck").size(); ++i) {
      if (record.curve("neck")[i] > widest_neck * findings.setup.spacing) continue;
      times.push_back(record.curve("time")[i]);
      radii.push_back(record.curve("neck")[i]);
    }
    findings.relative("speed of thinning (mm/s)", -1e3 * fit_line(times, radii).slope,
                      1e3 * exact::thinning_speed(findings.setup.liquid),
                      0.1 * std::max(1.0, 45.0 / per_radius));
  };
  return {"thinning", "validation/thinning", {parameter("per_radius", per_radius)}, watch, judge};
}

/// `shape` is Hopper's parameter at the start: 1 for cylinders that just touch.
CheckMember coalescence_member(const std::string& name, int per_radius, double shape) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const double radius = std::sqrt(2 * record.first("volume") / pi);
    const auto neck_at = [&](double time) {
      return exact::coalescence_neck(findings.setup.liquid, radius, time);
    };
    const double first_neck = radius * (1 - shape) * std::sqrt(2 / (1 + shape * shape));
    const double start = exact::bisect(0, 1, [&](double time) { return neck_at(time) - first_neck; });
    for (const double share : {0.25, 0.5, 1.0}) {
      const double time = share * record.last("time");
      findings
          .relative(fmt::format("half width of the neck at {:g} s (mm)", time), 1e3 * record.at("neck", time),
                    1e3 * neck_at(start + time), 0.03)
          .known_miss_if(shape == 1 && share < 1, 0.2,
                         "a gap under a spacing wide closes at once, which gives the neck a start");
    }
  };
  return {name,
          "validation/coalescence",
          {parameter("per_radius", per_radius), parameter("shape", shape)},
          [](Trial& trial) { note_neck(trial, 0, 2); },
          judge};
}

std::vector<CheckMember> neck_members(bool full) {
  std::vector<CheckMember> members{thinning_member(full ? 60 : 30),
                                   coalescence_member("coalescence", full ? 40 : 20, 0.5)};
  if (full) members.push_back(coalescence_member("coalescence-from-contact", 40, 1));
  return members;
}

}  // namespace

Check neck() { return sharp_check("a viscous thread thins, and two viscous cylinders merge", neck_members); }

}  // namespace isph::checks
