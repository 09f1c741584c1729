#include "verify/check.hpp"
#include "verify/fits.hpp"

namespace isph::checks {
namespace {

double wavelength_of(const Case& setup) { return setup.domain.max.x() - setup.domain.min.x(); }

void watch_wave(Trial& trial) {
  std::vector<double> cosines;
  std::vector<double> heights;
  for (const SurfacePoint& point : trial.simulation.surface_points()) {
    cosines.push_back(std::cos(2 * pi * point.position.x() / wavelength_of(trial.setup)));
    heights.push_back(point.position.z());
  }
  trial.note("amplitude", fit_line(cosines, heights).slope);
}

std::vector<CheckMember> wave_members(bool full) {
  const auto judge = [](Findings& findings) {
    const Record& record = findings.record;
    const std::vector<double>& times = record.curve("time");
    std::vector<double>& exact = findings.exact_curves["amplitude"];
    double squares = 0;
    for (std::size_t i = 0; i < times.size(); ++i) {
      exact.push_back(record.first("amplitude") *
                      exact::wave_amplitude(findings.setup.liquid, wavelength_of(findings.setup), times[i]));
      squares += std::pow(record.curve("amplitude")[i] - exact.back(), 2);
    }
    findings.at_most("root mean square error (% of the first amplitude)",
                     100 * std::sqrt(squares / static_cast<double>(times.size())) / record.first("amplitude"),
                     1);
  };
  const int across = full ? 96 : 48;
  return {
      {std::to_string(across), "validation/wave", {parameter("per_wavelength", across)}, watch_wave, judge}};
}

}  // namespace

Check wave() {
  return sharp_check("a planar capillary wave dies away, by particles per wavelength", wave_members);
}

}  // namespace isph::checks
