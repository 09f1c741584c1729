#include "verify/check.hpp"
#include "verify/exact_drying.hpp"
#include "verify/fits.hpp"
#include "verify/shared_settings.hpp"
#include "verify/stretch.hpp"

namespace isph::checks {
namespace {

/// The cases' wavelength and radius, and their tension with the layer.
constexpr double coated_size = 1e-3;
constexpr double coated_tension = 0.01;

void watch_coated_wave(Trial& trial) {
  std::vector<double> cosines;
  std::vector<double> heights;
  for (const SurfacePoint& point : trial.simulation.surface_points()) {
    cosines.push_back(std::cos(2 * pi * point.position.x() / coated_size));
    heights.push_back(point.position.z());
  }
  trial.note("amplitude", fit_line(cosines, heights).slope);
}

CheckMember coated_member(bool is_wave, double elasticity, std::vector<std::string> settings) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const exact::CoatedLiquid liquid{findings.setup.liquid.density, findings.setup.liquid.viscosity,
                                     coated_tension, elasticity};
    const exact::Oscillation exact =
        is_wave ? exact::coated_wave(liquid, coated_size) : exact::coated_drop(liquid, coated_size);
    // The layer's own wave must have died first.
    const exact::Oscillation fitted =
        fit_oscillation(record.curve("time"), record.curve(is_wave ? "amplitude" : "stretch"),
                        record.last("time") / 4, exact.frequency);
    findings.relative("decay rate (1/s)", fitted.decay, exact.decay, 0.1)
        .known_miss_if(findings.setup.spacing > coated_size / 100 && is_wave && elasticity > 0.2, 0.17,
                       "the viscous layer under the surface is no thicker than the kernel");
    findings.relative("frequency (rad/s)", fitted.frequency, exact.frequency, only_shown);
    findings.at_most("range of the amount (%)",
                     100 * (record.greatest("surfactant_amount") / record.least("surfactant_amount") - 1),
                     0.5);
  };
  settings.push_back(parameter("elasticity", elasticity));
  return {fmt::format("{}-{}", is_wave ? "wave" : "drop", elasticity),
          is_wave ? "validation/coated_wave" : "validation/coated_drop", std::move(settings),
          is_wave ? watch_coated_wave : watch_stretch, judge};
}

std::vector<CheckMember> surfactant_members(bool full) {
  std::vector<CheckMember> members;
  for (const double elasticity :
       full ? std::vector{0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 1.0} : std::vector{0.05, 0.3}) {
    members.push_back(coated_member(true, elasticity, {parameter("per_wavelength", full ? 160 : 64)}));
    members.push_back(
        coated_member(false, elasticity, {axisymmetric, parameter("per_radius", full ? 40 : 30)}));
  }
  return members;
}

}  // namespace

Check surfactant() {
  return sharp_check("a coated wave and drop die away, by elasticity over tension", surfactant_members);
}

}  // namespace isph::checks
