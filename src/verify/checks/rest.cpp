#include <algorithm>

#include "verify/check.hpp"
#include "verify/shared_settings.hpp"

namespace isph::checks {
namespace {

/// Largest speed times viscosity over tension.
constexpr double resting_capillary_number = 1e-5;
/// In seconds: twenty times the viscous time of the drop.
constexpr double resting_span = 0.1;

double late_capillary_number(const Case& setup, const Record& record) {
  const std::vector<double>& times = record.curve("time");
  const auto first = std::ranges::lower_bound(times, times.back() - resting_span) - times.begin();
  const std::vector<double>& speeds = record.curve("max_speed");
  return *std::max_element(speeds.begin() + first, speeds.end()) * setup.liquid.viscosity /
         setup.liquid.surface_tension;
}

CheckMember resting_member(const std::string& name, const std::string& case_name,
                           std::vector<std::string> settings) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    findings.at_most("capillary number over the last 0.1 s", late_capillary_number(findings.setup, record),
                     resting_capillary_number);
    const auto travel = [&](const std::string& along) {
      return (record.last(along) - record.first(along)) / findings.setup.spacing;
    };
    const double upward = findings.setup.walls.empty() ? travel("centroid_z") : 0;
    findings.at_most("drift (spacings)", std::hypot(travel("centroid_x"), travel("centroid_y"), upward), 0.1);
  };
  settings.insert(settings.end(),
                  {"time.stop_when_steady=false", "time.long_steps=false", "output.series_every=2.5ms"});
  return {name, case_name, std::move(settings), nullptr, judge};
}

// Whole drops, because a mirror plane would hold the centroid in place. Each runs to its end, since a drop
// that has been still may stir again, and in short steps, which give it the most chances to.
std::vector<CheckMember> rest_members(bool full) {
  const std::string resolution = parameter("per_radius", full ? 20 : 8);
  const std::string start = parameter("start", 70);
  const std::string weight = "gravity=[0, 0, -9.81]";
  std::vector<CheckMember> members{
      resting_member("free", "validation/free_drop", {resolution, parameter("stretch", 0.05), end_at(0.3)}),
      resting_member("wall", "validation/sessile", {resolution, start, constant_angle, end_at(0.7)}),
      resting_member("gravity", "validation/sessile",
                     {resolution, start, constant_angle, weight, end_at(0.7)})};
  if (full) return members;
  members.push_back(resting_member("water", "validation/sessile", {resolution, start, water, end_at(0.4)}));
  members.push_back(
      resting_member("water-gravity", "validation/sessile", {resolution, start, water, weight, end_at(0.4)}));
  return members;
}

}  // namespace

Check rest() { return sharp_check("a drop comes to rest and stays there, free or on a wall", rest_members); }

}  // namespace isph::checks
