// The keys `heat` and `solutes`.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "case/names.hpp"
#include "case/sections.hpp"
#include "case/transport.hpp"
#include "core/characters.hpp"

namespace isph {
namespace {

/// The keys that heat and solutes share.
struct CarriedReader {
  Reader& in;
  Case& setup;
  Carried& carried;

  void read_map(Node& node, std::vector<Key> keys) const {
    keys.push_back({"initial", [&](Node& value) { carried.initial = read_pattern(in, value, setup); }});
    keys.push_back({"surface", [&](Node& value) { carried.surface = read_exchange(value, {}); }});
    keys.push_back({"walls", [&](Node& value) { read_walls(value); }});
    keys.push_back({"inlets", [&](Node& value) { read_inlets(value); }});
    in.map(node, keys);
    setup.transport.carried.push_back(carried);
  }

  [[nodiscard]] Exchange read_exchange(Node& node, std::vector<Key> keys) const {
    Exchange exchange;
    const auto read_flux = [&](Node& value) {
      exchange.flux = [flux = read_pattern(in, value, setup), capacity = carried.capacity](
                          const Vec3& point, double time) { return flux(point, time) / capacity; };
    };
    keys.push_back({"value", [&](Node& value) { exchange.value = read_pattern(in, value, setup); }});
    keys.push_back(
        {"transfer", [&](Node& value) { exchange.transfer = in.number(value) / carried.capacity; }});
    keys.push_back({"flux", read_flux});
    in.map(node, keys);
    const bool has_transfer = std::isfinite(exchange.transfer);
    if (has_transfer && !exchange.value) refuse(node, "'transfer' needs 'value', the value outside");
    if (exchange.value && exchange.flux && !has_transfer)
      refuse(node, "a value that is held sets the flux; remove one of the two, or add 'transfer'");
    if (!exchange.value && !exchange.flux) refuse(node, "the key 'value' or 'flux' is missing");
    return exchange;
  }

  template <class Entry, class Value>
  [[nodiscard]] static std::string read_name(const Node& node, std::string_view expected,
                                             const std::vector<Entry>& entries,
                                             const std::map<std::string, Value>& listed) {
    std::vector<std::string> names;
    names.reserve(entries.size());
    for (const Entry& entry : entries) names.push_back(entry.name);
    if (std::ranges::count(names, read_text(node, expected)) == 0) {
      refuse_value(node, expected,
                   names.empty() ? "the case has none" : fmt::format("they are {}", fmt::join(names, ", ")));
    }
    if (listed.contains(node.text)) refuse(node, fmt::format("'{}' is listed twice", node.text));
    return node.text;
  }

  void read_walls(Node& node) const {
    in.list(node, [&](Node& entry, int /*index*/) {
      std::string name;
      const auto read = [&](Node& value) {
        name = read_name(value, "the name of a wall", setup.walls, carried.walls);
      };
      const Exchange exchange = read_exchange(entry, {{"name", read}});
      carried.walls[name] = exchange;
    });
  }

  void read_inlets(Node& node) const {
    in.list(node, [&](Node& entry, int /*index*/) {
      std::string name;
      OfPlaceAndTime brought;
      const auto read = [&](Node& value) {
        name = read_name(value, "the name of an inlet", setup.inlets, carried.inlets);
      };
      in.map(entry,
             {{"name", read}, {"value", [&](Node& value) { brought = read_pattern(in, value, setup); }}});
      carried.inlets[name] = [brought](double time) { return brought(Vec3::Zero(), time); };
    });
  }
};

void require_free_name(const Node& node, const Reader& in) {
  std::string_view rest = node.text;
  if (take_name(rest).empty() || !rest.empty())
    refuse_value(node, "a name that formulas can use: a letter, then letters, digits and _");
  if (node.text == "T" || Formula::is_reserved(node.text) || is_unit(node.text) || in.is_parameter(node.text))
    refuse(node, fmt::format("'{}' already has a meaning in formulas; choose another name", node.text));
  if (node.text == "surfactant")
    refuse(node, "'surfactant' names the layer that does not dissolve; choose another name");
}

}  // namespace

void read_heat(Reader& in, Node& node, Case& setup) {
  require_sharp(node, setup, "heat");
  const NamedLiquid& named = liquid_named_in(setup);
  Carried heat;
  double conductivity = 0;
  const auto read_specific_heat = [&](Node& value) {
    heat.capacity = in.number(value) * setup.liquid.density;
    heat.diffusivity = conductivity / heat.capacity;
  };
  const auto read_latent_heat = [&](Node& value) {
    heat.latent_cooling = in.number(value) * setup.liquid.density / heat.capacity;
  };
  CarriedReader{in, setup, heat}.read_map(
      node, {{"conductivity", in.into(conductivity), [&] { return std::string(named.conductivity); }},
             {"specific_heat", read_specific_heat, [&] { return std::string(named.specific_heat); }},
             {"latent_heat", read_latent_heat, [&] { return std::string(named.latent_heat); }}});
  in.later([node, &setup] {
    if (setup.transport.evaporation && node.find("latent_heat") == nullptr)
      refuse(node, "the key 'latent_heat' is missing, which evaporation needs");
  });
}

void read_solutes(Reader& in, Node& node, Case& setup) {
  Names names("solute");
  for (const Wall& wall : setup.walls) names.reserve(wall.name);
  for (const Inlet& inlet : setup.inlets) names.reserve(inlet.name);
  for (const Probe& probe : setup.probes) names.reserve(probe.name);
  in.list(node, [&](Node& entry, int index) {
    require_sharp(entry, setup, "solutes");
    if (index >= most_solutes) refuse(entry, fmt::format("a case may have {} solutes", most_solutes));
    Carried solute{.name = "", .slot = index + 1};
    const auto read_name = [&, key = names.key(solute.name, index)](Node& value) {
      key.read(value);
      require_free_name(value, in);
    };
    CarriedReader{in, setup, solute}.read_map(entry, {{"name", read_name},
                                                      {"diffusivity", in.into(solute.diffusivity)},
                                                      {"deposit_above", in.into(solute.deposit_above)}});
  });
}

}  // namespace isph
