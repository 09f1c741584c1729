#include "verify/check.hpp"
#include "verify/shared_settings.hpp"

namespace isph::checks {
namespace {

/// The drop has passed when this share of it is half a radius down the ramp. A drop that is held bulges less
/// far, and the single particles that `csf` lets through are fewer.
constexpr double passed_share = 0.1;

CheckMember pinning_member(const Form& form, double slope) {
  const auto watch = [=](Trial& trial) {
    const Vec3 edge(1.3e-3, 0, 0);
    const Vec3 down_ramp(std::cos(to_radians(slope)), 0, -std::sin(to_radians(slope)));
    double beyond = 0;
    for (int i = 0; i < trial.count(); ++i)
      beyond += (trial.position(i) - edge).dot(down_ramp) > 0.5e-3 ? 1 : 0;
    trial.note("share_beyond", beyond / trial.count());
    trial.done = beyond / trial.count() > 2 * passed_share;
  };
  const auto judge = [=](Findings& findings) {
    const double share = 100 * findings.record.greatest("share_beyond");
    if (slope < 90) {
      findings.at_least("passes: liquid beyond the edge (%)", share, 100 * passed_share);
    } else {
      // The run stops soon after the drop has passed, so the share would not tell how bad a miss is.
      const double held = share > 100 * passed_share ? findings.record.time_of("share_beyond", passed_share) /
                                                           findings.setup.time.end
                                                     : 1;
      findings.at_most("is held: time left when it passes (%)", 100 * (1 - held), 0)
          .known_miss_if(!form.is_csf() && !form.full, 30,
                         "the edge is close to letting go, and does at 10 per radius");
      findings.show("liquid beyond the edge (%)", share);
    }
    findings.show("detached particles", findings.record.last("detached_particles"));
  };
  std::vector<std::string> settings{parameter("slope", slope), parameter("per_radius", form.full ? 20 : 10),
                                    half};
  // A longer run-up is the harder test. The angle is constant, as in the paper: the drop passes the steeper
  // edges only by its momentum, which a line's friction would take.
  if (!form.is_csf())
    settings.insert(settings.end(),
                    {parameter("start", 0), constant_angle, "walls.1.contact_angle.dynamic=none"});
  return {fmt::format("{}", slope), "published/pinning", settings, watch, judge};
}

}  // namespace

Check pinning() {
  return {
      "a driven drop passes an edge or is held, by the slope beyond it", [](const Form& form) {
        std::vector<CheckMember> members;
        for (const double slope : form.full ? std::vector{22.5, 45.0, 67.5, 90.0} : std::vector{45.0, 90.0}) {
          members.push_back(pinning_member(form, slope));
        }
        return members;
      }};
}

}  // namespace isph::checks
