#include "verify/check.hpp"

namespace isph::checks {
namespace {

/// The thickness is taken between these heights above the first level: past the meniscus, and behind the
/// thicker film that follows the contact line.
constexpr double film_from = 3e-3;
constexpr double film_to = 4e-3;
constexpr double bath_width = 3e-3;

void watch_film(Trial& trial) {
  const Case& setup = trial.setup;
  double volume = 0;
  for (int i = 0; i < trial.count(); ++i) {
    const double height = trial.position(i).z();
    volume += trial.volume(i) *
              std::clamp(0.5 + std::min(height - film_from, film_to - height) / setup.spacing, 0.0, 1.0);
  }
  const double width = setup.domain.is_planar() ? 1 : setup.domain.max.y() - setup.domain.min.y();
  trial.note("thickness", volume / ((film_to - film_from) * width));
}

CheckMember film_member(const std::string& name, int per_radius, const std::string& geometry) {
  const auto judge = [=](Findings& findings) {
    const Case& setup = findings.setup;
    const double speed = setup.walls[0].motion.value().velocity(0).z();
    const double gravity = setup.gravity.at(0).norm();
    // The bath sinks as the film leaves it, which adds to the plate's speed past the meniscus.
    const double sinking = speed * exact::drawn_film(setup.liquid, speed, gravity) / bath_width;
    const double end = findings.record.last("time");
    findings.relative("thickness of the film (um)", 1e6 * findings.record.mean("thickness", 0.75 * end, end),
                      1e6 * exact::drawn_film(setup.liquid, speed + sinking, gravity),
                      0.1 * coarseness(per_radius));
  };
  return {name,
          "validation/drawn_plate",
          {parameter("per_radius", per_radius), "geometry=" + geometry},
          watch_film,
          judge};
}

std::vector<CheckMember> film_members(bool full) {
  std::vector<CheckMember> members{film_member("Ca0.1", full ? 20 : 14, "3d")};
  if (full) members.push_back(film_member("planar", 60, "planar"));
  return members;
}

}  // namespace

Check film() { return sharp_check("the film on a plate that is drawn out of a bath", film_members); }

}  // namespace isph::checks
