#include "verify/check.hpp"

namespace isph::checks {
namespace {

constexpr double pipe_tolerance = 0.02;

struct PipeFlow {
  const char* name;
  /// In m/s; negative if the inlet sucks.
  double speed;
  std::vector<std::string> settings;
};

/// Notes means between two distances from the inlet, in the pipe's frame.
void note_stretch(Trial& trial, double from, double to) {
  const Vec3 axis = trial.setup.inlets[0].direction;
  const std::optional<Motion>& motion = trial.setup.walls[0].motion;
  const Vec3 carried = motion ? motion->velocity(0) : Vec3::Zero();
  std::vector<Eigen::Array3d> samples;
  for (int i = 0; i < trial.count(); ++i) {
    const double along =
        (trial.position(i) - trial.setup.inlets[0].center - trial.simulation.time() * carried).dot(axis);
    if (along > from && along < to)
      samples.emplace_back(along, (trial.velocity(i) - carried).dot(axis), trial.particles().pressure[i]);
  }
  const Eigen::Map<const Eigen::Array3Xd> all(samples.front().data(), 3, std::ssize(samples));
  const Eigen::ArrayXd along = all.row(0) - all.row(0).mean();
  trial.note("mean_speed", all.row(1).mean());
  trial.note("mean_squared_speed", all.row(1).square().mean());
  trial.note("pressure_gradient", (along * all.row(2).transpose()).sum() / along.square().sum() *
                                      trial.simulation.model().scales.unit(dimension::pressure));
}

CheckMember pipe_member(PipeFlow flow, int per_radius) {
  const double speed = flow.speed;
  const auto judge = [=](Findings& findings) {
    constexpr double bore = 1.85e-3;
    const double end = findings.record.last("time");
    const auto mean = [&](const char* name) { return findings.record.mean(name, 0.6 * end, end); };
    findings.relative("mean speed (m/s)", mean("mean_speed"), speed, pipe_tolerance);
    findings.relative("flux of momentum (m^2/s^2)", mean("mean_squared_speed"), 4 * speed * speed / 3,
                      pipe_tolerance);
    findings.relative("pressure gradient (Pa/mm)", 1e-3 * mean("pressure_gradient"),
                      -8e-3 * findings.setup.liquid.viscosity * speed / (bore * bore), pipe_tolerance);
  };
  flow.settings.push_back(parameter("speed", speed));
  flow.settings.push_back(parameter("per_radius", per_radius));
  return {flow.name, "validation/pipe", flow.settings, [](Trial& trial) { note_stretch(trial, 4e-3, 8e-3); },
          judge};
}

/// As fine in the quick form, since this lattice leaves a gap in the corner of the bore.
CheckMember syringe_member() {
  const auto judge = [](Findings& findings) {
    const Record& record = findings.record;
    findings.relative("volume drawn (uL)", 4e9 * (record.first("volume") - record.last("volume")), pi / 4,
                      pipe_tolerance);
    findings.relative("mean speed 1 to 2 mm above the pump (m/s)", record.mean("mean_speed", 0.02, 0.05),
                      -0.02, pipe_tolerance);
  };
  return {"syringe", "validation/syringe", {}, [](Trial& trial) { note_stretch(trial, 1e-3, 2e-3); }, judge};
}

std::vector<CheckMember> pipe_members(bool full) {
  const int per_radius = full ? 12 : 8;
  return {pipe_member({"blowing", 0.1, {}}, per_radius),
          pipe_member({"sucking", -0.1, {parameter("filled", 20e-3), parameter("tilt", 20)}}, per_radius),
          pipe_member({"narrow", 0.1, {parameter("mouth", 0.55)}}, per_radius),
          pipe_member({"carried", 0.1, {parameter("tilt", 55), parameter("carried", -0.15)}}, per_radius),
          syringe_member()};
}

}  // namespace

Check pipe() { return sharp_check("the flow that an inlet drives in a pipe", pipe_members); }

}  // namespace isph::checks
