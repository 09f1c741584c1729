#include "verify/check.hpp"

namespace isph::checks {
namespace {

/// Notes the worst error of the rows that drops.csv would hold, against free flight from the case's fills.
void watch_flights(Trial& trial) {
  const Case& setup = trial.setup;
  const std::array<Vec3, 3> starts{Vec3(0, 0, 0), Vec3(-2.5e-3, 0, 0), Vec3(0, 2.5e-3, 1e-3)};
  constexpr std::array radii{1e-3, 0.8e-3, 0.6e-3};
  std::vector<Drop> drops = trial.simulation.follow_drops();
  std::ranges::sort(drops, std::greater{}, &Drop::volume);
  const double time = trial.simulation.time();
  const Vec3 gravity = setup.gravity.at(0);
  Eigen::Array3d errors = Eigen::Array3d::Zero();
  for (std::size_t i = 0; i < std::min(drops.size(), starts.size()); ++i) {
    const Vec3 thrown = setup.fills[i].velocity(starts[i]);
    const Vec3 place = starts[i] + time * (thrown + time / 2 * gravity);
    const Vec3 velocity = thrown + time * gravity;
    errors = errors.max(Eigen::Array3d(std::abs(drops[i].volume / (4 * pi / 3 * std::pow(radii[i], 3)) - 1),
                                       (drops[i].centroid - place).norm() / setup.spacing,
                                       (drops[i].velocity - velocity).norm() / velocity.norm()));
  }
  trial.note("volume_error", errors[0]);
  trial.note("place_error", errors[1]);
  trial.note("velocity_error", errors[2]);
}

std::vector<CheckMember> drops_members(bool /*full*/) {
  const auto judge = [](Findings& findings) {
    const Record& record = findings.record;
    findings.absolute("drops", record.least("bodies"), 3, 0);
    // The lattice cannot fill a ball of six spacings' radius more exactly.
    findings.at_most("error of a volume (%)", 100 * record.greatest("volume_error"), 2);
    findings.at_most("error of a place (spacings)", record.greatest("place_error"), 0.25);
    findings.at_most("error of a velocity (%)", 100 * record.greatest("velocity_error"), 0.1);
    judge_momentum_correction(findings, record.last("time"));
  };
  return {{"thrown", "validation/three_drops", {}, watch_flights, judge}};
}

}  // namespace

Check drops() { return sharp_check("the volume, place and velocity of separate drops", drops_members); }

}  // namespace isph::checks
