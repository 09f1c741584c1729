#include "verify/check.hpp"

namespace isph::checks {
namespace {

constexpr double delivery_tolerance = 0.005;

/// Counting particles shows that they were added; the surface shows that they take up their room.
CheckMember swelling_member(int per_radius) {
  constexpr double stroke = 3e-9;
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const auto gain = [&](const std::string& name, double time) {
      return 4e9 * (record.at(name, time) - record.first(name));
    };
    const double period = record.last("time");
    findings.relative("volume delivered (uL)", gain("volume", period / 2), 1e9 * stroke, delivery_tolerance);
    findings.relative("gain of the enclosed volume (uL)", gain("enclosed_volume", period / 2), 1e9 * stroke,
                      2 * delivery_tolerance * coarseness(per_radius));
    findings.relative("volume drawn back (uL)", gain("volume", period / 2) - gain("volume", period),
                      1e9 * stroke, delivery_tolerance);
    findings.relative("loss of the enclosed volume (uL)",
                      gain("enclosed_volume", period / 2) - gain("enclosed_volume", period), 1e9 * stroke,
                      2 * delivery_tolerance * coarseness(per_radius));
    judge_volume(findings, per_radius);
  };
  return {"drop",
          "validation/pumped",
          {parameter("per_radius", per_radius), parameter("stroke", stroke), parameter("period", 0.3),
           "walls.floor.contact_angle=90"},
          nullptr,
          judge};
}

/// The particles are counted, and the flow must carry as much through a section one radius from the disc.
CheckMember jet_member(int per_radius) {
  const auto watch = [](Trial& trial) {
    const double radius = trial.setup.inlets[0].radius;
    const double reach = 2 * trial.setup.spacing;
    double flux = 0;
    for (int i = 0; i < trial.count(); ++i)
      flux +=
          std::max(1 - std::abs(trial.position(i).z() - radius) / reach, 0.0) / reach * trial.velocity(i).z();
    trial.note("flux", 4 * flux * std::pow(trial.setup.spacing, 3));
  };
  const auto judge = [](Findings& findings) {
    const Record& record = findings.record;
    const double time = record.last("time");
    const double section = pi * std::pow(findings.setup.inlets[0].radius, 2);
    const double removed = record.last("removed_particles") * std::pow(findings.setup.spacing, 3);
    findings.relative("volume delivered (uL)", 4e9 * (record.last("volume") + removed),
                      1e9 * section * (0.3 * time + 2.5 * time * time), delivery_tolerance);
    findings.relative("flow through a section (uL/s)", 1e9 * record.mean("flux", 0.01, 0.03),
                      1e9 * section * (0.3 + 5 * 0.02), 0.02);
    findings.at_least("share that has left the domain (%)", 100 * removed / (removed + record.last("volume")),
                      40);
  };
  return {"jet", "validation/jet", {parameter("per_radius", per_radius)}, watch, judge};
}

/// The jet has the momentum that came through the disc, less the pull of its surface, which is pi R sigma.
CheckMember thrust_member(const char* name, double tilt, double carried, int per_radius) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    constexpr double speed = 3;
    const Case::Liquid& liquid = findings.setup.liquid;
    const double pull = liquid.surface_tension / (liquid.density * findings.setup.inlets[0].radius * speed);
    const Vec3 direction = findings.setup.inlets[0].direction;
    const Vec3 velocity(record.last("velocity_x") - carried, 0, record.last("velocity_z"));
    findings.relative("mean speed along the needle (m/s)", velocity.dot(direction), speed - pull, 0.02);
    findings.at_most("mean speed across it (m/s)", velocity.cross(direction).norm(), 0.02 * speed);
  };
  return {name,
          "validation/nozzle",
          {parameter("per_radius", per_radius), parameter("tilt", tilt), parameter("carried", carried)},
          nullptr,
          judge};
}

/// The hole is drilled at 45 degrees into a plate that repels the jet.
CheckMember aslant_member(int per_radius) {
  CheckMember member = thrust_member("aslant", 45, 0, per_radius);
  member.settings.emplace_back("walls=[{plane: {point: [0, 0, 0], normal: [0, 0, 1]}, contact_angle: 150}]");
  return member;
}

/// A drop grows on a disc that had no liquid on it.
CheckMember dry_member(int per_radius) {
  const auto judge = [](Findings& findings) {
    const auto greatest = [&](const char* name) {
      double most = 0;
      for (const double value : findings.record.curve(name)) most = std::fmax(most, value);
      return most;
    };
    findings.at_most("greatest speed (m/s)", greatest("max_speed"), 0.35);
    findings.at_most("detached particles", greatest("detached_particles"), 0);
    findings.absolute("bodies", findings.record.last("bodies"), 1, 0);
  };
  return {"dry",
          "validation/nozzle",
          {parameter("per_radius", per_radius), parameter("tilt", -90), parameter("speed", 0.04),
           parameter("length", 0.8e-3), "gravity=[0, 0, -9.81]"},
          nullptr,
          judge};
}

std::vector<CheckMember> inlet_members(bool full) {
  const int per_radius = full ? 10 : 6;
  return {swelling_member(full ? 20 : 10),
          jet_member(per_radius),
          thrust_member("tilted", 35, 0, per_radius),
          thrust_member("carried", 110, 1.5, per_radius),
          aslant_member(per_radius),
          dry_member(per_radius)};
}

}  // namespace

Check inlet() { return sharp_check("what an inlet delivers to a drop or a free jet", inlet_members); }

}  // namespace isph::checks
