#include "simulation/report.hpp"

#include <fmt/format.h>

#include "isph/measure/cap.hpp"
#include "isph/simulation/layout.hpp"
#include "isph/storage/output_folder.hpp"
#include "simulation/wording.hpp"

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

std::string_view ending_of(Status status) {
  if (status == Status::steady) return "Steady";
  return status == Status::stopped ? "All the liquid had left the domain" : "Finished";
}

std::string describe_liquid(const Measurements& measurements) {
  std::string text;
  const auto add = [&](std::string_view label, std::string_view name, std::string_view unit) {
    if (const auto value = value_of(measurements, name))
      text += report_row(label, fmt::format("{:.4g} {}", *value, unit));
  };
  add("volume of the particles", "volume", "m^3");
  add("volume inside the surface", "enclosed_volume", "m^3");
  add("kinetic energy", "kinetic_energy", "J");
  add("largest speed", "max_speed", "m/s");
  add("mean pressure", "mean_pressure", "Pa");
  add("pressure at the centre", "core_pressure", "Pa");
  const auto add_count = [&](std::string_view label, std::string_view name, double usual) {
    const double count = value_of(measurements, name).value_or(usual);
    if (count != usual) text += report_row(label, with_commas(static_cast<std::int64_t>(count)));
  };
  add_count("separate bodies", "bodies", 1);
  add_count("detached particles", "detached_particles", 0);
  add_count("particles that left the domain", "removed_particles", 0);
  return "\nThe liquid\n" + text;
}

/// The cap, in SI, that the liquid must end as: if it is one weightless drop with tension on this wall.
std::optional<Cap> expected_cap(const Case& setup, const Case::Wall& wall, const Bodies& bodies,
                                const Measurements& measurements) {
  const bool is_drop = bodies.resolved.size() == 1 && value_of(measurements, wall.name + ".base_width");
  if (!is_drop || wall.contact_angle <= 0 || setup.liquid.surface_tension == 0 ||
      strongest_gravity(setup) > 0) {
    return std::nullopt;
  }
  return spherical_cap(bodies.largest().whole_volume() * std::pow(setup.spacing, 3),
                       to_radians(wall.contact_angle));
}

std::string describe_wetting(const Case& setup, const Case::Wall& wall, const Bodies& bodies,
                             const Measurements& measurements) {
  const auto on_wall = [&](const char* name) { return value_of(measurements, wall.name + '.' + name); };
  const double area = on_wall("wetted_area").value_or(0);
  if (area == 0) return {};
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
  add_angle("angle from centroid and volume", on_wall("cap_angle"));
  add_angle("angle along the contact line", on_wall("contact_angle"));
  add_length("height", height, &Cap::height);
  add_length("base radius", radius, &Cap::base_radius);
  if (const auto pressure = value_of(measurements, "core_pressure"); cap && pressure) {
    text += report_row("pressure", fmt::format("{:.4g} Pa", *pressure),
                       fmt::format("{:.4g} Pa", 2 * setup.liquid.surface_tension / cap->sphere_radius));
  }
  return cap ? text : text + report_row("wetted area", fmt::format("{:.4g} m^2", area));
}

}  // namespace

std::string closing_report(const Case& setup, Simulation& simulation, Status status,
                           const Measurements& measurements, double wall_seconds) {
  std::string text =
      fmt::format("{} at t = {}, after {} steps in {:.1f} s.\n", ending_of(status),
                  with_prefix(simulation.time(), "s"), with_commas(simulation.state().step), wall_seconds);
  if (status == Status::finished && setup.time.stop_when_steady) {
    text += "It had not yet held still long enough to count as steady: raise time.end to let it settle.\n";
  }
  text += describe_liquid(measurements);
  const Bodies bodies = simulation.bodies();
  for (const Case::Wall& wall : setup.walls) text += describe_wetting(setup, wall, bodies, measurements);
  return text + fmt::format("\nOpen {} in ParaView{}.\nThe measurements over time are in {}.\n",
                            path_of(setup, file_name::snapshot_list),
                            setup.walls.empty() ? "" : fmt::format(", with {}", file_name::walls),
                            path_of(setup, file_name::series));
}

std::string divergence_report(const Case& setup, const std::string& failure) {
  return fmt::format("{}\nThe last good state was saved: open {} in ParaView.\n", failure,
                     path_of(setup, file_name::snapshot_list));
}

}  // namespace isph
