#include <fmt/format.h>

#include "case/sections.hpp"
#include "case/transport.hpp"

namespace isph {
namespace {

/// In J/(mol K).
constexpr double gas_constant = 8.314462618;
/// Monolayers on water collapse at about this share of its tension.
constexpr double usual_collapse_share = 1.0 / 3;

void complete_surfactant(const Node& node, Surfactant& layer, const Case& setup) {
  const double clean = setup.liquid.surface_tension;
  if (clean == 0) refuse(node, "it needs a liquid with a surface tension");
  if (layer.least_tension == 0) layer.least_tension = usual_collapse_share * clean;
  const double most = greatest_at_start(
      [&](const Vec3& point, double time, const LocalState&) { return layer.initial(point, time); }, setup);
  if (layer.tension_at(most, clean) > layer.least_tension) return;
  refuse(
      *node.find("initial"),
      fmt::format("at {:g} mol/m^2 the layer has collapsed already, at a tension of {:.3g} N/m; lower this, "
                  "or least_tension",
                  most, layer.least_tension));
}

}  // namespace

void read_surfactant(Reader& in, Node& node, Case& setup) {
  require_sharp(node, setup, "surfactant");
  Surfactant layer;
  const auto read_langmuir = [&](Node& value) {
    double temperature = 0;
    in.map(value, {{"saturation", in.into(layer.saturation)}, {"temperature", in.into(temperature)}});
    layer.slope = gas_constant * temperature;
  };
  in.map(node, {{"initial", [&](Node& value) { layer.initial = read_pattern(in, value, setup); }},
                {"diffusivity", in.into(layer.diffusivity)},
                {"linear",
                 [&](Node& value) {
                   in.map(value, {{"slope", in.into(layer.slope)}});
                 }},
                {"langmuir", read_langmuir},
                {"least_tension", in.into(layer.least_tension)}});
  if ((node.find("linear") == nullptr) == (node.find("langmuir") == nullptr))
    refuse(node, "give one of 'linear' and 'langmuir'");
  Surfactant& kept = setup.transport.surfactant.emplace(layer);
  in.later([&in, node, &kept, &setup] {
    if (in.problems.empty()) complete_surfactant(node, kept, setup);
  });
}

}  // namespace isph
