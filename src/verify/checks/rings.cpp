// What an axisymmetric run adds to the other checks: fine spacings, and the renewal of its rings.

#include "isph/measure/cap.hpp"
#include "verify/check.hpp"
#include "verify/fits.hpp"
#include "verify/shared_settings.hpp"
#include "verify/stretch.hpp"

namespace isph::checks {
namespace {

/// The goals are for 100 per radius, and grow as the square of the spacing up to those of three dimensions.
double goal_at(int per_radius, double finest, double most) {
  return std::min(finest * std::pow(100.0 / per_radius, 2), most);
}

/// Of the particles, which is what a run keeps; and inside the surface, at its worst.
Finding& judge_kept_volume(Findings& findings, double goal) {
  const Record& record = findings.record;
  findings.relative("volume (mm^3)", 1e9 * record.last("volume"), 1e9 * record.first("volume"), 1e-5);
  double worst = 0;
  for (const double enclosed : record.curve("enclosed_volume"))
    worst = std::max(worst, std::abs(enclosed / record.first("volume") - 1));
  findings.show("enclosed volume at its worst (%)", 100 * worst);
  return findings.relative("enclosed volume (mm^3)", 1e9 * record.settled("enclosed_volume"),
                           1e9 * record.first("volume"), goal);
}

CheckMember angle_member(int per_radius, int angle) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    findings.absolute("angle from centroid and volume (degrees)", record.settled("floor.cap_angle"), angle,
                      goal_at(per_radius, 0.03, 0.1));
    const Case::Liquid& liquid = findings.setup.liquid;
    findings.at_most("capillary number left",
                     record.last("max_speed") * liquid.viscosity / liquid.surface_tension, 1e-3);
    judge_volume(findings, per_radius);
  };
  return {fmt::format("sessile-{}-{}", angle, per_radius),
          "validation/sessile",
          {axisymmetric, constant_angle, parameter("angle", angle), parameter("per_radius", per_radius),
           end_at(0.6)},
          nullptr,
          judge};
}

CheckMember frequency_member(int per_radius) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const exact::Oscillation exact =
        exact::drop_oscillation(findings.setup.liquid, exact::ball_radius(2 * record.first("volume")));
    const exact::Oscillation fitted = fitted_oscillation(record, exact);
    findings.relative("frequency (rad/s)", fitted.frequency, exact.frequency, goal_at(per_radius, 3e-4, 1e-3))
        .known_miss_if(per_radius == 100, 8e-4, "what is left does not fall with the spacing or the step");
    findings.relative("decay rate (1/s)", fitted.decay, exact.decay, goal_at(per_radius, 0.005, 0.01));
  };
  // An amplitude of 2%, at which the linear theory holds to 0.03%.
  return {fmt::format("oscillation-{}", per_radius),
          "validation/free_drop",
          {axisymmetric, eighth, parameter("per_radius", per_radius), parameter("stretching", 5.5),
           "liquid.viscosity=0.005", end_at(0.07), "output.series_every=1ms"},
          watch_stretch,
          judge};
}

/// Each of these makes many rings come and go.
CheckMember volume_member(const std::string& name, const std::string& case_name, int per_radius,
                          std::vector<std::string> settings) {
  settings.insert(settings.end(), {axisymmetric, parameter("per_radius", per_radius)});
  const auto judge = [=](Findings& findings) {
    judge_kept_volume(findings, per_radius < 20 ? 0.005 : 5e-4)
        .known_miss_if(name == "shaken" && per_radius >= 20, 0.002,
                       "the rings keep their volume, but the surface does not follow them so closely");
  };
  return {name, case_name, std::move(settings), nullptr, judge};
}

std::vector<CheckMember> axisymmetric_members(bool full) {
  std::vector<CheckMember> members;
  for (const int per_radius : full ? std::vector{20, 50, 100} : std::vector{20}) {
    members.push_back(angle_member(per_radius, 60));
    members.push_back(frequency_member(per_radius));
  }
  members.push_back(angle_member(full ? 50 : 20, 120));
  members.push_back(volume_member("impact", "validation/impact", full ? 40 : 16,
                                  {parameter("weber", 20), parameter("angle", 90), "liquid.viscosity=0.02",
                                   end_at(0.04), "output.series_every=0.5ms"}));
  members.push_back(
      volume_member("pinch-off", "validation/thread", full ? 20 : 8, {parameter("kick", 0.02), end_at(0.2)}));
  // A drop on a shaken floor, for a thousand periods in the full form.
  members.push_back(volume_member(
      "shaken", "validation/sessile", full ? 20 : 10,
      {constant_angle, parameter("angle", 90), "liquid.viscosity=0.005",
       "gravity=[0, 0, 10 * sin(2 * pi * t / 20ms)]", "time={end: " + std::string(full ? "20" : "1") + "}",
       "output={every: 1, series_every: 7ms}"}));
  return members;
}

}  // namespace

Check rings() {
  return sharp_check("axisymmetric runs converge, and keep their volume as rings come and go",
                     axisymmetric_members);
}

}  // namespace isph::checks
