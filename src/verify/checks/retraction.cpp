#include "verify/check.hpp"
#include "verify/fits.hpp"

namespace isph::checks {
namespace {

constexpr double sheet_thickness = 0.1e-3;

/// The rim's middle. Its tip is slower, by the growth of its radius.
void watch_rim(Trial& trial) {
  double moment = 0;
  double weights = 0;
  for (int i = 0; i < trial.count(); ++i) {
    const double weight = trial.volume(i) * std::max(trial.position(i).z() - sheet_thickness / 2, 0.0);
    moment += weight * trial.position(i).x();
    weights += weight;
  }
  trial.note("rim", moment / weights);
}

std::vector<CheckMember> retraction_members(bool full) {
  const auto judge = [](Findings& findings) {
    const Record& record = findings.record;
    const double end = record.last("time");
    findings.relative("speed of the rim (m/s)",
                      (record.at("rim", 0.7 * end) - record.last("rim")) / (0.3 * end),
                      exact::retraction_speed(findings.setup.liquid, sheet_thickness), 0.03);
  };
  const int across = full ? 16 : 8;
  return {{std::to_string(across), "validation/retraction", {parameter("across", across)}, watch_rim, judge}};
}

}  // namespace

Check retraction() {
  return sharp_check("the edge of a planar sheet draws back, by particles across it", retraction_members);
}

}  // namespace isph::checks
