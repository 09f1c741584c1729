// The experiment of C. T. Gabbard, E. A. Agüero, R. Cimpeanu, K. Kuehr, E. Silver, J.-W. Barotta,
// C. A. Galeano-Rios and D. M. Harris, "Drop rebound at low Weber number", J. Fluid Mech. 1019, A25 (2025).

#include "verify/check.hpp"
#include "verify/shared_settings.hpp"

namespace isph::checks {
namespace {

struct Measured {
  double value;
  double uncertainty;
};

/// Lengths are in radii, and times in sqrt(density radius^3 / tension).
struct Bounce {
  std::string_view name;
  double weber;
  double ohnesorge;
  double bond;
  Measured restitution;
  Measured contact_time;
  /// The largest equatorial radius, less 1.
  Measured widening;
};

/// Of their impacts with Ohnesorge numbers of 0.02 to 0.05, those nearest to four Weber numbers.
constexpr std::array<Bounce, 4> bounces{{
    {"We0.1", 0.09992, 0.0249, 0.04112, {0.8603, 0.039}, {3.368, 0.0998}, {0.1034, 0.0306}},
    {"We0.5", 0.4989, 0.03032, 0.01871, {0.7879, 0.0508}, {2.716, 0.1006}, {0.2024, 0.0398}},
    {"We2", 2.044, 0.04863, 0.1098, {0.5315, 0.0312}, {2.346, 0.0267}, {0.3559, 0.0286}},
    {"We10", 9.922, 0.0487, 0.1092, {0.4425, 0.0594}, {2.195, 0.0268}, {0.7266, 0.0286}},
}};

/// Their camera cannot tell a lower drop from one in contact.
constexpr double contact_height = 0.02;

double bouncing_radius(const Case& setup, const Record& record) {
  return exact::ball_radius((setup.domain.is_section() ? 1 : 4) * record.last("volume"));
}

/// Notes the clearance and the equatorial radius of the fitted surface, in radii.
void watch_bounce(Trial& trial) {
  const double radius = bouncing_radius(trial.setup, trial.record);
  const double spacing = trial.setup.spacing;
  double underside = 0;
  int underside_points = 0;
  double widest = 0;
  for (const auto& [position, normal, body] : trial.simulation.surface_points()) {
    const double from_axis = position.head<2>().norm();
    widest = std::max(widest, from_axis);
    if (from_axis > 2 * spacing || normal.z() > -0.5) continue;
    // The circle through this point that is level on the axis.
    underside += position.z() - from_axis * normal.head<2>().norm() / (1 - normal.z());
    ++underside_points;
  }
  // Liquid that lies on the wall has no surface there.
  bool lies_on_wall = underside_points == 0;
  for (int i = 0; i < trial.count(); ++i) {
    // A hard impact may leave a cavity on the axis alone.
    lies_on_wall = lies_on_wall || (trial.particles().depth[i] > 1.5 && trial.position(i).z() < spacing);
  }
  const double clearance = !lies_on_wall ? underside / underside_points / radius : 0;
  trial.note("clearance", clearance);
  trial.note("closeness", -clearance);
  trial.note("equator", widest / radius);
  trial.done = clearance > 5 * contact_height && trial.record.last("velocity_z") > 0;
}

CheckMember rebound_member(const Bounce& bounce, int per_radius) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const Case& setup = findings.setup;
    const double unit = std::sqrt(setup.liquid.density * std::pow(bouncing_radius(setup, record), 3) /
                                  setup.liquid.surface_tension);
    const double landing = record.time_of("closeness", -contact_height);
    const double leaving = record.time_of("clearance", contact_height);
    const double lift = record.at("centroid_z", leaving) - record.at("centroid_z", landing);
    const double restitution =
        std::sqrt(std::pow(record.at("velocity_z", leaving), 2) + 2 * setup.gravity.at(0).norm() * lift) /
        -record.at("velocity_z", landing);
    const auto compare = [&](const char* quantity, double value, const Measured& measured) -> Finding& {
      return findings.relative(quantity, value, measured.value,
                               0.1 * coarseness(per_radius) + measured.uncertainty / measured.value);
    };
    compare("restitution", restitution, bounce.restitution)
        .known_miss_if(bounce.name == "We2" && per_radius >= 20, setup.domain.is_section() ? 0.22 : 0.2,
                       "the authors' own simulations are as far above this series of their experiments");
    compare("contact time (capillary times)", (leaving - landing) / unit, bounce.contact_time);
    compare("largest equatorial radius, less 1 (radii)", record.greatest("equator") - 1, bounce.widening);
  };
  return {std::string(bounce.name),
          "validation/rebound",
          {parameter("weber", bounce.weber), parameter("ohnesorge", bounce.ohnesorge),
           parameter("bond", bounce.bond), parameter("per_radius", per_radius)},
          watch_bounce,
          judge};
}

std::vector<CheckMember> rebound_members(bool full) {
  std::vector<CheckMember> members;
  for (const Bounce& bounce : bounces) {
    if (full || bounce.name == "We2") members.push_back(rebound_member(bounce, full ? 20 : 10));
    if (!full && bounce.name == "We2") continue;
    CheckMember& round = members.emplace_back(rebound_member(bounce, full ? 60 : 14));
    round.name += "-axisymmetric";
    round.settings.emplace_back(axisymmetric);
  }
  return members;
}

}  // namespace

Check rebound() {
  return sharp_check("a drop bounces, against experiment, by Weber number", rebound_members);
}

}  // namespace isph::checks
