#include <fmt/format.h>

#include "case/sampling.hpp"
#include "case/sections.hpp"
#include "case/transport.hpp"

namespace isph {
namespace {

/// The vapour is solved for with images, which only a plane has.
void require_open_space(const Node& node, const Case& setup) {
  constexpr std::string_view way_out = "give evaporation.flux instead";
  for (const Wall& wall : setup.walls) {
    if (wall.shape->half_space() && &wall == setup.walls.data()) continue;
    refuse(node,
           fmt::format("it solves for the vapour beside one plane at most, and the wall '{}' is {}; {}",
                       wall.name, &wall == setup.walls.data() ? "not a plane" : "a second one", way_out));
  }
  const std::optional<HalfSpace> floor =
      setup.walls.empty() ? std::nullopt : setup.walls[0].shape->half_space();
  for (int axis = 0; axis < 3; ++axis) {
    if (setup.domain.mirror[axis] && floor && std::abs(floor->normal[axis]) > 1e-9) {
      refuse(node,
             fmt::format(
                 "it solves for the vapour beside one plane at most, and the mirror in {} makes a second; {}",
                 "xyz"[axis], way_out));
    }
    if (setup.domain.periodic[axis] && !(setup.geometry == Section::planar && axis == 1)) {
      refuse(node, fmt::format("it needs open gas all round, and the domain is periodic in {}; {}",
                               "xyz"[axis], way_out));
    }
  }
}

void require_distance_if_planar(const Node& node, double distance, const Case& setup) {
  constexpr double least_sizes = 2;
  if (setup.geometry != Section::planar) {
    if (distance > 0) refuse(*node.find("distance"), "only a planar case takes it; remove it");
    return;
  }
  if (distance == 0)
    refuse(node,
           "the key 'distance' is missing: round a ridge without end, vapour never thins out by itself");
  Bounds liquid;
  for (const Vec3& point : points_in_liquid(setup)) liquid.extend(Vec3(point.x(), 0, point.z()));
  if (!liquid.isEmpty() && distance < least_sizes * liquid.sizes().norm()) {
    refuse(*node.find("distance"), fmt::format("it must be far from the liquid: at least {:.3g} m",
                                               least_sizes * liquid.sizes().norm()));
  }
}

/// Without it a free drop would cool to the dew point. A wall that passes heat outweighs it, and warms the
/// gas too.
void warm_by_gas(Carried& heat, const Vapour& vapour, double conductivity) {
  if (heat.surface.value || heat.surface.flux || !heat.walls.empty() || conductivity == 0) return;
  heat.surface.value = [far = vapour.temperature](const Vec3& /*point*/, double /*time*/) { return far; };
  heat.surface.vapour_share = conductivity / (heat.capacity * vapour.diffusivity);
}

Vapour read_vapour(Reader& in, Node& node, Case& setup) {
  const NamedLiquid& named = liquid_named_in(setup);
  Vapour vapour;
  double humidity = 0;
  double conductivity = 0;
  const auto read_saturation = [&](Node& value) {
    in.state_names.front() = "T";
    vapour.saturation = read_law(in, value, setup);
  };
  in.map(node,
         {{"humidity", in.into(humidity)},
          {"temperature", in.into(vapour.temperature)},
          {"diffusivity", in.into(vapour.diffusivity), [&] { return std::string(named.vapour_diffusivity); }},
          {"saturation", read_saturation, [&] { return std::string(named.saturation); }},
          {"conductivity", in.into(conductivity)},
          {"distance", in.into(vapour.distance)}});
  vapour.far_density = humidity * vapour.saturation(Vec3::Zero(), 0, {vapour.temperature});
  if (!(vapour.far_density >= 0 && std::isfinite(vapour.far_density)))
    refuse(*node.find("saturation"),
           "it is negative or not finite for the pure liquid at the gas's temperature");
  if (setup.transport.has_heat()) warm_by_gas(setup.transport.carried.front(), vapour, conductivity);
  in.later([&in, node, distance = vapour.distance, &setup] {
    if (!in.problems.empty()) return;
    require_open_space(node, setup);
    require_distance_if_planar(node, distance, setup);
  });
  return vapour;
}

}  // namespace

void read_evaporation(Reader& in, Node& node, Case& setup) {
  require_sharp(node, setup, "evaporation");
  Evaporation evaporation;
  in.map(node, {{"flux", [&](Node& value) { evaporation.flux = read_law(in, value, setup); }},
                {"diffusion", [&](Node& value) { evaporation.vapour = read_vapour(in, value, setup); }}});
  if (static_cast<bool>(evaporation.flux) == evaporation.vapour.has_value())
    refuse(node, "give one of 'flux' and 'diffusion'");
  setup.transport.evaporation = evaporation;
}

}  // namespace isph
