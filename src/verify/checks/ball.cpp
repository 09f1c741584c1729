#include "verify/check.hpp"

namespace isph::checks {

Check ball() {
  return {"a weightless drop relaxes on a solid ball, by contact angle", [](const Form& form) {
            std::vector<CheckMember> members;
            if (form.is_csf()) return members;
            const int per_radius = form.full ? 20 : 10;
            for (const int asked : {45, 120}) {
              const auto judge = [=](Findings& findings) {
                constexpr double solid_radius = 1.5e-3;
                const Record& record = findings.record;
                const double angle = exact::angle_on_ball(solid_radius, 4 * record.last("volume"),
                                                          record.settled("centroid_z"));
                findings.absolute("angle from centroid and volume (degrees)", to_degrees(angle), asked,
                                  1.5 * coarseness(per_radius));
                findings.absolute("angle along the contact line (degrees)",
                                  record.settled("ball.contact_angle"), asked, only_shown);
                judge_volume(findings, per_radius);
              };
              members.push_back({std::to_string(asked),
                                 "validation/ball",
                                 {parameter("angle", asked), parameter("per_radius", per_radius),
                                  end_at(form.full ? 1 : 0.5)},
                                 nullptr,
                                 judge});
            }
            return members;
          }};
}

}  // namespace isph::checks
