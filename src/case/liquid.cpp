#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/sampling.hpp"
#include "case/sections.hpp"
#include "case/symmetry.hpp"
#include "case/transport.hpp"
#include "isph/core/errors.hpp"

namespace isph {
namespace {

void read_carreau(Reader& in, Node& node, Case& setup) {
  require_sharp(node, setup, "Carreau viscosity");
  Carreau law;
  in.map(node, {{"zero_shear", in.into(law.zero_shear)},
                {"infinite_shear", in.into(law.infinite_shear)},
                {"time", in.into(law.time)},
                {"index", in.into(law.index)}});
  if (law.infinite_shear > law.zero_shear) {
    refuse(node,
           fmt::format(
               "infinite_shear is {:g} Pa s and zero_shear is {:g} Pa s; expected infinite_shear no larger",
               law.infinite_shear, law.zero_shear));
  }
  setup.liquid.viscosity = law.zero_shear;
  setup.liquid.carreau = law;
}

void read_yield(Reader& in, Node& node, Case& setup) {
  require_sharp(node, setup, "yield stress");
  HerschelBulkley law;
  std::optional<UnitDimension> unit;
  const auto read_consistency = [&](Node& value) {
    law.consistency = in.number(value);
    unit = in.formula(value).dimension();
  };
  in.map(node, {{"yield_stress", in.into(law.yield_stress)},
                {"consistency", read_consistency},
                {"index", in.into(law.index)}});
  if (unit && unit != expect::viscosity.dimension)
    refuse_value(*node.find("consistency"), "a viscosity, or the number of Pa s^n",
                 "it is " + describe(*unit));
  setup.liquid.viscosity = law.typical_viscosity();
  setup.liquid.yield = law;
}

/// One that follows what the liquid carries. `greatest` is set once the whole case is known.
OfState read_carried_law(Reader& in, Node& node, Case& setup, double& greatest) {
  OfState law = read_law(in, node, setup);
  in.later([&in, law, &setup, &greatest] {
    if (in.problems.empty()) greatest = greatest_at_start(law, setup);
  });
  return law;
}

void read_viscosity(Reader& in, Node& node, Case& setup) {
  if (node.kind == Node::Kind::map && !is_cut_formula(node)) {
    in.map(node, {{"carreau", [&](Node& value) { read_carreau(in, value, setup); }},
                  {"herschel_bulkley", [&](Node& value) { read_yield(in, value, setup); }}});
    if (node.children.size() != 1) refuse(node, "give one of 'carreau' and 'herschel_bulkley'");
  } else if (!in.formula(node).is_constant()) {
    setup.transport.viscosity = read_carried_law(in, node, setup, setup.liquid.viscosity);
  } else {
    setup.liquid.viscosity = in.number(node);
  }
}

void find_largest_tension(const Node& node, const Formula& tension, Case& setup) {
  watch_changes(node, {tension}, setup);
  std::vector<Vec3> points = points_in_liquid(setup);
  // Liquid from an earlier run may be anywhere, so a value at a guessed place is no reason to refuse.
  const bool guessed = points.empty();
  if (guessed) points.emplace_back(Vec3::Zero().cwiseMax(setup.domain.min).cwiseMin(setup.domain.max));
  for (const double time : times_to_inspect({tension}, setup.time.end, 16)) {
    for (const Vec3& point : points) {
      const double value = setup.liquid.varying_tension(point, time);
      if (value >= 0 && value <= Expected::largest) {
        setup.liquid.surface_tension = std::max(setup.liquid.surface_tension, value);
      } else if (!guessed) {
        refuse(node,
               fmt::format("it is {:g} N/m {}, expected zero or more", value, describe_sample(point, time)));
      }
    }
  }
}

void read_tension(Reader& in, Node& node, Case& setup) {
  const Formula tension = in.formula(node);
  if (tension.is_constant()) {
    setup.liquid.surface_tension = tension.value();
    return;
  }
  require_sharp(node, setup, "surface tension that varies");
  if (!tension.measurements().empty()) {
    setup.transport.tension = read_carried_law(in, node, setup, setup.liquid.surface_tension);
    return;
  }
  setup.liquid.varying_tension = of_place_and_time(tension);
  in.later([node, tension, &setup] {
    find_largest_tension(node, tension, setup);
    require_symmetric_tension(node, tension, setup);
  });
}

}  // namespace

const std::vector<NamedLiquid>& named_liquids() {
  constexpr std::string_view heat_atlas =
      "The correlations of the VDI Heat Atlas, as tabulated in the Python package `chemicals`";
  static const std::vector<NamedLiquid> liquids{
      {"water", "Pure, at 20 °C", "998.2 kg/m^3", "1.002 mPa s", "72.8 mN/m",
       "London South Bank University's [table of water's "
       "properties](http://www1.lsbu.ac.uk/water/data1.html); the tension from "
       "[The Engineering ToolBox](https://www.engineeringtoolbox.com/surface-tension-d_962.html)",
       "0.598 W/m/K", "4184 J/kg/K", "2454 kJ/kg", "2.4e-5 m^2/s",
       "133.322 * 10^(8.07131 - 1730.63 / (T - 39.724)) * 0.018015 / (8.31446 * T)"},
      {"glycerol", "Free of water, at 20 °C", "1261 kg/m^3", "1.43 Pa s", "64.1 mN/m", heat_atlas,
       "0.285 W/m/K", "2380 J/kg/K"},
      {"ethanol", "Free of water, at 20 °C", "790 kg/m^3", "1.17 mPa s", "22.5 mN/m", heat_atlas,
       "0.167 W/m/K", "2400 J/kg/K", "925 kJ/kg", "1.15e-5 m^2/s",
       "133.322 * 10^(8.1122 - 1592.864 / (T - 46.966)) * 0.046069 / (8.31446 * T)"},
      {"silicone oil", "100 cSt, at 25 °C", "965 kg/m^3", "96.5 mPa s", "20.9 mN/m",
       "The makers' figures for Shin-Etsu KF-96 and Dow PMX-200, which agree; taken at second hand, not from "
       "their data sheets",
       "0.16 W/m/K", "1500 J/kg/K"},
  };
  return liquids;
}

void read_liquid(Reader& in, Node& node, Case& setup) {
  const NamedLiquid* named = nullptr;
  const auto read_name = [&](Node& value) {
    named = &named_liquids().front();  // so that a wrong name is the only error
    named = &*std::ranges::find(named_liquids(), read_word(value), &NamedLiquid::name);
    setup.liquid.name = named->name;
    if (value.place.setting != nullptr && node.place.setting == nullptr &&
        node.children.size() == key_group("liquid").keys.size() && !in.reserves_thermal_names) {
      refuse(value,
             fmt::format("the case gives every property, so a name would change nothing; use {} liquid='{}'",
                         option_names().set, value.text));
    }
  };
  const auto property = [&](std::string_view NamedLiquid::*member) {
    return [&named, member] { return std::string(named != nullptr ? named->*member : ""); };
  };
  in.map(node, {{"name", read_name},
                {"density", in.into(setup.liquid.density), property(&NamedLiquid::density)},
                {"viscosity", [&](Node& value) { read_viscosity(in, value, setup); },
                 property(&NamedLiquid::viscosity)},
                {"surface_tension", [&](Node& value) { read_tension(in, value, setup); },
                 property(&NamedLiquid::surface_tension)}});
}

}  // namespace isph
