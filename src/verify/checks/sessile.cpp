#include "isph/measure/cap.hpp"
#include "verify/check.hpp"
#include "verify/shared_settings.hpp"

namespace isph::checks {
namespace {

double outline_angle(const Record& record) {
  return to_degrees(angle_from_outline(record.settled("floor.height"), record.settled("floor.base_radius")));
}

double lowest_of(const Particles& particles, const Body& drop) {
  double bottom = HUGE_VAL;
  for (const int i : drop.members) bottom = std::min(bottom, particles.position[i].z());
  return bottom;
}

/// The angle from the height and base radius of the particles themselves, each taken to be a spacing wide.
/// The paper has no fitted surface, which runs on past the last particle to the wall.
double particle_outline_angle(const Particles& particles, const Body& drop) {
  constexpr int sectors = 4;                // of a quarter drop
  constexpr double layer_thickness = 0.75;  // spacings
  Eigen::ArrayXd reach = Eigen::ArrayXd::Zero(sectors);
  double top = 0;
  const double bottom = lowest_of(particles, drop);
  for (const int i : drop.members) {
    const Vec3 position = particles.position[i];
    top = std::max(top, position.z());
    if (position.z() > std::max(bottom, 0.5) + layer_thickness) continue;
    const Vec3 arm = drop.offset(position);
    const int sector =
        std::clamp(static_cast<int>(sectors * std::atan2(arm.y(), arm.x()) / (pi / 2)), 0, sectors - 1);
    reach[sector] = std::max(reach[sector], arm.head<2>().norm());
  }
  return to_degrees(angle_from_outline(top + 0.5, reach.mean() + 0.5));
}

void watch_drop(Trial& trial) {
  const Bodies bodies = trial.simulation.bodies();
  const Body& drop = bodies.largest();
  trial.note("particle_angle", particle_outline_angle(trial.particles(), drop));
  trial.note("lowest", lowest_of(trial.particles(), drop));
  trial.note("detached_share", 1 - static_cast<double>(drop.count) / trial.count());
}

void show_other_angles(Findings& findings, double asked) {
  findings.absolute("angle from height and base radius (degrees)", outline_angle(findings.record), asked,
                    only_shown);
  findings.absolute("angle along the contact line (degrees)", findings.record.settled("floor.contact_angle"),
                    asked, only_shown);
  findings.show("detached particles", findings.record.last("detached_particles"));
}

std::vector<CheckMember> csf_sessile_members(const Form& form) {
  // Asked for, and reached by height and base radius in the paper.
  const std::map<int, double> published{{15, 16.6}, {30, 29.8},   {45, 46.0},   {60, 60.3},   {75, 76.6},
                                        {90, 91.1}, {105, 109.5}, {120, 122.1}, {135, 136.1}, {150, 140.8}};
  const int per_radius = form.full ? 20 : 10;
  std::vector<CheckMember> members;
  for (const auto& entry : published) {
    const int asked = entry.first;
    if (!form.full && asked != 60) continue;
    // The paper reads all at 1 s, but only the flattest take so long.
    const double longest_run = asked <= 30 ? 1 : 0.3;
    const auto judge = [=](Findings& findings) {
      const Record& record = findings.record;
      findings
          .absolute("angle beside the paper's (degrees)", record.settled("particle_angle"), entry.second,
                    (asked > 90 ? 5 : 3) * coarseness(per_radius))
          .known_miss_if(asked == 150, 7,
                         "the paper's own drop falls 9 degrees short, and this one only 3.5");
      findings.absolute("angle from centroid and volume (degrees)", record.settled("floor.cap_angle"), asked,
                        only_shown);
      findings.at_most("the lowest particle's height (spacings)", record.greatest("lowest"), 1);
      findings.at_most("detached liquid (%)", 100 * record.greatest("detached_share"), 1)
          .known_miss_if(asked == 15, 2.5, "the rim is one particle thick, and frays");
      show_other_angles(findings, asked);
      judge_volume(findings, per_radius);
      findings.show("kinetic energy left (J)", findings.record.settled("kinetic_energy"));
    };
    members.push_back({std::to_string(asked),
                       "published/sessile",
                       {parameter("angle", asked), parameter("per_radius", per_radius), quarter,
                        end_at(form.full ? longest_run : 0.14)},
                       watch_drop,
                       judge});
  }
  return members;
}

/// `variant` is added to the name, and its result is also compared with that of the plain member.
CheckMember sharp_sessile_member(const Form& form, int asked, const std::string& variant,
                                 std::vector<std::string> settings, int per_radius) {
  const auto judge = [=](Findings& findings) {
    const double tolerance = per_radius < 20 ? 0.3 : 0.1;
    const double angle = findings.record.settled("floor.cap_angle");
    Finding& by_centroid = findings.absolute("angle from centroid and volume (degrees)", angle, asked,
                                             judged_if(variant != "-coarse", tolerance));
    by_centroid.known_miss_if(asked == 15, 0.45, "the wedge's tip holds no particles");
    by_centroid.known_miss_if(form.full ? asked == 90 : asked == 120, 1.5 * tolerance,
                              "the run ends as steady while the packing still evens out");
    by_centroid.known_miss_if(asked == 165, 0.2, "a tenth of a degree moves this centroid by 0.007 spacings");
    const Record* plain = variant.empty() ? nullptr : findings.sibling(std::to_string(asked));
    if (plain != nullptr && variant == "-coarse") {
      findings.show("order of convergence of the angle",
                    order_of_convergence(angle - asked, plain->settled("floor.cap_angle") - asked, 2));
    } else if (plain != nullptr) {
      findings.absolute("angle beside the plain run's (degrees)", angle, plain->settled("floor.cap_angle"),
                        tolerance);
    }
    show_other_angles(findings, asked);
    judge_volume(findings, per_radius);
  };
  // Water keeps the default law of its line.
  if (variant != "-water") settings.emplace_back(constant_angle);
  settings.insert(settings.begin(), {parameter("angle", asked), parameter("per_radius", per_radius),
                                     end_at(!form.full   ? 0.8
                                            : asked < 30 ? 3
                                                         : 1.5)});
  return {std::to_string(asked) + variant,
          "validation/sessile",
          std::move(settings),
          nullptr,
          judge,
          std::to_string(asked)};
}

std::vector<CheckMember> sharp_sessile_members(const Form& form) {
  const auto member = [&](int asked, const std::string& variant, std::vector<std::string> settings) {
    return sharp_sessile_member(form, asked, variant, std::move(settings),
                                (form.full ? 20 : 10) / (variant == "-coarse" ? 2 : 1));
  };
  std::vector<CheckMember> members;
  for (int asked = 15; asked <= 165; asked += 15) {
    if (!form.full && (asked % 30 != 0 || asked == 90)) continue;
    // From much further away a weightless drop would recoil off a wall of 165 altogether.
    const int start = asked == 165 ? 150 : asked == 90 ? 120 : 90;
    members.push_back(member(asked, "", {quarter, parameter("start", start)}));
  }
  for (const int asked : form.full ? std::vector{60, 120} : std::vector{60}) {
    members.push_back(asked < 90 ? member(asked, "-from-below", {quarter, parameter("start", 40)})
                                 : member(asked, "-from-above", {quarter, parameter("start", 150)}));
    members.push_back(member(asked, "-tilted", {half, parameter("tilt", 33)}));
    members.push_back(member(asked, "-coarse", {quarter}));
    // Water rings for long, so it is sampled often enough for a mean.
    members.push_back(
        member(asked, "-water", {quarter, water, end_at(form.full ? 0.6 : 0.3), "output.series_every=1ms"}));
  }
  return members;
}

}  // namespace

Check sessile() {
  return {"a weightless drop relaxes on a plane, by contact angle", [](const Form& form) {
            return form.is_csf() ? csf_sessile_members(form) : sharp_sessile_members(form);
          }};
}

}  // namespace isph::checks
