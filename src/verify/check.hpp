#pragma once

// A check is one file, checks/NAME.cpp, that defines `Check checks::NAME()`, with the values that
// its quick form has given in checks/NAME.tsv. The build lists the files.

#include <fmt/format.h>

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "isph/simulation/simulation.hpp"
#include "isph/verify/exact.hpp"
#include "verify/findings.hpp"
#include "verify/record.hpp"

namespace isph {

struct Form {
  std::string scheme;
  bool full = false;

  [[nodiscard]] bool is_csf() const { return scheme == "csf"; }
};

/// A run in progress, as a check sees it at each of the case's series times.
struct Trial {
  const Case& setup;
  Simulation& simulation;
  Record& record;
  /// Set it to end the run here, once the answer is in.
  bool done = false;

  /// Adds a value to a curve.
  void note(const std::string& name, double value) { record.curves[name].push_back(value); }
  [[nodiscard]] const Particles& particles() const { return simulation.state().particles; }
  [[nodiscard]] int count() const { return particles().liquid_count(); }
  // In SI.
  [[nodiscard]] Vec3 position(int i) const { return particles().position[i] * setup.spacing; }
  [[nodiscard]] double volume(int i) const {
    return particles().volume[i] * simulation.model().scales.reported_unit(dimension::volume);
  }
  [[nodiscard]] Vec3 velocity(int i) const {
    return particles().velocity[i] * setup.spacing / simulation.model().scales.time;
  }
};

/// One run of a check.
struct CheckMember {
  std::string name;
  /// Below cases/, without the extension.
  std::string case_name;
  /// As for --set.
  std::vector<std::string> settings;
  /// Notes what the usual measurements, which are recorded before it is called, do not hold. Optional.
  std::function<void(Trial&)> watch;
  /// Reads the record alone, so that a kept run can be judged afresh.
  std::function<void(Findings&)> judge;
  /// Another member without which this one cannot be judged.
  std::string needs = {};
  /// Makes the text of the wall.obj that the case names. Optional.
  std::function<std::string()> mesh = {};
};

struct Check {
  std::string_view subject;
  /// None for a scheme that the check does not apply to.
  std::function<std::vector<CheckMember>(const Form&)> members;
};

/// A check of what only `sharp` can do. `members` is told whether the form is the full one.
inline Check sharp_check(std::string_view subject, std::vector<CheckMember> (*members)(bool full)) {
  return {subject,
          [=](const Form& form) { return form.is_csf() ? std::vector<CheckMember>{} : members(form.full); }};
}

/// The setting of one of a case's parameters.
inline std::string parameter(std::string_view name, double value) {
  return fmt::format("parameters.{}={}", name, value);
}

inline std::string end_at(double seconds) { return fmt::format("time.end={:.4g}", seconds); }

/// Goals are set at 20 particles per radius. A coarser run is allowed the error of a first-order method.
inline double coarseness(double per_radius) { return std::max(1.0, 20 / per_radius); }

/// Adds the line that compares the volume inside the surface at the end with the particles' own.
inline Finding& judge_volume(Findings& findings, double per_radius) {
  const Record& record = findings.record;
  return findings.relative(
      "enclosed volume (mm^3)", 1e9 * record.last("enclosed_volume"), 1e9 * record.last("volume"),
      judged_if(traits_of(findings.setup.scheme).keeps_volume, 0.005 * coarseness(per_radius)));
}

/// Adds the line that a finer run's error is the smaller, unless it is already a fifth of the goal.
inline Finding& judge_convergence(Findings& findings, double error, double coarser_error, double goal) {
  return findings.at_most("error against the coarser run's (%)", 100 * std::abs(error),
                          100 * std::max(std::abs(coarser_error), goal / 5));
}

/// The power of the spacing with which an error falls, from two runs whose spacings have this ratio.
inline double order_of_convergence(double coarser_error, double error, double ratio) {
  return std::log(std::abs(coarser_error / error)) / std::log(ratio);
}

/// Adds the line that bounds the acceleration with which the scheme has held free bodies to their momentum up
/// to this time. Without it a check of conservation would test that correction alone. The scale is what the
/// tension along one edge of a particle would give it.
inline Finding& judge_momentum_correction(Findings& findings, double time) {
  constexpr double most_percent = 1;
  const Case::Liquid& liquid = findings.setup.liquid;
  const double spacing = findings.setup.spacing;
  const double acceleration = liquid.surface_tension / (liquid.density * spacing * spacing);
  return findings.at_most("correction of momentum (% of tension's)",
                          100 * findings.record.at("momentum_correction", time) / time / acceleration,
                          most_percent);
}

}  // namespace isph
