#include "advice/describe_transport.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "advice/describe_inputs.hpp"

namespace isph {
namespace {

std::string span_at_start(const OfPlaceAndTime& value, const std::vector<Vec3>& points,
                          std::string_view unit) {
  double least = value(points.empty() ? Vec3::Zero() : points.front(), 0);
  double most = least;
  for (const Vec3& point : points) {
    least = std::min(least, value(point, 0));
    most = std::max(most, value(point, 0));
  }
  return least == most ? fmt::format("{:.6g} {}", least, unit)
                       : fmt::format("{:.6g} to {:.6g} {}", least, most, unit);
}

std::string describe_carried(const Carried& carried, const std::vector<Vec3>& points) {
  std::vector<std::string> open;
  if (carried.surface.value || carried.surface.flux) open.emplace_back("the surface");
  for (const auto& wall : carried.walls) open.push_back(wall.first);
  std::string text = fmt::format(
      "{} at the start, diffusivity {:.4g} m^2/s, {}",
      span_at_start(carried.initial, points, carried.is_heat() ? "K" : "kg/m^3"), carried.diffusivity,
      open.empty() ? "passes no boundary" : fmt::format("passes {}", fmt::join(open, ", ")));
  if (std::isfinite(carried.deposit_above))
    text += fmt::format(", deposits above {:.6g} kg/m^3", carried.deposit_above);
  return carried.is_heat() ? check_row("heat", text)
                           : check_row("solute", fmt::format("{}: {}", carried.name, text));
}

std::string describe_evaporation(const Transport& transport, const Evaporation& law,
                                 const std::vector<Vec3>& points) {
  const auto at_start = [&](const Vec3& point, double time) {
    LocalState state = transport.initial_state(point);
    if (!law.vapour) return law.flux(point, time, state);
    if (!transport.has_heat()) state[0] = law.vapour->temperature;
    return law.vapour->saturation(point, time, state);
  };
  if (!law.vapour) return check_row("evaporation", span_at_start(at_start, points, "kg/m^2/s at the start"));
  return check_row("evaporation",
                   fmt::format("vapour of {} at the surface and {:.6g} far away, diffusivity {:.4g} m^2/s",
                               span_at_start(at_start, points, "kg/m^3"), law.vapour->far_density,
                               law.vapour->diffusivity));
}

}  // namespace

std::string describe_transport(const Case& setup, const std::vector<Vec3>& points) {
  const Transport& transport = setup.transport;
  std::string text;
  if (const std::optional<HerschelBulkley>& law = setup.liquid.yield) {
    text += check_row(
        "yield stress",
        fmt::format(
            "{:.6g} Pa, consistency {:.6g}, index {:.6g}; the viscosity above is that at twice this stress",
            law->yield_stress, law->consistency, law->index));
  }
  if (transport.viscosity)
    text += check_row("viscosity", "follows what is carried; above is its greatest at the start");
  if (transport.tension)
    text += check_row("surface tension", "follows what is carried; above is its greatest at the start");
  for (const Carried& carried : transport.carried) text += describe_carried(carried, points);
  if (transport.evaporation) text += describe_evaporation(transport, *transport.evaporation, points);
  if (const std::optional<Surfactant>& layer = transport.surfactant) {
    const auto tension = [&](const Vec3& point, double time) {
      return layer->tension_at(layer->initial(point, time), setup.liquid.surface_tension);
    };
    text += check_row("surfactant", fmt::format("{} at the start, which leaves a tension of {}",
                                                span_at_start(layer->initial, points, "mol/m^2"),
                                                span_at_start(tension, points, "N/m")));
  }
  return text;
}

}  // namespace isph
