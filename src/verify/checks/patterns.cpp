#include "verify/check.hpp"
#include "verify/shared_settings.hpp"

namespace isph::checks {
namespace {

CheckMember gradient_member(int per_radius) {
  const auto judge = [=](Findings& findings) {
    findings.relative("place where the drop ends (mm)", 1e3 * findings.record.last("centroid_x"), 1.5,
                      0.02 * coarseness(per_radius));
    findings.show("greatest speed (mm/s)", 1e3 * findings.record.greatest("velocity_x"));
  };
  return {"gradient", "validation/gradient", {parameter("per_radius", per_radius)}, nullptr, judge};
}

CheckMember stripe_member(int per_radius) {
  constexpr int floor_angle = 60;
  constexpr int stripe_angle = 110;
  // In spacings. A held front that overhangs does not bring wall particles this far.
  constexpr double on_stripe = 1.5;
  const auto watch = [=](Trial& trial) {
    const Case& setup = trial.setup;
    double front = -HUGE_VAL;
    for (int i = 0; i < trial.count(); ++i) {
      if (trial.position(i).z() < setup.spacing)
        front = std::max(front, trial.position(i).x() / setup.spacing);
    }
    trial.note("front", front);
    // Only the two contact lines resist the push: weight = tension (cos rear - cos front).
    const double area = trial.record.last("volume") / (setup.domain.max.y() - setup.domain.min.y());
    const double push = setup.liquid.density * area * setup.gravity.at(trial.simulation.time()).x() /
                        setup.liquid.surface_tension;
    trial.note("front_angle", to_degrees(std::acos(std::cos(to_radians(floor_angle)) - push)));
    trial.done = front > on_stripe;
  };
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    findings.absolute("front angle at release, by force (degrees)",
                      record.at("front_angle", record.time_of("front", on_stripe)), stripe_angle,
                      5 * coarseness(per_radius));
  };
  return {"stripe",
          "validation/stripe",
          {parameter("per_radius", per_radius), parameter("angle", floor_angle),
           parameter("stripe", stripe_angle)},
          watch,
          judge};
}

/// A half ball spreads to the edge of a wetted spot, where its line must come to rest on the jump.
CheckMember spot_member(int per_radius) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const Case::Liquid& liquid = findings.setup.liquid;
    findings.absolute("radius of the base less the spot's (spacings)",
                      (record.settled("floor.base_radius") - 1.1e-3) / findings.setup.spacing, 0, 0.5);
    findings.at_most("capillary number at the end",
                     record.settled("max_speed") * liquid.viscosity / liquid.surface_tension, 1e-3);
  };
  return {"spot",
          "validation/sessile",
          {parameter("per_radius", per_radius), quarter,
           "walls.floor.contact_angle='hypot(x, y) < 1.1mm ? 40 : 130'", constant_angle, end_at(0.3),
           "time.stop_when_steady=false"},
          nullptr,
          judge};
}

CheckMember switch_member(int per_radius) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const double tolerance = per_radius < 20 ? 1.5 : 0.5;  // as for `sessile`
    findings.absolute("angle before the switch (degrees)", record.at("floor.cap_angle", 0.2), 60, tolerance);
    findings.absolute("angle after it (degrees)", record.last("floor.cap_angle"), 120, tolerance);
  };
  return {"switch",
          "validation/sessile",
          {parameter("per_radius", per_radius), quarter, "walls.floor.contact_angle=60 + 60 * (t > 0.2)",
           constant_angle, end_at(0.4), "time.stop_when_steady=false"},
          nullptr,
          judge};
}

std::vector<CheckMember> patterns_members(bool full) {
  const int per_radius = full ? 20 : 10;
  return {gradient_member(full ? 16 : 8), stripe_member(per_radius), spot_member(per_radius),
          switch_member(per_radius)};
}

}  // namespace

Check patterns() { return sharp_check("a contact angle that varies in place or time", patterns_members); }

}  // namespace isph::checks
