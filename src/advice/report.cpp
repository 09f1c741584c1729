#include "advice/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "isph/advice/wording.hpp"
#include "isph/measure/cap.hpp"
#include "isph/simulation/layout.hpp"
#include "isph/storage/output_folder.hpp"

namespace isph {
namespace {

std::string report_row(std::string_view label, std::string_view measured, std::string_view exact = {}) {
  if (exact.empty()) return fmt::format("  {:<38}{}\n", label, measured);
  return fmt::format("  {:<38}{:<16}{}\n", label, measured, exact);
}

std::string in_degrees(double angle) { return fmt::format("{:.1f} degrees", angle); }

std::string path_of(const Case& setup, std::string_view name) {
  return (setup.output.directory / name).string();
}

std::string ending_of(const Case& setup, const Simulation& simulation, Status status) {
  if (status != Status::stopped) return status == Status::steady ? "Steady" : "Finished";
  if (simulation.has_run_dry() && setup.transport.evaporation && simulation.state().removed == 0)
    return "The liquid had dried";
  if (simulation.has_run_dry() || !setup.time.stop_when) return "All the liquid had left the domain";
  return fmt::format("Stopped by '{}'", setup.time.stop_when->text);
}

/// Empty unless all three components have a value.
std::optional<Vec3> vector_of(const Measurements& measurements, const std::string& name) {
  Vec3 vector;
  for (int axis = 0; axis < 3; ++axis)
    vector[axis] = value_of(measurements, name + '_' + "xyz"[axis]).value_or(NAN);
  return vector.allFinite() ? std::optional(vector) : std::nullopt;
}

/// Of a total, such as a volume or a force.
std::string total_unit(const Case& setup, std::string_view unit) {
  return fmt::format("{}{}", unit, setup.domain.is_planar() ? " for each metre" : "");
}

std::string describe_loads(const Case& setup, const Wall& wall, const Measurements& measurements) {
  std::string text;
  const auto add = [&](const std::string& label, const char* name, std::string_view unit) {
    const std::optional<Vec3> value = vector_of(measurements, wall.name + '.' + name);
    if (value && value->norm() > 0) text += report_row(label, in_components(*value, unit));
  };
  const std::string source = std::ranges::count(setup.domain.mirror, true) > 0 ? "simulated part" : "liquid";
  add("force of the " + source, "force", total_unit(setup, "N"));
  if (!wall.motion) return text;
  add("torque of the " + source, "torque", total_unit(setup, "N m"));
  add("the wall has moved by", "displacement", "m");
  return text;
}

std::string describe_readings(const Case& setup, const Measurements& measurements) {
  std::string text;
  if (const auto tilt = value_of(measurements, "tilt")) text += report_row("tilt", in_degrees(*tilt));
  for (const Inlet& inlet : setup.inlets) {
    if (const auto volume = value_of(measurements, inlet.name + ".delivered_volume"))
      text += report_row("delivered by " + inlet.name + ' ',
                         fmt::format("{:.4g} {}", *volume, total_unit(setup, "m^3")));
  }
  for (const Probe& probe : setup.probes) {
    const auto pressure = value_of(measurements, probe.name + ".pressure");
    const auto velocity = vector_of(measurements, probe.name + ".velocity");
    text += report_row("at " + probe.name + ' ',
                       pressure && velocity
                           ? fmt::format("{:.4g} Pa, {}", *pressure, in_components(*velocity, "m/s"))
                           : "no liquid");
    if (const auto level = value_of(measurements, probe.name + ".level"))
      text += report_row("level at " + probe.name + ' ', with_prefix(*level, "m"));
  }
  return text.empty() ? text : "\nThe apparatus\n" + text;
}

std::string describe_liquid(const Case& setup, const Measurements& measurements) {
  std::string text;
  const auto add = [&](std::string_view label, std::string_view name, std::string_view unit) {
    if (const auto value = value_of(measurements, name))
      text += report_row(label, fmt::format("{:.4g} {}", *value, unit));
  };
  add("volume of the particles", "volume", total_unit(setup, "m^3"));
  add("volume inside the surface", "enclosed_volume", total_unit(setup, "m^3"));
  add("kinetic energy", "kinetic_energy", total_unit(setup, "J"));
  add("largest speed", "max_speed", "m/s");
  add("mean pressure", "mean_pressure", "Pa");
  add("pressure at the centre", "core_pressure", "Pa");
  add("mean temperature", "mean_temperature", "K");
  add("volume that has evaporated", "evaporated_volume", total_unit(setup, "m^3"));
  for (const Carried& solute : setup.transport.carried) {
    add(solute.name + " in the liquid ", solute.name + ".mass", total_unit(setup, "kg"));
    add(solute.name + " on the walls ", solute.name + ".deposited_mass", total_unit(setup, "kg"));
  }
  const auto add_count = [&](std::string_view label, std::string_view name, double usual) {
    const double count = value_of(measurements, name).value_or(usual);
    if (count != usual) text += report_row(label, with_commas(static_cast<std::int64_t>(count)));
  };
  add_count("separate bodies", "bodies", 1);
  add_count("pockets of gas", "gas_pockets", 0);
  if (value_of(measurements, "gas_pockets") > 0) add("their volume", "gas_volume", total_unit(setup, "m^3"));
  add_count("pockets too small to keep", "dropped_pockets", 0);
  add_count("detached particles", "detached_particles", 0);
  add_count("particles that left the domain", "removed_particles", 0);
  return "\nThe liquid\n" + text;
}

/// The cap, in SI, that the liquid must end as: if it is one weightless drop with tension, left alone on this
/// plain wall.
std::optional<Cap> expected_cap(const Case& setup, const Wall& wall, const Bodies& bodies,
                                const Measurements& measurements) {
  const bool is_drop = bodies.resolved.size() == 1 && value_of(measurements, wall.name + ".base_width");
  const bool is_disturbed = wall.wetting || wall.motion || setup.liquid.varying_tension ||
                            setup.transport.any() || setup.liquid.yield || !setup.inlets.empty() ||
                            value_of(measurements, "gas_pockets") > 0;
  if (!is_drop || is_disturbed || wall.contact_angle <= 0 || setup.liquid.surface_tension == 0 ||
      strongest_gravity(setup) > 0) {
    return std::nullopt;
  }
  return spherical_cap(bodies.largest().whole_volume() * std::pow(setup.spacing, 3),
                       to_radians(wall.contact_angle));
}

std::string describe_wetting(const Case& setup, const Wall& wall, const Bodies& bodies,
                             const Measurements& measurements) {
  const auto on_wall = [&](const char* name) { return value_of(measurements, wall.name + '.' + name); };
  const double area = on_wall("wetted_area").value_or(0);
  if (area == 0 && !wall.motion) return {};
  const std::optional<Cap> cap = expected_cap(setup, wall, bodies, measurements);
  const std::string title = fmt::format("On {}", wall.name);
  std::string text = cap ? fmt::format("\n{:<40}{:<16}exact cap\n", title, "measured") : '\n' + title + '\n';

  const auto add_angle = [&](std::string_view label, std::optional<double> angle) {
    if (angle) text += report_row(label, in_degrees(*angle), cap ? in_degrees(wall.contact_angle) : "");
  };
  const auto add_length = [&](std::string_view label, std::optional<double> length, double Cap::*exact) {
    if (length)
      text += report_row(label, with_prefix(*length, "m"), cap ? with_prefix(*cap.*exact, "m") : "");
  };
  const std::optional<double> height = on_wall("height");
  const std::optional<double> radius = on_wall("base_radius");
  if (cap && height && radius) {
    add_angle("angle from height and base radius", to_degrees(angle_from_outline(*height, *radius)));
  }
  if (!wall.wetting || !wall.wetting->receding)
    add_angle("angle from centroid and volume", on_wall("cap_angle"));
  add_angle("angle along the contact line", on_wall("contact_angle"));
  if (!cap && (wall.wetting || wall.motion)) {
    add_angle("angle at the front", on_wall("contact_angle_front"));
    add_angle("angle at the rear", on_wall("contact_angle_rear"));
  }
  add_length("height", height, &Cap::height);
  add_length("base radius", radius, &Cap::base_radius);
  if (const auto pressure = value_of(measurements, "core_pressure"); cap && pressure) {
    text += report_row("pressure", fmt::format("{:.4g} Pa", *pressure),
                       fmt::format("{:.4g} Pa", 2 * setup.liquid.surface_tension / cap->sphere_radius));
  }
  if (cap) return text;
  return text + report_row("wetted area", fmt::format("{:.4g} {}", area, total_unit(setup, "m^2"))) +
         describe_loads(setup, wall, measurements);
}

}  // namespace

std::string describe_failure(const Simulation& simulation, const SolverError& error) {
  const std::optional<Failure>& failure = simulation.failure();
  if (!failure) return error.what();
  const std::string moment = fmt::format(
      "{} (step {})",
      simulation.is_settling() ? "while it settled" : "after t = " + with_prefix(simulation.time(), "s", 6),
      simulation.state().step);
  if (dynamic_cast<const Impasse*>(&error) != nullptr)
    return fmt::format("the run cannot go on {}: {}.", moment, error.what());

  std::string message = fmt::format("the solution diverged {}: {}.", moment, error.what());
  if (const std::optional<Failure::Particle>& fastest = failure->fastest) {
    message += fmt::format("\nThe fastest particle was then number {}, at {} and moving at {}.", fastest->id,
                           in_components(fastest->position, "m"), with_prefix(fastest->speed, "m/s", 3));
  }
  const bool has_default_scheme = simulation.setup().scheme == default_scheme;
  return message +
         fmt::format(
             "\nTry a shorter step ({} time.max_step={:.2g}), a finer spacing if the liquid is thin there{}.",
             option_names().set, failure->usual_step / 2,
             has_default_scheme ? "" : fmt::format(", or {} scheme={}", option_names().set, default_scheme));
}

std::string closing_report(const Case& setup, Simulation& simulation, Status status,
                           const Measurements& measurements, double wall_seconds) {
  std::string text =
      fmt::format("{} at t = {}, after {} steps in {:.1f} s.\n", ending_of(setup, simulation, status),
                  with_prefix(simulation.time(), "s"), with_commas(simulation.state().step), wall_seconds);
  if (status == Status::finished && setup.time.stop_when_steady) {
    text += "It had not yet held still long enough to count as steady: raise time.end to let it settle.\n";
  }
  if (status == Status::finished && setup.time.stop_when)
    text +=
        fmt::format("'{}' did not hold at any row of {}.\n", setup.time.stop_when->text, file_name::series);
  if (setup.time.settle_first && simulation.settling().steps() > 0) {
    text += fmt::format("Before t = 0 it {} {} steps.\n",
                        simulation.settling().gave_up() ? "failed to settle in" : "settled in",
                        with_commas(simulation.settling().steps()));
  }
  text += describe_liquid(setup, measurements);
  const Bodies bodies = simulation.bodies();
  for (const Wall& wall : setup.walls) text += describe_wetting(setup, wall, bodies, measurements);
  text += describe_readings(setup, measurements);
  return text +
         fmt::format(
             "\nOpen {} in ParaView{}.\nThe measurements over time are in {}{}.\nFor a page with pictures: "
             "isph-post report {}\n",
             path_of(setup, file_name::snapshot_list),
             setup.walls.empty() ? "" : fmt::format(", with {}", file_name::walls),
             path_of(setup, file_name::series),
             bodies.resolved.size() > 1 ? fmt::format(", and each drop's in {}", file_name::drops) : "",
             as_shell_word(setup.output.directory.string()));
}

std::string interruption_report(const Case& setup, const Simulation& simulation, bool out_of_time) {
  return fmt::format(
      "Interrupted {} {}, after {} steps.\nIt is saved in {}: run it again with {} to go on.\n",
      out_of_time ? "by the limit on wall time" : "by a signal",
      simulation.is_settling() ? "while it settled" : "at t = " + with_prefix(simulation.time(), "s"),
      with_commas(simulation.state().step), path_of(setup, file_name::checkpoint), option_names().resume);
}

std::string completion_report(const Case& setup) {
  return fmt::format("This run is already complete. Its measurements are in {}.\n",
                     path_of(setup, file_name::summary));
}

std::string divergence_report(const Case& setup, const std::string& failure) {
  return fmt::format("{}\nThe last good state was saved: open {} in ParaView.\n", failure,
                     path_of(setup, file_name::snapshot_list));
}

}  // namespace isph
