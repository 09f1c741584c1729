#include "isph/measure/free_surface.hpp"
#include "verify/check.hpp"
#include "verify/shared_settings.hpp"

namespace isph::checks {
namespace {

/// Keeps the latest outline: the radius and height of the outermost particles of a slice.
void watch_outline(Trial& trial) {
  const SurfaceMarks marks = traits_of(trial.setup.scheme).surface_marks;
  const FreeSurface surface(trial.particles(), trial.simulation.bodies(), trial.simulation.model(), marks);
  std::vector<double>& radii = trial.record.curves["outline_radius"] = {};
  std::vector<double>& heights = trial.record.curves["outline_height"] = {};
  for (const Patch& patch : surface.patches()) {
    if (std::abs(patch.origin.y()) > 1) continue;
    const auto [distance, normal] = patch.at(patch.origin);
    const Vec3 point = (patch.origin - distance * normal) * trial.setup.spacing;
    radii.push_back(point.head<2>().norm());
    heights.push_back(point.z());
  }
}

CheckMember flattening_member(const Form& form, double bond, double angle) {
  const int per_radius = form.full ? 20 : 10;
  const auto judge = [=](Findings& findings) {
    const Case& setup = findings.setup;
    const Record& record = findings.record;
    const double volume = 4 * record.last("volume");
    const exact::Profile exact =
        exact::sessile_profile(setup.liquid, volume, to_radians(angle), setup.gravity.at(0).norm());
    // For csf: the 5% that three degrees of angle make, and the half spacing to which its surface is known.
    const double tolerance =
        form.is_csf() ? 0.05 + setup.spacing / 2 / exact.height.front() : 0.02 * coarseness(per_radius);
    findings.relative("height (mm)", 1e3 * record.settled("floor.height"), 1e3 * exact.height.front(),
                      tolerance);
    findings.relative("base radius (mm)", 1e3 * record.settled("floor.base_radius"),
                      1e3 * exact.radius.back(), only_shown);
    // Sinking is slow if, at this rate, the run would have to last as long again to use up the tolerance.
    const double end = record.last("time");
    findings.relative("centroid height beside earlier (mm)", 1e3 * record.settled("centroid_z"),
                      1e3 * record.mean("centroid_z", 0.65 * end, 0.75 * end),
                      judged_if(!form.is_csf(), tolerance / 4));
    findings.show("detached particles", record.last("detached_particles"));
    judge_volume(findings, per_radius);
    for (std::size_t i = 0; i < exact.radius.size(); i += 8) {
      findings.exact_curves["outline_radius"].push_back(exact.radius[i]);
      findings.exact_curves["outline_height"].push_back(exact.height[i]);
    }
  };
  std::vector<std::string> settings{parameter("bond", bond), parameter("angle", angle),
                                    parameter("per_radius", per_radius), quarter, "output.series_every=5ms"};
  if (!form.is_csf()) settings.emplace_back(constant_angle);
  settings.push_back(end_at(!form.is_csf() ? 0.8 : form.full ? 0.25 : 0.12));
  return {fmt::format("{}", bond), "published/gravity", settings, watch_outline, judge};
}

}  // namespace

Check gravity() {
  return {"a drop flattens under its weight, by Bond number", [](const Form& form) {
            std::vector<CheckMember> members;
            if (form.is_csf() && form.full) members.push_back(flattening_member(form, 0.001, 50));
            members.push_back(flattening_member(form, 1, 50));
            if (!form.is_csf() || form.full) members.push_back(flattening_member(form, 5, 50));
            if (form.full) members.push_back(flattening_member(form, 40, form.is_csf() ? 50 : 120));
            if (form.is_csf() && form.full) members.push_back(flattening_member(form, 100, 50));
            return members;
          }};
}

}  // namespace isph::checks
