#include "isph/measure/cap.hpp"
#include "verify/bisect.hpp"
#include "verify/check.hpp"
#include "verify/shared_settings.hpp"

namespace isph::checks {
namespace {

constexpr double advancing_angle = to_radians(100.0);

/// So slow a drop is a spherical cap: on its first base, until that would take more than the advancing angle.
void judge_feed(Findings& findings) {
  const Record& record = findings.record;
  const double copies = findings.setup.domain.is_section() ? 1 : 4;
  const double first_base = record.first("floor.base_radius");
  Eigen::Array3d worst = Eigen::Array3d::Zero();
  for (std::size_t row = 0; row < record.curve("time").size(); ++row) {
    const auto measured = [&](const char* name) { return record.curve(name)[row]; };
    const auto radius_at = [&](double angle) {
      return spherical_cap(copies * measured("volume"), angle).sphere_radius;
    };
    const double pinned =
        exact::bisect(1, 3, [&](double angle) { return first_base - radius_at(angle) * std::sin(angle); });
    const double angle = std::min(pinned, advancing_angle);
    const double radius = radius_at(angle);
    const Eigen::Array3d found(measured("floor.height"), measured("floor.base_radius"),
                               measured("mean_pressure"));
    const Eigen::Array3d of_cap(radius * (1 - std::cos(angle)), radius * std::sin(angle),
                                2 * findings.setup.liquid.surface_tension / radius);
    worst = (100 * (found / of_cap - 1).abs()).binaryExpr(worst, [](double error, double so_far) {
      return std::isnan(error) ? error : std::max(so_far, error);
    });
  }
  findings.at_most("greatest error of the height (%)", worst[0], 1);
  findings.at_most("greatest error of the base (%)", worst[1], 1);
  findings.at_most("greatest error of the pressure (%)", worst[2], 1);
  findings.relative("volume at the end, over the first", record.last("volume") / record.first("volume"), 2,
                    0.01);
  findings.at_most("steps", static_cast<double>(record.steps), 5000);
}

std::vector<CheckMember> slow_feed_members(bool full) {
  const std::string resolution = parameter("per_radius", full ? 20 : 10);
  return {{"quarter", "validation/slow_feed", {resolution}, nullptr, judge_feed},
          {"axisymmetric", "validation/slow_feed", {resolution, axisymmetric}, nullptr, judge_feed}};
}

}  // namespace

Check slow_feed() {
  return sharp_check("a drop of water is fed for a minute, in long steps", slow_feed_members);
}

}  // namespace isph::checks
